import { RAD_PER_ARCSEC } from "../base/constants.ts";
import { type GpsSeconds, J2000_MJD, SECONDS_PER_DAY, toMjd } from "../base/time.ts";
import { leapSeconds, TT_MINUS_GPS_S } from "../base/time-scales.ts";

const ARCSEC_PER_TURN = 1_296_000;

/** Polynomials in arcseconds of l, l′, F, D and Ω (IERS Conventions 2010, eq. 5.43). */
const DELAUNAY_ARCSEC = [
  [485868.249036, 1717915923.2178, 31.8792, 0.051635, -0.0002447],
  [1287104.793048, 129596581.0481, -0.5532, 0.000136, -0.00001149],
  [335779.526232, 1739527262.8478, -12.7512, -0.001037, 0.00000417],
  [1072260.703692, 1602961601.209, -6.3706, 0.006593, -0.00003169],
  [450160.398036, -6962890.5431, 7.4722, 0.007702, -0.00005939],
];

/** Julian centuries of TT since J2000. */
export const julianCenturies = (timeS: GpsSeconds): number => (toMjd(timeS + TT_MINUS_GPS_S) - J2000_MJD) / 36_525;

/** l, l′, F, D, Ω */
export function delaunayArgumentsRad(timeS: GpsSeconds): number[] {
  const t = julianCenturies(timeS);
  return DELAUNAY_ARCSEC.map(
    (c) => ((c[0] + t * (c[1] + t * (c[2] + t * (c[3] + t * c[4])))) % ARCSEC_PER_TURN) * RAD_PER_ARCSEC,
  );
}

/** Greenwich mean sidereal time (IERS Conventions 2010, eq. 5.15 and 5.32). */
export function meanSiderealTimeRad(timeS: GpsSeconds, ut1MinusUtcS = 0): number {
  const ut1S = timeS - leapSeconds(timeS) + ut1MinusUtcS;
  const dayFraction = (ut1S % SECONDS_PER_DAY) / SECONDS_PER_DAY;
  const turns = dayFraction + 0.5 + 0.779057273264 + 0.00273781191135448 * (toMjd(ut1S) - J2000_MJD);
  const t = julianCenturies(timeS);
  return 2 * Math.PI * (turns % 1) + (0.014506 + t * (4612.156534 + t * 1.3915817)) * RAD_PER_ARCSEC;
}

/** Doodson's τ, s, h, p, N′ and pₛ (IERS Conventions 2010, section 6.2.1). */
export function doodsonArgumentsRad(timeS: GpsSeconds, ut1MinusUtcS = 0): number[] {
  const [l, lSun, f, d, node] = delaunayArgumentsRad(timeS);
  const s = f + node;
  return [meanSiderealTimeRad(timeS, ut1MinusUtcS) + Math.PI - s, s, s - d, s - l, -node, s - d - lSun];
}

/** The sum of the arguments, each times the multiplier at its index. Further entries of `multipliers` are not read. */
export function combineArguments(multipliers: ArrayLike<number>, argumentsRad: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < argumentsRad.length; i++) sum += multipliers[i] * argumentsRad[i];
  return sum;
}
