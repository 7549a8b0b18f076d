import type { Geodetic } from "../../base/geodetic.ts";

/** The a, b and c of a mapping function. */
export type Fraction = readonly [number, number, number];
export interface MappingCoefficients {
  hydrostatic: Fraction;
  wet: Fraction;
}

/** Herring's continued fraction, 1 at the zenith (IERS Conventions 2010, eq. 9.13). */
export function continuedFraction(sinElevation: number, a: number, b: number, c: number): number {
  const s = sinElevation;
  // Both fractions are multiplied out, which leaves one division of six.
  const below = s * (s + c) + b;
  const above = 1 + c + b;
  return ((above + a * (1 + c)) * below) / (above * (s * below + a * (s + c)));
}

/** To add to a hydrostatic mapping function whose `a` refers to zero height (Niell 1996, JGR 101). */
export function heightCorrection(sinElevation: number, heightM: number): number {
  return (1 / sinElevation - continuedFraction(sinElevation, 2.53e-5, 5.49e-3, 1.14e-3)) * heightM * 1e-3;
}

/** Chen and Herring (1997), as in the IERS Conventions 2010, section 9.2. */
export function gradientMapping(sinElevation: number): number {
  const cos = Math.sqrt(Math.max(0, 1 - sinElevation * sinElevation));
  return cos / (sinElevation * sinElevation + 0.0032 * cos);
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
