import { toCalendar } from "../../base/time.ts";
import type { Label } from "./header-labels.ts";
import type { Equipment, ObservationFile } from "./types.ts";

const line = (content: string, label: Label) => `${content.padEnd(60).slice(0, 60)}${label}\n`;
const columns = (...fields: string[]) => fields.map((field) => field.padEnd(20).slice(0, 20)).join("");
const integer = (value: number, width: number) => String(value).padStart(width);
const triple = (values: readonly number[]) => values.map((value) => value.toFixed(4).padStart(14)).join("");

/** A list over as many lines as it needs. */
function listLines(start: string, items: string[], perLine: number, label: Label): string {
  let text = "";
  for (let at = 0; at === 0 || at < items.length; at += perLine) {
    text += line((at === 0 ? start : " ".repeat(start.length)) + items.slice(at, at + perLine).join(""), label);
  }
  return text;
}

/** Year, month, day, hour and minute, and the second with seven decimals. */
export function calendarOf(originS: number, offsetS: number): { fields: number[]; second: string } {
  const ticks = Math.round(offsetS * 1e7);
  const minutes = Math.floor(ticks / 6e8);
  const { year, month, day, hour, minute } = toCalendar(originS + minutes * 60);
  return { fields: [year, month, day, hour, minute], second: ((ticks - minutes * 6e8) / 1e7).toFixed(7) };
}

export const EQUIPMENT_LINE_COUNT = 3;

export function equipmentLines(equipment: Equipment): string {
  const [eastM, northM, upM] = equipment.eccentricityEnuM;
  return (
    line(columns(equipment.receiverSerial, equipment.receiver, equipment.firmware), "REC # / TYPE / VERS") +
    line(columns(equipment.antennaSerial, equipment.antenna.padEnd(16) + equipment.radome), "ANT # / TYPE") +
    line(triple([upM, eastM, northM]), "ANTENNA: DELTA H/E/N")
  );
}

/** `types` are by system, or under one key for RINEX 2. */
export function headerText(file: ObservationFile, types: Map<string, string[]>, version: number, compact: boolean) {
  const { header, originS, offsetS } = file;
  const [first, last] = [offsetS[0] ?? 0, offsetS.at(-1) ?? 0].map((tagS) => calendarOf(originS, tagS));
  const time = ({ fields, second }: typeof first) =>
    `${fields.map((field) => integer(field, 6)).join("")}${second.padStart(13)}     GPS`;
  const [year, month, day, hour, minute] = last.fields.map((field) => String(field).padStart(2, "0"));
  const created = `${year}${month}${day} ${hour}${minute}00 GPS`;
  const channels = Object.entries(header.glonassChannels).map(([id, channel]) => `${id} ${integer(channel, 2)} `);
  const text = [
    compact ? line(columns(version < 3 ? "1.0" : "3.0", "COMPACT RINEX FORMAT"), "CRINEX VERS   / TYPE") : "",
    compact ? line(columns("zerodiff", "", created), "CRINEX PROG / DATE") : "",
    line(columns(version.toFixed(2).padStart(9), "OBSERVATION DATA", "M"), "RINEX VERSION / TYPE"),
    line(columns("zerodiff", "", created), "PGM / RUN BY / DATE"),
    line(header.markerName, "MARKER NAME"),
    line(header.markerNumber, "MARKER NUMBER"),
    line("", "OBSERVER / AGENCY"),
    equipmentLines(header.equipment[0]),
    line(triple(header.approximatePositionM ?? [0, 0, 0]), "APPROX POSITION XYZ"),
    version < 3 ? line("     1     1", "WAVELENGTH FACT L1/2") : "",
  ];
  for (const [system, list] of types) {
    const items = list.map((type) => type.padStart(version < 3 ? 6 : 4));
    if (version < 3) text.push(listLines(integer(list.length, 6), items, 9, "# / TYPES OF OBSERV"));
    else text.push(listLines(system + integer(list.length, 5), items, 13, "SYS / # / OBS TYPES"));
  }
  if (header.intervalS) text.push(line(header.intervalS.toFixed(3).padStart(10), "INTERVAL"));
  text.push(line(time(first), "TIME OF FIRST OBS"), line(time(last), "TIME OF LAST OBS"));
  if (version >= 3) {
    for (const system of types.keys()) text.push(line(system, "SYS / PHASE SHIFT"));
    text.push(listLines(`${integer(channels.length, 3)} `, channels.sort(), 8, "GLONASS SLOT / FRQ #"));
    text.push(line("", "GLONASS COD/PHS/BIS"));
  }
  return text.join("") + line("", "END OF HEADER");
}
