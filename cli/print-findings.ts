import type { Command } from "commander";
import { cellOf, columnsOf, headingOf, type Row, writeCsv } from "../core/analysis/table.ts";

/** Tables by name. `details` is the long one. */
type Findings = Record<string, readonly Row[] | undefined>;

export interface PrintFlags {
  details?: boolean;
  json?: boolean;
  csv?: boolean;
}

export const addPrintOptions = (command: Command): Command =>
  command
    .option("--details", "also list each station, satellite or series")
    .option("--json", "print all tables as JSON")
    .option("--csv", "print the detailed table as CSV");

function aligned(rows: readonly Row[]): string {
  const columns = columnsOf(rows)
    .map((key) => ({ key, cells: rows.map((row) => cellOf(key, row[key])) }))
    .filter(({ cells }) => cells.some(Boolean))
    .map(({ key, cells }) => {
      const all = [headingOf(key), ...cells];
      const width = all.reduce((most, cell) => Math.max(most, cell.length), 0);
      const numeric = rows.some((row) => typeof row[key] === "number");
      return all.map((cell) => (numeric ? cell.padStart(width) : cell.padEnd(width)));
    });
  return columns[0]
    .map((_, line) =>
      columns
        .map((cells) => cells[line])
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

export function printFindings(findings: Findings, { details, json, csv }: PrintFlags): void {
  if (json) console.log(JSON.stringify({ schema: 1, ...findings }, null, 2));
  else if (csv) process.stdout.write(writeCsv(findings.details ?? findings.summary ?? []));
  else {
    const tables = Object.entries(findings).flatMap(([name, rows]) => {
      if (!rows || (name === "details" && !details)) return [];
      const title = headingOf(name).replaceAll("_", " ");
      return rows.length > 0 ? `${title}:\n${aligned(rows)}` : name === "steps" ? "steps: none" : [];
    });
    console.log(tables.join("\n\n"));
  }
}
