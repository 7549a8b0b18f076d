import type { SatelliteId } from "../base/signals.ts";
import type { RadiationModel } from "./parameters.ts";

/**
 * `weak` has a formal error over 0.3 m, or over half of its a priori one; `partial` holds for part of the day only, as
 * around a manoeuvre; `misfit` does not fit its observations. The SP3 leaves out `misfit` and `unobserved`.
 */
export type OrbitStatus = "good" | "weak" | "partial" | "misfit" | "unobserved";

interface Estimated {
  value: number;
  sigma: number;
}

export interface SatelliteOrbit {
  satellite: SatelliteId;
  status: OrbitStatus;
  /** How many epochs the SP3 holds. */
  epochs: number;
  /** The formal error of a coordinate, as an RMS over the day. */
  sigmaM: number;
  /** The same before any observation. */
  aprioriSigmaM: number;
  /** The RMS distance from the a priori orbit: radial, along-track, cross-track. */
  correctionM: number[];
  /** In nm/s², by the names of parameters.ts. */
  forces: Record<string, Estimated>;
  /** Earth-fixed positions at 00:00 and 24:00, and the direction of flight in space, where the SP3 holds them. */
  startM?: number[];
  endM?: number[];
  endVelocityMS?: number[];
}

/** `orbits` in the network's solution.json. */
export interface OrbitSolution {
  date: string;
  radiation: RadiationModel;
  gravityField: string;
  satellites: SatelliteOrbit[];
  /** At noon. */
  earthRotation: Record<
    "xPoleMas" | "yPoleMas" | "xRateMasPerDay" | "yRateMasPerDay" | "lodMs",
    Estimated & { correction: number }
  >;
  /** With `--estimate antennas`: the day's corrections to the offsets of the ionosphere-free combination, in body axes. */
  antennas?: { satellite: SatelliteId; vehicle: string; offsetM: Estimated[] }[];
}
