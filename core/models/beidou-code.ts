import { RAD_PER_DEG } from "../base/constants.ts";

/**
 * Corrections to add to the observed code, in metres, at elevations of 0°, 10° … 90°, by RINEX band
 * (Wanninger and Beer 2015, GPS Solutions 19). Geostationary satellites have none: their elevation hardly changes.
 */
const CORRECTIONS_M: Record<string, Record<number, number[] | undefined> | undefined> = {
  "BEIDOU-2I": {
    2: [-0.55, -0.4, -0.34, -0.23, -0.15, -0.04, 0.09, 0.19, 0.27, 0.35],
    7: [-0.71, -0.36, -0.33, -0.19, -0.14, -0.03, 0.08, 0.17, 0.24, 0.33],
    6: [-0.27, -0.23, -0.21, -0.15, -0.11, -0.04, 0.05, 0.14, 0.19, 0.32],
  },
  "BEIDOU-2M": {
    2: [-0.47, -0.38, -0.32, -0.23, -0.11, 0.06, 0.34, 0.69, 0.97, 1.05],
    7: [-0.4, -0.31, -0.26, -0.18, -0.06, 0.09, 0.28, 0.48, 0.64, 0.69],
    6: [-0.22, -0.15, -0.13, -0.1, -0.04, 0.05, 0.14, 0.27, 0.36, 0.47],
  },
};

export const hasCodeVariation = (block: string): boolean => block in CORRECTIONS_M;

/** The code variation of a BeiDou-2 satellite, to add to the computed code. `block` is the ANTEX antenna type. */
export function beidouCodeVariationM(block: string, band: number, elevationRad: number): number {
  const nodesM = CORRECTIONS_M[block]?.[band];
  if (!nodesM) return 0;
  const position = Math.max(0, elevationRad / (10 * RAD_PER_DEG));
  const node = Math.min(Math.floor(position), nodesM.length - 2);
  return -(nodesM[node] + (position - node) * (nodesM[node + 1] - nodesM[node]));
}
