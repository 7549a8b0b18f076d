/** What changes the gravity field within a day. Equations and tables are those of the IERS Conventions (2010). */
import { RAD_PER_ARCSEC } from "../../base/constants.ts";
import type { GpsSeconds } from "../../base/time.ts";
import { scale } from "../../base/vector.ts";
import type { GravityField } from "../../formats/tables/gravity-field.ts";
import { combineArguments } from "../../models/fundamental-arguments.ts";
import { harmonicIndex, solidHarmonics } from "../../models/spherical-harmonics.ts";
import { meanPoleMas } from "../../models/tides/pole-tide.ts";
import type { EarthOrientation } from "../frames/earth-orientation.ts";
import type { OrbitTables } from "../tables.ts";
import type { Body } from "./bodies.ts";
import { normalisation, type Stokes } from "./geopotential.ts";

/** Table 6.3, anelastic: degree, order, the real and imaginary part of k, and k⁺. */
const LOVE_NUMBERS = [
  [2, 0, 0.3019, 0, -0.00089],
  [2, 1, 0.2983, -0.00144, -0.0008],
  [2, 2, 0.30102, -0.0013, -0.00057],
  [3, 0, 0.093, 0, 0],
  [3, 1, 0.093, 0, 0],
  [3, 2, 0.093, 0, 0],
  [3, 3, 0.094, 0, 0],
];
/** Eq. 6.14. */
const PERMANENT_TIDE = 4.4228e-8 * -0.3146 * 0.3019;
const [C20, C21, C22] = [3, 4, 5];
const NORMALISATION = normalisation(3);

/** Eq. 6.6 and 6.7, for an Earth-fixed Sun or Moon. */
function addSolidTide({ cosines, sines }: Stokes, gravity: GravityField, body: Body): void {
  const [v, w] = [new Float64Array(NORMALISATION.length), new Float64Array(NORMALISATION.length)];
  solidHarmonics(...scale(body.positionM, 1 / gravity.radiusM), 3, v, w);
  for (const [n, m, real, imaginary, plus] of LOVE_NUMBERS) {
    const i = harmonicIndex(n, m);
    const factor = (NORMALISATION[i] * body.gmM3S2) / gravity.gmM3S2 / (2 * n + 1);
    cosines[i] += factor * (real * v[i] + imaginary * w[i]);
    sines[i] += factor * (real * w[i] - imaginary * v[i]);
    cosines[harmonicIndex(4, m)] += factor * plus * v[i];
    sines[harmonicIndex(4, m)] += factor * plus * w[i];
  }
}

/** Eq. 6.8: the Love numbers' dependence on frequency. */
function addResonances({ cosines, sines }: Stokes, terms: OrbitTables["solidTides"], doodsonRad: number[]): void {
  for (const { multipliers, values } of terms) {
    const angle = combineArguments(multipliers, doodsonRad);
    const real = 1e-12 * (values[0] * Math.cos(angle) - values[1] * Math.sin(angle));
    const imaginary = 1e-12 * (values[0] * Math.sin(angle) + values[1] * Math.cos(angle));
    const [order] = multipliers;
    cosines[C20 + order] += order === 1 ? imaginary : real;
    if (order > 0) sines[C20 + order] += order === 1 ? real : -imaginary;
  }
}

/** Eq. 6.15. Degree 1 is left out, because orbits refer to the centre of mass of the Earth with its oceans. */
function addOceanTides({ cosines, sines }: Stokes, waves: OrbitTables["oceanTides"], doodsonRad: number[]): void {
  for (const { multipliers, coefficients: k } of waves) {
    const angle = combineArguments(multipliers, doodsonRad);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    for (let i = C20, at = 4 * i; at < k.length; i++, at += 4) {
      cosines[i] += (k[at] + k[at + 2]) * cos + (k[at + 1] + k[at + 3]) * sin;
      sines[i] += (k[at + 1] - k[at + 3]) * cos - (k[at] - k[at + 2]) * sin;
    }
  }
}

/** The figure axis follows the mean pole (eq. 6.5); the solid Earth and the oceans yield to its wobble (6.22, 6.24). */
function setPoleTerms({ cosines, sines }: Stokes, timeS: GpsSeconds, { xPoleRad, yPoleRad }: EarthOrientation): void {
  const [x, y] = meanPoleMas(timeS, "secular").map((mas) => (mas / 1000) * RAD_PER_ARCSEC);
  const [m1, m2] = [(xPoleRad - x) / RAD_PER_ARCSEC, (y - yPoleRad) / RAD_PER_ARCSEC];
  const figureCosine = (Math.sqrt(3) * cosines[C20] - cosines[C22]) * x + sines[C22] * y;
  const figureSine = -(Math.sqrt(3) * cosines[C20] + cosines[C22]) * y - sines[C22] * x;
  cosines[C21] = figureCosine - 1.333e-9 * (m1 + 0.0115 * m2) - 2.1778e-10 * (m1 - 0.01724 * m2);
  sines[C21] = figureSine - 1.333e-9 * (m2 - 0.0115 * m1) - 1.7232e-10 * (m2 - 0.03365 * m1);
}

/** The fully normalised field at one time. `orientation` is without subdaily terms, and the bodies are Earth-fixed. */
export function fieldAt(
  { gravity, solidTides, oceanTides }: OrbitTables,
  moment: { timeS: GpsSeconds; doodsonRad: number[]; orientation: EarthOrientation; sunAndMoon: Body[] },
): Stokes {
  const field = { cosines: gravity.cosines.slice(), sines: gravity.sines.slice() };
  if (gravity.isZeroTide) field.cosines[C20] -= PERMANENT_TIDE;
  setPoleTerms(field, moment.timeS, moment.orientation);
  for (const body of moment.sunAndMoon) addSolidTide(field, gravity, body);
  addResonances(field, solidTides, moment.doodsonRad);
  addOceanTides(field, oceanTides, moment.doodsonRad);
  return field;
}
