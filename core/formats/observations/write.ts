import { ZerodiffError } from "../../base/diagnostics.ts";
import type { ObservationCode } from "../../base/signals.ts";
import type { ObservationFile, SatelliteObservations } from "./types.ts";
import { calendarOf, EQUIPMENT_LINE_COUNT, equipmentLines, headerText } from "./write-header.ts";
import { Output, RecordWriter } from "./write-records.ts";

/** The range of F14.3. */
const LOWEST = -999_999_999.999;
const HIGHEST = 9_999_999_999.999;

function typeOf(system: string, code: ObservationCode, version: number): string {
  if (version === 3.02 && system === "C" && code[1] === "2") return `${code[0]}1${code[2]}`;
  if (version >= 3) return code;
  return /^C[12][WPY]$/.test(code) && "GR".includes(system) ? `P${code[1]}` : code.slice(0, 2);
}

function checkWritable({ satellite, codes, values }: SatelliteObservations, types: string[]): void {
  codes.forEach((code, column) => {
    const twin = codes[types.indexOf(types[column])];
    if (twin !== code) {
      throw new ZerodiffError("unwritable-value", `RINEX 2 cannot hold both ${twin} and ${code} of ${satellite}`);
    }
    const misfit = values[column].find((value) => value < LOWEST || value > HIGHEST);
    if (misfit !== undefined) {
      throw new ZerodiffError("unwritable-value", `${code} of ${satellite} is ${misfit}, which RINEX cannot hold`);
    }
  });
}

/** Up to the satellite count. */
function epochText(file: ObservationFile, index: number, version: number, flag: number, count: number): string {
  const { fields, second } = calendarOf(file.originS, file.offsetS[index]);
  const [year, ...rest] = fields.map((field) => String(field).padStart(2, "0"));
  const start = version < 3 ? ` ${year.slice(2)}` : `> ${year}`;
  return `${start} ${rest.join(" ")}${second.padStart(11)}  ${flag}${String(count).padStart(3)}`;
}

/** The characters that changed, with `&` for one that became blank. */
function textDifference(previous: string, text: string): string {
  let difference = "";
  for (let at = 0; at < Math.max(previous.length, text.length); at++) {
    const character = text[at] ?? " ";
    if (character === (previous[at] ?? " ")) difference += " ";
    else difference += character === " " ? "&" : character;
  }
  return difference.trimEnd();
}

/** RINEX of `version` (3.05 by default; 2.11 to 4.02), plain or compact, in GPS time. */
export function writeObservations(
  file: ObservationFile,
  { version = 3.05, compact = false }: { version?: number; compact?: boolean } = {},
): Uint8Array {
  const types = new Map<string, string[]>();
  const listKey = (rows: SatelliteObservations) => (version < 3 ? "" : rows.satellite[0]);
  const typesOf = (rows: SatelliteObservations) => rows.codes.map((code) => typeOf(rows.satellite[0], code, version));
  for (const rows of file.satellites) {
    checkWritable(rows, typesOf(rows));
    types.set(listKey(rows), [...new Set([...(types.get(listKey(rows)) ?? []), ...typesOf(rows)])]);
  }
  const writers = file.satellites.map((rows) => {
    const columns = (types.get(listKey(rows)) ?? []).map((type) => typesOf(rows).indexOf(type));
    return new RecordWriter(rows, columns, version);
  });
  const inFull = (text: string) => (compact ? text.replace(/^ /, "&") : text);
  const changes = file.header.equipment.slice(1);
  const out = new Output();
  out.text(headerText(file, types, version, compact));
  let previous = "";
  for (let index = 0; index < file.offsetS.length; index++) {
    while (changes.length > 0 && changes[0].fromS <= file.originS + file.offsetS[index]) {
      out.text(`${inFull(epochText(file, index, version, 4, EQUIPMENT_LINE_COUNT))}\n${equipmentLines(changes[0])}`);
      changes.shift();
      previous = "";
    }
    const present = writers.filter(({ rows, row }) => row < rows.epoch.length && rows.epoch[row] === index);
    const start = epochText(file, index, version, 0, present.length);
    const list = present.map(({ rows }) => rows.satellite).join("");
    if (compact) {
      const text = start.padEnd(version < 3 ? 32 : 41) + list;
      out.text(`${previous ? textDifference(previous, text) : inFull(text)}\n\n`);
      for (const writer of present) writer.compact(out, previous === "");
      previous = text;
    } else {
      out.text(`${start}${version < 3 ? list.replace(/.{36}(?=.)/g, `$&\n${" ".repeat(32)}`) : ""}\n`);
      for (const writer of present) writer.plain(out);
    }
  }
  return new Uint8Array(out.bytes.subarray(0, out.size));
}
