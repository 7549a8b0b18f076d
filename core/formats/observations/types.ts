import type { ObservationCode, SatelliteId } from "../../base/signals.ts";
import type { Day, GpsSeconds } from "../../base/time.ts";
import type { Vec3 } from "../../base/vector.ts";

export interface Equipment {
  fromS: GpsSeconds;
  antenna: string;
  /** `NONE` when blank. */
  radome: string;
  antennaSerial: string;
  eccentricityEnuM: Vec3;
  receiver: string;
  receiverSerial: string;
  firmware: string;
}

export interface ObservationHeader {
  version: number;
  /** Free text from the file: escape it wherever it is shown, and never use it as a path. */
  markerName: string;
  markerNumber: string;
  /** Absent when the header gives none, or zeros. */
  approximatePositionM?: Vec3;
  intervalS?: number;
  /** The first is the header's, from −Infinity. More follow after changes in mid-file. */
  equipment: Equipment[];
  glonassChannels: Record<SatelliteId, number>;
}

/** Loss-of-lock bit 0. It is also set after a power failure and by a cycle-slip record. */
export const SLIP = 1;
/** Loss-of-lock bit 1. It is also set by a RINEX 2 wavelength factor of 2. */
export const HALF_CYCLE = 2;

export interface SatelliteObservations {
  satellite: SatelliteId;
  /** Ascending indices into `ObservationFile.offsetS`. */
  epoch: Int32Array;
  /** RINEX 3 codes, of the observations that have at least one value. */
  codes: ObservationCode[];
  /** Per code, as long as `epoch`: metres or cycles, with scale factors applied. NaN when missing or zero. */
  values: Float64Array[];
  lli: Uint8Array[];
}

export interface ObservationFile {
  header: ObservationHeader;
  /** The start of a day. */
  originS: GpsSeconds;
  /** The true tags in GPS time, from `originS`: ascending and unique. */
  offsetS: Float64Array;
  satellites: SatelliteObservations[];
}

export interface ReadObservationOptions {
  /** First letters of the codes to read, such as `CL`. */
  kinds?: string;
  /** Letters of the systems to read, such as `GRE`. */
  systems?: string;
  /** Is told once of each satellite of which `kinds` and `systems` leave nothing to read. */
  onUnread?: (satellite: SatelliteId) => void;
  /** Keeps the epoch nearest each multiple of this. A slip at another epoch is carried to the next kept value. */
  intervalS?: number;
  /** Keeps this day only. A file with no epoch in it gives a warning and no epochs. */
  day?: Day;
}
