import { RAD_PER_ARCSEC } from "../../base/constants.ts";
import { dayOf, dayStartS, type GpsSeconds, J2000_MJD, SECONDS_PER_DAY } from "../../base/time.ts";
import type { Vec3 } from "../../base/vector.ts";
import { julianCenturies } from "../../models/fundamental-arguments.ts";
import type { EarthOrientation } from "./earth-orientation.ts";

/** The Earth rotation angle (IERS Conventions 2010, eq. 5.15). Whole days are kept apart, for precision. */
function rotationAngleRad(timeS: GpsSeconds, ut1MinusGpsS: number): number {
  const day = dayOf(timeS);
  const fraction = (timeS - dayStartS(day) + ut1MinusGpsS) / SECONDS_PER_DAY;
  return 2 * Math.PI * ((fraction + 0.5 + 0.779057273264 + 0.00273781191135448 * (day - J2000_MJD + fraction)) % 1);
}

/** Multiplies from the left by the rotation of the axes about one of them. */
function turn(matrix: Float64Array, axis: number, angleRad: number): void {
  const [cos, sin] = [Math.cos(angleRad), Math.sin(angleRad)];
  const [first, second] = [3 * ((axis + 1) % 3), 3 * ((axis + 2) % 3)];
  for (let column = 0; column < 3; column++) {
    const [a, b] = [matrix[first + column], matrix[second + column]];
    matrix[first + column] = cos * a + sin * b;
    matrix[second + column] = cos * b - sin * a;
  }
}

/** The row-major matrix from the GCRS to the ITRS (IERS Conventions 2010, eq. 5.1, 5.3, 5.5, 5.10 and 5.13). */
export function celestialToTerrestrial(timeS: GpsSeconds, pole: Vec3, orientation: EarthOrientation): Float64Array {
  const [x, y, s] = [pole[0] + orientation.dXRad, pole[1] + orientation.dYRad, pole[2]];
  const z = Math.sqrt(1 - x * x - y * y);
  const a = 1 / (1 + z);
  const matrix = Float64Array.of(1 - a * x * x, -a * x * y, -x, -a * x * y, 1 - a * y * y, -y, x, y, z);
  const terrestrialLocatorRad = -47e-6 * RAD_PER_ARCSEC * julianCenturies(timeS);
  turn(matrix, 2, rotationAngleRad(timeS, orientation.ut1MinusGpsS) - s + terrestrialLocatorRad);
  turn(matrix, 1, -orientation.xPoleRad);
  turn(matrix, 0, -orientation.yPoleRad);
  return matrix;
}

export const toTerrestrial = (m: Float64Array, [x, y, z]: Vec3): Vec3 => [
  m[0] * x + m[1] * y + m[2] * z,
  m[3] * x + m[4] * y + m[5] * z,
  m[6] * x + m[7] * y + m[8] * z,
];

export const toCelestial = (m: Float64Array, [x, y, z]: Vec3): Vec3 => [
  m[0] * x + m[3] * y + m[6] * z,
  m[1] * x + m[4] * y + m[7] * z,
  m[2] * x + m[5] * y + m[8] * z,
];
