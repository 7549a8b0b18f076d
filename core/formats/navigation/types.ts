import type { SatelliteId } from "../../base/signals.ts";
import type { GpsSeconds } from "../../base/time.ts";
import type { Vec3 } from "../../base/vector.ts";

/** The elements in the order of a record's values 4 to 20, after the issue of data (RINEX 3.05, table A6). */
export const KEPLER_FIELDS = [
  "crsM",
  "meanMotionCorrectionRadS",
  "meanAnomalyRad",
  "cucRad",
  "eccentricity",
  "cusRad",
  "sqrtSemiMajorAxis",
  /** The time of ephemeris, in the week of the satellite's own time scale. */
  "secondOfWeek",
  "cicRad",
  "nodeRad",
  "cisRad",
  "inclinationRad",
  "crcM",
  "perigeeRad",
  "nodeRateRadS",
  "inclinationRateRadS",
] as const;

/** The two rates belong to the civil messages (CNAV, CNV1 to CNV3), and are zero in the others. */
export type KeplerElements = Record<
  (typeof KEPLER_FIELDS)[number] | "semiMajorAxisRateMS" | "meanMotionRateRadS2",
  number
>;

/** Earth-fixed. The acceleration is that of the Sun and the Moon. */
export interface GlonassState {
  positionM: Vec3;
  velocityMS: Vec3;
  accelerationMS2: Vec3;
}

interface RecordHead {
  satellite: SatelliteId;
  /** As RINEX 4 names it: LNAV, CNAV, FDMA, INAV, FNAV, D1, D2, CNV1, CNV2 or CNV3. */
  message: string;
  /** The clock's reference time. */
  timeS: GpsSeconds;
  /** Offset, rate and the coefficient of the square, in seconds. */
  clock: Vec3;
  /** As broadcast; 0 is healthy. */
  health: number;
}

export interface KeplerRecord extends RecordHead {
  kepler: KeplerElements;
  /** GPS and QZSS: TGD. Galileo: BGD of E5a and of E5b. BeiDou D1 and D2: TGD1 and TGD2. Otherwise zero. */
  groupDelaysS: readonly [number, number];
}

export interface GlonassRecord extends RecordHead {
  glonass: GlonassState;
}

export type NavigationRecord = KeplerRecord | GlonassRecord;

export interface NavigationFile {
  version: number;
  records: NavigationRecord[];
  glonassChannels: Record<SatelliteId, number>;
  /** How many records of each kind zerodiff has no use for, such as `SBAS` or `ION`. */
  unused?: Record<string, number>;
}

export const SECONDS_PER_WEEK = 604_800;
export const FIELD_WIDTH = 19;

export const timeScaleOf = (satellite: SatelliteId) =>
  satellite[0] === "R" ? "UTC" : satellite[0] === "C" ? "BDT" : "GPS";
export const isBeidouGeostationary = (satellite: SatelliteId): boolean => /^C(0[1-5]|59|6[0-3])/.test(satellite);
