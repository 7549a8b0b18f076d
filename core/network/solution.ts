import type { ObservationCode, SatelliteId } from "../base/signals.ts";
import type { IonosphereSource, NetworkSetup } from "./settings.ts";

/** Independent double differences of raw ambiguities. */
export interface FixCount {
  candidates: number;
  fixed: number;
}

export interface NetworkStation {
  station: string;
  /** The marker, in metres. */
  position: { x: number; y: number; z: number };
  /** 3 × 3, in m². */
  covariance: number[];
  /** `core` is in the joint adjustment; `attached` has the satellites held; `alone` keeps its own solution. */
  role: "core" | "attached" | "alone";
  receiver: string;
  /** East, north, up, from the station's own solution. */
  shiftEnuM: number[];
  /** Satellites times epochs. Unused links lack a phase on one of the two main bands, or are outliers. */
  links: { used: number; unused: number };
  /** Of the part of the residuals that a link's signals share. */
  rangeRmsM: number;
  /** Raw ambiguities, and those of them that are tied to integers. */
  passes: { total: number; fixed: number };
  /** Slant TEC minus that of the day's IONEX file, as a delay on L1, when there is such a file. */
  ionexDifferenceM?: { mean: number; deviation: number };
}

export interface NetworkSatellite {
  satellite: SatelliteId;
  vehicle: string;
  stations: number;
  links: number;
  rangeRmsM: number;
}

/** An observation is the truth plus its satellite's and its receiver's bias. */
export interface SignalBias {
  code: ObservationCode;
  valueNs: number;
  sigmaNs: number;
}

export interface Helmert {
  translationM: number[];
  rotationMas: number[];
  scalePpb: number;
  /** Of the accepted stations' residuals: east, north, up. */
  rmsEnuM: number[];
  stations: { station: string; residualEnuM: number[]; accepted: boolean }[];
}

/** The computed part of the network's solution.json. */
export interface NetworkSolution {
  date: string;
  setup: NetworkSetup;
  stations: NetworkStation[];
  satellites: NetworkSatellite[];
  ambiguities: FixCount & {
    /** By system letter. */
    systems: Record<string, FixCount>;
    /** Between GPS L1 or L5 and Galileo E1 or E5a. */
    crossSystem: FixCount;
    /** Raw ambiguities that are no candidates, because they last under 20 minutes or may hold a half cycle. */
    unsuitable: number;
    /** The lowest probability with which an accepted integer is right. */
    minSuccess?: number;
  };
  biases: {
    satellites: (SignalBias & { satellite: SatelliteId })[];
    /** A GLONASS bias is that of channel 0, and grows by `perChannelNs`. */
    receivers: (SignalBias & { station: string; system: string; perChannelNs?: number })[];
    /** By system letter, the codes whose ionosphere-free combination the satellite clocks refer to. */
    clockReferences: Record<string, ObservationCode[]>;
  };
  /** In sentences. `helmert` leads from the frame of the orbits to the supplied frame. */
  datum: { coordinates: string; biases: string[]; clocks: string; helmert?: Helmert };
  /** What really set the TEC level. `mapDegree` is that of the IONEX product, when there is one. */
  ionosphere: { source: IonosphereSource | "biases"; rmsTecu?: number; mapDegree?: number };
  /** Of the joint adjustment. */
  statistics: { observations: number; unknowns: number; varianceFactor: number };
  /** What orbit determination adds. */
  orbits?: unknown;
}
