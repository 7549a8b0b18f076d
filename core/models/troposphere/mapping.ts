import type { Geodetic } from "../../base/geodetic.ts";

/** The a, b and c of a mapping function. */
export type Fraction = readonly [number, number, number];
export interface MappingCoefficients {
  hydrostatic: Fraction;
  wet: Fraction;
}

/** 1 on 28 January, the phase of the seasons in GPT, GMF and VMF1. */
export const winterCosine = (mjd: number): number => Math.cos((2 * Math.PI * (mjd - 44_266)) / 365.25);

/** The b and c of VMF1, which GMF shares (Boehm, Werl and Schuh 2006, JGR 111, as corrected by its authors). */
export function vmf1Coefficients(site: Geodetic, mjd: number, hydrostaticA: number, wetA: number): MappingCoefficients {
  const winter = winterCosine(mjd);
  const seasonal = site.latitudeRad < 0 ? 0.002 + 0.0035 * (1 - winter) : 0.001 + 0.0025 * (1 + winter);
  return {
    hydrostatic: [hydrostaticA, 0.0029, 0.062 + seasonal * (1 - Math.cos(site.latitudeRad))],
    wet: [wetA, 0.00146, 0.04391],
  };
}
