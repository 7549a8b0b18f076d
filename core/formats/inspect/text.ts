import type { Inspection } from "./index.ts";

const WIDTH = 120;
const LABEL_WIDTH = 26;
const UNITS: Record<string, string> = { M: " (m)", S: " (s)", Deg: " (deg)" };

/** `intervalS` becomes `interval (s)`. */
const labelOf = (key: string) =>
  key.replace(/(?<=[a-z])(M|S|Deg)$/, (unit) => UNITS[unit]).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

function inline(value: unknown): string {
  if (Array.isArray(value)) return value.map(inline).join(" ");
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value !== "object" || value === null) return String(value ?? "").replace(/\p{Cc}/gu, " ");
  return Object.entries(value)
    .map(([key, member]) => `${key} ${inline(member)}`)
    .join(", ");
}

function table(rows: object[]): string[] {
  const cells = [Object.keys(rows[0]).map(labelOf), ...rows.map((row) => Object.values(row).map(inline))];
  const widths = cells[0].map((_, column) => cells.reduce((most, row) => Math.max(most, row[column].length), 0));
  return cells.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join("  ")}`.trimEnd());
}

/** For a terminal. The warnings are only counted, because they go to standard error. */
export function inspectionText(inspection: Inspection): string {
  const { schema: _, file, format: __, version, description, warnings, ...facts } = inspection;
  const lines = [`${inline(file)}: ${description}${version && `, version ${version}`}`];
  const wrap = new RegExp(`(?=.{${WIDTH - LABEL_WIDTH + 1}})(.{1,${WIDTH - LABEL_WIDTH}}) `, "g");
  for (const [key, value] of Object.entries({ ...facts, warnings: warnings.length || "none" })) {
    if (Array.isArray(value) && typeof value[0] === "object") lines.push(labelOf(key), ...table(value));
    else if (inline(value) !== "") {
      lines.push(labelOf(key).padEnd(LABEL_WIDTH) + inline(value).replace(wrap, `$1\n${" ".repeat(LABEL_WIDTH)}`));
    }
  }
  return `${lines.join("\n")}\n`;
}
