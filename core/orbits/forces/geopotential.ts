import type { Vec3 } from "../../base/vector.ts";
import type { GravityField } from "../../formats/tables/gravity-field.ts";
import { harmonicIndex, schmidtFactor, solidHarmonics } from "../../models/spherical-harmonics.ts";

/** Stokes coefficients, in the order of `harmonicIndex`. */
export interface Stokes {
  cosines: Float64Array;
  sines: Float64Array;
}

/** What turns each fully normalised coefficient into an unnormalised one. */
export function normalisation(degree: number): Float64Array {
  const factors: number[] = [];
  for (let n = 0; n <= degree; n++)
    for (let m = 0; m <= n; m++) factors.push(Math.sqrt(2 * n + 1) * schmidtFactor(n, m));
  return Float64Array.from(factors);
}

/** The Earth-fixed acceleration by unnormalised coefficients (Montenbruck and Gill 2000, eq. 3.33). */
export function createGeopotential({
  degree,
  gmM3S2,
  radiusM,
}: GravityField): (field: Stokes, positionM: Vec3) => Vec3 {
  const v = new Float64Array(harmonicIndex(degree + 2, 0));
  const w = new Float64Array(v.length);
  const scale = gmM3S2 / radiusM ** 2;
  return ({ cosines, sines }, positionM) => {
    solidHarmonics(positionM[0] / radiusM, positionM[1] / radiusM, positionM[2] / radiusM, degree + 1, v, w);
    let x = 0;
    let y = 0;
    let z = 0;
    for (let n = degree; n >= 0; n--) {
      for (let m = 0, i = harmonicIndex(n, 0); m <= n; m++, i++) {
        const c = cosines[i];
        const s = sines[i];
        const up = i + n + 1;
        z -= (n - m + 1) * (c * v[up] + s * w[up]);
        if (m === 0) {
          x -= c * v[up + 1];
          y -= c * w[up + 1];
          continue;
        }
        const factor = (n - m + 2) * (n - m + 1);
        x += (factor * (c * v[up - 1] + s * w[up - 1]) - c * v[up + 1] - s * w[up + 1]) / 2;
        y += (factor * (s * v[up - 1] - c * w[up - 1]) - c * w[up + 1] + s * v[up + 1]) / 2;
      }
    }
    return [scale * x, scale * y, scale * z];
  };
}

/**
 * The derivative of the acceleration by position, row-major, for a body flattened about the unit vector `pole`.
 * The rest of the field would change a day's partials by less than 1e-4.
 */
export function gravityGradient(
  { gmM3S2, radiusM, cosines }: GravityField,
  pole: Vec3,
  r: Vec3,
  out: Float64Array,
): void {
  const r2 = r[0] * r[0] + r[1] * r[1] + r[2] * r[2];
  const central = gmM3S2 / (r2 * Math.sqrt(r2));
  const oblate = (-1.5 * Math.sqrt(5) * cosines[3] * central * radiusM ** 2) / r2;
  const height = r[0] * pole[0] + r[1] * pole[1] + r[2] * pole[2];
  const sin2 = (height * height) / r2;
  const diagonal = -central - oblate * (1 - 5 * sin2);
  const radial = (3 * central + oblate * (5 - 35 * sin2)) / r2;
  const mixed = (10 * oblate * height) / r2;
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      out[3 * i + j] =
        radial * r[i] * r[j] + mixed * (r[i] * pole[j] + pole[i] * r[j]) - 2 * oblate * pole[i] * pole[j];
    }
    out[4 * i] += diagonal;
  }
}
