import type { Vec3 } from "../base/vector.ts";

export interface TroposphereSeries {
  station: string;
  positionM?: Vec3;
  timeS: Float64Array;
  /** The total zenith delay. */
  zenithM: Float64Array;
  zenithSigmaM: Float64Array;
  /** Total gradients. */
  northM?: Float64Array;
  eastM?: Float64Array;
  northSigmaM?: Float64Array;
  eastSigmaM?: Float64Array;
}

export interface TroposphereFile {
  agency: string;
  mapping: string;
  cutoffDeg: number;
  stations: TroposphereSeries[];
}
