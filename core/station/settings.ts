import { SYSTEMS, type System } from "../base/signals.ts";

export const STATION_SETUPS = ["raw-link", "raw-constrained", "raw-zero", "iono-free"] as const;
type StationSetup = (typeof STATION_SETUPS)[number];

export const BULKY_OUTPUTS = ["residuals", "tec", "troposphere", "clock"] as const;
export type BulkyOutput = (typeof BULKY_OUTPUTS)[number];

/** Everything that shapes a station solution, apart from its input files. */
export interface StationSettings {
  setup: StationSetup;
  /** Those of them that have products are used. */
  systems: readonly System[];
  /** `dual` is one tracking mode on each of two bands. A list holds names like `G1C`, each for code and phase. */
  signals: "all" | "dual" | readonly string[];
  /** By default the coarser of the observations' and the satellite clocks' spacing. */
  intervalS?: number;
  kinematic: boolean;
  ambiguities: "float" | "fixed";
  cutoffDeg: number;
  /**
   * `robust`: elevation-dependent weights, variances estimated per signal and satellite, outliers weighted down.
   * `thesis`: constant sigmas, and rejection beyond twice the sigma (thesis 5.4).
   */
  weighting: "robust" | "thesis";
  /** At the zenith. With `robust` weighting they are where the estimation of variances starts. */
  codeSigmaM: number;
  phaseSigmaM: number;
  /** Spacing of the nodes of the piecewise linear zenith delay. */
  zenithIntervalS: number;
  /** The same for the gradients; 0 leaves them out. */
  gradientIntervalS: number;
  outputs: readonly BulkyOutput[];
  /** Lists each modelled term of this satellite's observations, at the epoch nearest to `time` (`HH:MM:SS`). */
  trace?: { satellite: string; time: string };
}

export const DEFAULT_STATION_SETTINGS: StationSettings = {
  setup: "raw-link",
  systems: SYSTEMS,
  signals: "all",
  kinematic: false,
  ambiguities: "float",
  cutoffDeg: 7,
  weighting: "robust",
  codeSigmaM: 0.3,
  phaseSigmaM: 0.001,
  zenithIntervalS: 900,
  gradientIntervalS: 3600,
  outputs: BULKY_OUTPUTS,
};

/** The thesis's own settings for standalone PPP (tables 5.1 and 5.3). The phase sigma is that of L1. */
export const THESIS_STATION_SETTINGS: StationSettings = {
  ...DEFAULT_STATION_SETTINGS,
  cutoffDeg: 10,
  weighting: "thesis",
  codeSigmaM: 0.5,
  phaseSigmaM: 0.0017,
  zenithIntervalS: 7200,
  gradientIntervalS: 0,
};
