import { ranked } from "../../base/collections.ts";
import { ZerodiffError } from "../../base/diagnostics.ts";
import { type Day, toGpsWeek } from "../../base/time.ts";
import { type Antex, readAntex } from "../../formats/antex.ts";
import { type ArchiveFile, nameOf } from "../archive/file.ts";
import type { Ephemerides } from "./ephemerides.ts";
import type { ProductReader, Read } from "./reader.ts";

/** The GPS weeks in which the IGS took up each frame with its antenna calibrations. */
const FIRST_WEEKS: [family: string, week: number][] = [
  ["20", 2238],
  ["14", 1934],
  ["08", 1632],
  ["05", 0],
];

/** `14` for igs14_2108.atx, IGS14_2108, IGb14, ITRF2014, ITR14 and CODE's M14.ATX. */
export const familyOf = (name = ""): string | undefined =>
  /^(?:IG[SBC]|ITRF20|ITRF?|[IM]|EPN_?|NGS)(05|08|14|20|R3)(?!\d)/.exec(name.trim().toUpperCase())?.[1];

export const familyInForce = (day: Day) => FIRST_WEEKS.find(([, week]) => toGpsWeek(day).week >= week)?.[0];

/** A name without a week is the current release. A later release adds antennas, and keeps the values of the others. */
const releaseOf = (file: ArchiveFile) => Number(/_(\d{4})\b/.exec(nameOf(file))?.[1] ?? 9999);

const hasSatellites = ({ entries }: Antex) => entries.some(({ vehicle }) => vehicle !== "");

function append(main: Antex, extra: Antex): Antex {
  const shift = main.bytes.length;
  const entries = extra.entries.map((entry) => ({
    ...entry,
    fromByte: entry.fromByte + shift,
    toByte: entry.toByte + shift,
  }));
  return { ...main, entries: [...main.entries, ...entries], bytes: Buffer.concat([main.bytes, extra.bytes]) };
}

/** The ANTEX of the products' frame, with the antennas of any files that hold receiver calibrations only behind its own. */
export async function loadAntex(reader: ProductReader, { orbits: [sp3], clocks, names }: Ephemerides): Promise<Antex> {
  const stated = familyOf(clocks?.antennaModel) ?? familyOf(sp3.antennaModel) ?? familyOf(sp3.frame);
  const wanted = stated ?? familyInForce(reader.day);
  const files = ranked(reader.of("antex"), (file) => [-releaseOf(file), !/^igs/i.test(nameOf(file)), file.key]);
  const family = (file: ArchiveFile) => familyOf(nameOf(file));

  const unnamed: Read<Antex>[] = [];
  for (const file of files.filter((file) => !family(file))) {
    const read = await reader.peek(file, readAntex);
    if (read) unnamed.push(read);
  }
  const complete = unnamed.filter(({ value }) => hasSatellites(value));
  const others = ranked(
    files.filter((file) => family(file) && family(file) !== wanted),
    (file) => [Math.abs(Number(family(file)) - Number(wanted)) || 99],
  );
  const main = await reader.first(
    [
      ...files.filter((file) => family(file) === wanted),
      ...ranked(complete, ({ value }) => [familyOf(value.model) !== wanted]).map(({ file }) => file),
      ...others,
    ],
    readAntex,
    hasSatellites,
  );
  if (!main) {
    const faults = reader.faults.filter(({ message }) => files.some((file) => message.startsWith(nameOf(file))));
    throw new ZerodiffError(
      "no-antex",
      `There is no usable ANTEX file with satellite antennas.${faults.map(({ message }) => ` ${message}`).join("")}`,
    );
  }
  const found = family(main.file) ?? familyOf(main.value.model);
  if (stated && found && found !== stated) {
    reader.warn(
      "antex-frame-conflict",
      `it belongs to IGS${found}, and ${names.orbits} was made with IGS${stated}`,
      main.input.name,
    );
  }
  return unnamed
    .filter(({ value }) => !hasSatellites(value))
    .reduce((antex, extra) => append(antex, reader.use(extra)), main.value);
}
