import { RAD_PER_ARCSEC } from "../../base/constants.ts";
import type { GpsSeconds } from "../../base/time.ts";
import type { Vec3 } from "../../base/vector.ts";
import { POLE_TERM_LENGTH, type PoleSeries } from "../../formats/tables/iers-series.ts";
import { delaunayArgumentsRad, julianCenturies } from "../../models/fundamental-arguments.ts";
import { polynomialValue, toPolynomial } from "../../models/polynomial.ts";
import type { OrbitTables } from "../tables.ts";

/** Mean longitudes of Mercury to Neptune and their rates per century, in radians (IERS Conventions 2010, eq. 5.44). */
const PLANETS = [
  [4.402608842, 2608.7903141574],
  [3.176146697, 1021.3285546211],
  [1.753470314, 628.3075849991],
  [6.203480913, 334.06124267],
  [0.599546497, 52.9690962641],
  [0.874016757, 21.329910496],
  [5.481293872, 7.4781598567],
  [5.311886287, 3.8133035638],
];
/** Over two days, a polynomial through this many values of the 3,000 terms is good to 0.1 microarcseconds. */
const POINTS = 8;

function sumRad({ polynomial, terms }: PoleSeries, t: number, argumentsRad: number[]): number {
  let sum = polynomialValue(Float64Array.from(polynomial), t);
  for (let at = 0; at < terms.length; at += POLE_TERM_LENGTH) {
    let angle = 0;
    for (let k = 0; k < argumentsRad.length; k++) angle += terms[at + 3 + k] * argumentsRad[k];
    sum += t ** terms[at] * (terms[at + 1] * Math.sin(angle) + terms[at + 2] * Math.cos(angle));
  }
  return sum * 1e-6 * RAD_PER_ARCSEC;
}

/** X and Y of the celestial intermediate pole and the locator s, by IAU 2006/2000A (eq. 5.16), between two times. */
export function createCelestialPole(series: OrbitTables["celestialPole"], fromS: GpsSeconds, untilS: GpsSeconds) {
  const nodes = Float64Array.from({ length: POINTS }, (_, k) => Math.cos((Math.PI * (k + 0.5)) / POINTS));
  const [middleS, halfS] = [(fromS + untilS) / 2, (untilS - fromS) / 2];
  const polynomials = [series.x, series.y, series.s].map((one) => {
    const values = nodes.map((node) => {
      const timeS = middleS + node * halfS;
      const t = julianCenturies(timeS);
      const planetsRad = PLANETS.map(([longitude, rate]) => longitude + rate * t);
      return sumRad(one, t, [...delaunayArgumentsRad(timeS), ...planetsRad, t * (0.02438175 + 0.00000538691 * t)]);
    });
    toPolynomial(nodes, POINTS, values, 0);
    return values;
  });
  return (timeS: GpsSeconds): Vec3 => {
    const [x, y, sum] = polynomials.map((polynomial) => polynomialValue(polynomial, (timeS - middleS) / halfS));
    return [x, y, sum - (x * y) / 2];
  };
}
