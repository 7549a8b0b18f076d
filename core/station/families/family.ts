import type { Vec3 } from "../../base/vector.ts";
import type { Design } from "../adjustment/design.ts";
import type { Estimate } from "../adjustment/estimate.ts";

/** One kind of unknown. It declares its unknowns, partials and constraints, and returns how to read their values. */
export type Family = (design: Design) => Report;
export type Report = (estimate: Estimate) => Partial<Results>;

/** A value through the day. The variance of the zenith delay is formal, that of a motion realistic. */
export interface Series {
  value: Float64Array;
  variance: Float64Array;
}

export interface Results {
  /** For a kinematic solution, the weighted mean of the epochs. */
  positionM: Vec3;
  /** Formal, 3 × 3. */
  covarianceM2: number[];
  /** Per epoch; only in a kinematic solution. Corrections to the points of linearisation, east, north and up. */
  motionEnuM?: Series[];
  /** Per epoch. */
  clockM: Float64Array;
  zenithM: Series;
  gradientNorthM?: Float64Array;
  gradientEastM?: Float64Array;
  /** Per channel: a code's whole delay, a priori and estimated. NaN for a phase. */
  codeDelayM: Float64Array;
  /** Per channel that has one: the nodes of its time-varying phase delay. */
  phaseDrifts: { channel: number; secondOfDay: number[]; delayM: number[] }[];
}

export function collectResults(reports: readonly Report[], estimate: Estimate): Results {
  return Object.assign({ phaseDrifts: [] }, ...reports.map((report) => report(estimate)));
}
