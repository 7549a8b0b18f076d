/** The shapes through which the network stage takes parameters that all stations share. */
import type { SatelliteId } from "../base/signals.ts";

export interface Link {
  satellite: SatelliteId;
  transmitSecondOfDay: number;
  /** The Earth-fixed unit vector from receiver to satellite. */
  lineOfSight: Float64Array;
  /** The unit vector from satellite to receiver, in the satellite's body axes. */
  bodyDirection: Float64Array;
}

type AddPartial = (index: number, partial: number) => void;

/** The sum of coefficients times parameters is zero. */
interface Constraint {
  indices: number[];
  coefficients: number[];
  sigma: number;
}

export interface Family {
  name: string;
  parameters: { name: string; sigma: number }[];
  rangePartials?(link: Link, add: AddPartial): void;
  bandPartials?(link: Link, band: number, add: AddPartial): void;
  constraints?: Constraint[];
  /** What orients the solution when no frame does. */
  orientation?: Constraint[];
}

export interface Estimate {
  values: Float64Array;
  covariance: Float64Array;
}
