/** A row of results. Keys carry their unit (`eastMm`); NaN and undefined are empty cells. */
export type Row = Record<string, string | number | undefined>;

const DECIMALS: [RegExp, number][] = [
  [/^[xyz]$/, 5],
  [/Mm(Per\w+)?$|Percent$/, 2],
  [/M$|Ns$|^[A-Z] /, 4],
];

/** `eastMm` becomes `east_mm`. Names of signals, such as `G C1C-C2W`, stay. */
export const headingOf = (key: string): string =>
  /^[a-z]/.test(key) ? key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`) : key;

export function cellOf(key: string, value: Row[string]): string {
  if (typeof value !== "number") return value ?? "";
  if (Number.isNaN(value)) return "";
  const decimals = DECIMALS.find(([pattern]) => pattern.test(key))?.[1] ?? (Number.isInteger(value) ? 0 : 3);
  return value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "");
}

export const columnsOf = (rows: readonly Row[]): string[] => [...new Set(rows.flatMap(Object.keys))];

const quoted = (cell: string) => (/[",\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);

export function writeCsv(rows: readonly Row[], columns = columnsOf(rows)): Uint8Array {
  const lines = rows.map((row) => columns.map((key) => quoted(cellOf(key, row[key]))).join(","));
  return Buffer.from(`${[columns.map(headingOf).join(","), ...lines].join("\n")}\n`);
}

function cellsOf(line: string, separator: string): string[] {
  if (!line.includes('"')) return line.split(separator);
  const cells = `${line}${separator}`.matchAll(new RegExp(`(?:"((?:[^"]|"")*)"|([^${separator}]*))${separator}`, "g"));
  return Array.from(cells, ([, inQuotes, plain]) => inQuotes?.replaceAll('""', '"') ?? plain);
}

/** The key of a cell that lies past the last heading. */
export const SURPLUS = "\n";

/** Rows by the headings of the first line. Cells are apart by commas, semicolons or tabs; `#` starts a comment line. */
export function readCsv(bytes: Uint8Array): Record<string, string>[] {
  const lines = new TextDecoder().decode(bytes).split(/\r?\n/);
  const [first = "", ...rest] = lines.filter((line) => /[^\s,;]/.test(line) && line[0] !== "#");
  const separator = /[,;\t]/.exec(first)?.[0] ?? ",";
  const headings = cellsOf(first, separator).map((heading) => heading.trim());
  return rest.map((line) => {
    const cells = cellsOf(line, separator);
    const row: Record<string, string> = {};
    for (const [index, heading] of headings.entries()) row[heading] = cells[index]?.trim() ?? "";
    if (cells[headings.length]?.trim()) row[SURPLUS] = cells[headings.length];
    return row;
  });
}

export const numberOf = (cell = ""): number => (cell === "" ? Number.NaN : Number(cell));
