import { stat } from "node:fs/promises";
import { ZerodiffError } from "../core/base/diagnostics.ts";
import { STATION_NAME } from "../core/pipeline/request.ts";
import { readTextFile } from "./text-file.ts";

const HEADING = /^(station|site|name|marker|code|id)s?([ _]?(name|code|id))?$/i;

const cellsOf = (line: string, separator: RegExp) =>
  line.split(separator).map((cell) => cell.trim().replace(/^["']\s*|\s*["']$/g, ""));

/** Names apart by blanks, commas or line ends; or a table with a heading such as `station`, of which that column counts. */
function parseStationList(path: string, text: string): string[] {
  const lines = text
    .split("\n")
    .map((line, index) => ({ text: line.replace(/#.*|^sep=.$/, ""), number: index + 1 }))
    .filter((line) => /[^\s,;"]/.test(line.text));
  const heading = lines[0]?.text ?? "";
  const separator = [/\t/, /;/, /,/].find((mark) => mark.test(heading)) ?? (HEADING.test(heading.trim()) ? /,/ : /\s+/);
  const row = (line: string) => cellsOf(separator.test(" ") ? line.trim() : line, separator);
  const column = row(heading).findIndex((cell) => HEADING.test(cell));
  const names = lines.slice(column < 0 ? 0 : 1).flatMap(({ text, number }) => {
    const cells = column < 0 ? cellsOf(text, /[\s,;]+/).filter(Boolean) : [row(text)[column] ?? ""];
    const wrong = cells.find((name) => !STATION_NAME.test(name.toUpperCase()));
    if (wrong === undefined) return cells;
    const cause = `line ${number}: "${wrong.slice(0, 40)}" is not a station name such as BRUX or BRUX00BEL`;
    throw new ZerodiffError("invalid-option", `${cause}; a table needs a first line with the heading "station"`, {
      file: path,
    });
  });
  if (names.length === 0) throw new ZerodiffError("invalid-option", "the file lists no station", { file: path });
  return names;
}

/** The value of `--stations`: the path of a file, else the names themselves. */
export async function stationsFrom(value: string): Promise<string[]> {
  const entry = await stat(value).catch(() => undefined);
  if (entry ? entry.isDirectory() : !/[./\\]/.test(value)) return value.split(/[\s,;]+/).filter(Boolean);
  return parseStationList(value, await readTextFile(value));
}
