import type { Warn } from "../base/diagnostics.ts";
import type { SatelliteId } from "../base/signals.ts";
import type { Vec3 } from "../base/vector.ts";
import type { ClockFile } from "../formats/rinex-clock.ts";
import type { NetworkSatellite } from "./solution.ts";

/** One satellite seen from one station at one epoch. The object and its arrays are reused from call to call. */
export interface LinkGeometry {
  satellite: SatelliteId;
  /** GPS time of transmission, from the start of the day. */
  transmitSecondOfDay: number;
  stationM: Vec3;
  /** The Earth-fixed unit vector from receiver to satellite. */
  lineOfSight: Float64Array;
  /** The unit vector from satellite to receiver, in the satellite's body axes. */
  bodyDirection: Float64Array;
}

/** Takes the derivative of the computed range, in metres, by the family's parameter `index`. */
export type AddPartial = (index: number, partial: number) => void;

export interface FamilyConstraint {
  indices: number[];
  coefficients: number[];
  sigma: number;
}

/**
 * Parameters that all stations share, such as orbits, Earth rotation or satellite antennas. They are corrections to
 * the values that the stations were computed with, and enter linearly.
 */
export interface GlobalFamily {
  name: string;
  /** Each is drawn toward zero with its sigma. Choose units that keep the partials near 1. */
  parameters: { name: string; sigma: number }[];
  /** Partials that all signals of the link share. */
  rangePartials?(link: LinkGeometry, add: AddPartial): void;
  /** Partials of the codes and phases of one band. */
  bandPartials?(link: LinkGeometry, band: number, add: AddPartial): void;
  /** Further pseudo-observations: the sum of coefficients times parameters is zero. */
  constraints?: FamilyConstraint[];
  /** More of them, which orient the network when no frame is supplied. */
  orientation?: FamilyConstraint[];
}

export interface FamilyEstimate {
  values: Float64Array;
  /** Full, row-major, with the a priori sigmas in it. */
  covariance: Float64Array;
}

/** What `--estimate orbits` plugs into the network stage. Every task creates it anew, from the same input. */
export interface NetworkExtension {
  families: GlobalFamily[];
  /** Called once, in the last task, with one estimate per family. `solution` becomes `orbits` in solution.json. */
  finish(result: { estimates: FamilyEstimate[]; clocks: ClockFile; satellites: NetworkSatellite[]; warn: Warn }): {
    files: { name: string; bytes: Uint8Array }[];
    solution: unknown;
  };
}
