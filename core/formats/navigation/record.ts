import type { SatelliteId } from "../../base/signals.ts";
import { norm, type Vec3 } from "../../base/vector.ts";
import {
  isBeidouGeostationary,
  KEPLER_FIELDS,
  type KeplerElements,
  type NavigationRecord,
  SECONDS_PER_WEEK,
} from "./types.ts";

/** A record's values, four to a line. The first is its epoch, as read on the satellite's own time scale. */
export interface RawRecord {
  satellite: SatelliteId;
  /** Empty before RINEX 4. */
  message: string;
  timeS: number;
  values: number[];
}

/** By system and message: the least and most lines of a record, and the index of its health (RINEX 4.00, A9 to A28). */
const LAYOUTS: Record<string, readonly [number, number, number]> = {
  "G LNAV": [8, 8, 25],
  "G CNAV": [9, 9, 25],
  "G CNV2": [10, 10, 25],
  "J LNAV": [8, 8, 25],
  "J CNAV": [9, 9, 25],
  "J CNV2": [10, 10, 25],
  "E INAV": [8, 8, 25],
  "E FNAV": [8, 8, 25],
  "C D1": [8, 8, 25],
  "C D2": [8, 8, 25],
  "C CNV1": [10, 10, 33],
  "C CNV2": [10, 10, 33],
  "C CNV3": [9, 9, 29],
  "R FDMA": [4, 5, 7],
};
const GALILEO_SOURCES = 21;
const GALILEO_FNAV_BITS = 0x102;
export const GLONASS_CHANNEL = 11;

export function messageOf({ satellite, message, values }: RawRecord): string {
  if (message) return message;
  if (satellite[0] === "E") return values[GALILEO_SOURCES] & GALILEO_FNAV_BITS ? "FNAV" : "INAV";
  if (satellite[0] === "C") return isBeidouGeostationary(satellite) ? "D2" : "D1";
  return satellite[0] === "R" ? "FDMA" : "LNAV";
}

export const layoutOf = (raw: RawRecord) =>
  LAYOUTS[`${raw.satellite[0]} ${messageOf(raw)}`] as (typeof LAYOUTS)[string] | undefined;

const isOrbitRadius = (radiusM: number) => radiusM > 1.5e7 && radiusM < 5e7;

/** The record, or why it is unusable. */
export function decodeRecord(raw: RawRecord, healthIndex: number): NavigationRecord | string {
  const { satellite, timeS, values } = raw;
  const message = messageOf(raw);
  const isGlonass = message === "FDMA";
  const needed = [
    ...values.slice(1, 3),
    ...(isGlonass ? [] : [values[3], ...values.slice(5, 21)]),
    values[healthIndex],
  ];
  if (needed.some(Number.isNaN)) return "a value is missing or is not a number";
  const clock: Vec3 = [values[1], values[2], isGlonass ? 0 : values[3]];
  if (Math.abs(clock[0]) > 1 || Math.abs(clock[1]) > 1e-6 || Math.abs(clock[2]) > 1e-12)
    return "its clock is impossible";
  const head = { satellite, message, timeS, clock, health: values[healthIndex] };

  if (isGlonass) {
    const column = (at: number): Vec3 => [values[at] * 1e3, values[at + 4] * 1e3, values[at + 8] * 1e3];
    const glonass = { positionM: column(4), velocityMS: column(5), accelerationMS2: column(6) };
    const isPossible =
      isOrbitRadius(norm(glonass.positionM)) && norm(glonass.velocityMS) < 1e4 && norm(glonass.accelerationMS2) < 1e-3;
    return isPossible ? { ...head, glonass } : "its state is missing or impossible";
  }

  const isCivil = message.startsWith("CN");
  const kepler = Object.fromEntries(KEPLER_FIELDS.map((name, i) => [name, values[5 + i]])) as KeplerElements;
  kepler.semiMajorAxisRateMS = isCivil ? values[4] : 0;
  kepler.meanMotionRateRadS2 = isCivil ? values[21] : 0;
  // The civil messages of GPS and QZSS have one time for clock and orbit, and the time of prediction in this field.
  if (isCivil && satellite[0] !== "C") kepler.secondOfWeek = values[0] % SECONDS_PER_WEEK;
  const isPossible =
    isOrbitRadius(kepler.sqrtSemiMajorAxis ** 2) &&
    kepler.eccentricity >= 0 &&
    kepler.eccentricity < 0.5 &&
    Object.values(kepler).every((value) => Math.abs(value) <= SECONDS_PER_WEEK);
  if (!isPossible) return "its orbit is impossible";
  const delay = (index: number) => (!isCivil && Math.abs(values[index]) < 1e-6 ? values[index] : 0);
  return { ...head, kepler, groupDelaysS: [delay(26), "EC".includes(satellite[0]) ? delay(27) : 0] };
}
