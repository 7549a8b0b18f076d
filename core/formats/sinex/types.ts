import type { SatelliteId } from "../../base/signals.ts";
import type { Vec3 } from "../../base/vector.ts";

/** Bounds that a file does not state are infinite, here and below. */
export interface SiteCoordinates {
  /** Read as the four-letter code. A longer name is written as the site's description. */
  station: string;
  /** The nine-character name, when the file gives it. */
  longName?: string;
  domes: string;
  solution: number;
  fromS: number;
  untilS: number;
  epochS: number;
  positionM: Vec3;
  sigmaM: Vec3;
  velocityMPerYear?: Vec3;
}

/** A row holds only the fields of the record that it comes from: the receiver, the antenna or the eccentricity. */
export interface SiteEquipment {
  station: string;
  longName?: string;
  domes: string;
  fromS: number;
  untilS: number;
  antenna?: string;
  radome?: string;
  antennaSerial?: string;
  eccentricityEnuM?: Vec3;
  receiver?: string;
  receiverSerial?: string;
  firmware?: string;
}

/** Adds A log(1 + t/τ) or A (1 − exp(−t/τ)) after the earthquake (the ITRF2014 model, Altamimi et al. 2016). */
export interface PostSeismicTerm {
  station: string;
  quakeS: number;
  axis: "east" | "north" | "up";
  kind: "log" | "exp";
  amplitudeM: number;
  relaxationYears: number;
}

/** A span in which a vehicle's PRN, channel, mass and power all stay the same. */
export interface VehicleRecord {
  /** `G063` */
  vehicle: string;
  satellite: SatelliteId;
  fromS: number;
  untilS: number;
  /** As the file names it, such as `GPS-IIF`; "" when it does not. */
  block: string;
  channel?: number;
  massKg?: number;
  powerW?: number;
}

export interface Sinex {
  agency: string;
  comments: string[];
  coordinates: SiteCoordinates[];
  /** 3n × 3n, in the order of `coordinates`. */
  covarianceM2?: Float64Array;
  equipment: SiteEquipment[];
  postSeismic: PostSeismicTerm[];
  vehicles: VehicleRecord[];
  /** Written, not read. */
  statistics?: { observations: number; unknowns: number; varianceFactor: number };
}
