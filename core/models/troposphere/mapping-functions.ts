import type { Doubles } from "../../base/portable.ts";

/** Herring's continued fraction, 1 at the zenith (IERS Conventions 2010, eq. 9.13). */
function continuedFraction(sinElevation: number, a: number, b: number, c: number): number {
  const s = sinElevation;
  // Both fractions are multiplied out, which leaves one division of six.
  const below = s * (s + c) + b;
  const above = 1 + c + b;
  return ((above + a * (1 + c)) * below) / (above * (s * below + a * (s + c)));
}

/** For an `a` that refers to zero height, with the correction of Niell (1996, JGR 101). */
export function hydrostaticMapping(sinElevation: number, fraction: Doubles, heightM: number): number {
  const perKm = 1 / sinElevation - continuedFraction(sinElevation, 2.53e-5, 5.49e-3, 1.14e-3);
  return continuedFraction(sinElevation, fraction[0], fraction[1], fraction[2]) + perKm * heightM * 1e-3;
}

export function wetMapping(sinElevation: number, fraction: Doubles): number {
  return continuedFraction(sinElevation, fraction[0], fraction[1], fraction[2]);
}

/** Chen and Herring (1997), as in the IERS Conventions 2010, section 9.2. */
export function gradientMapping(sinElevation: number): number {
  const cos = Math.sqrt(Math.max(0, 1 - sinElevation * sinElevation));
  return cos / (sinElevation * sinElevation + 0.0032 * cos);
}
