import { EARTH_GM_M3_S2, SPEED_OF_LIGHT_M_S } from "../../base/constants.ts";
import { cross, dot, scale, type Vec3 } from "../../base/vector.ts";

/** Twice the geodetic precession of 19.2 mas a year, about the pole of the ecliptic. */
const DE_SITTER_RAD_S = scale([0, -0.39778, 0.91748], 5.9e-15);

/** Adds the Schwarzschild and de Sitter terms (IERS Conventions 2010, eq. 10.12). Frame dragging is 1e-12 m/s². */
export function addRelativity(positionM: Vec3, velocityMS: Vec3, acceleration: Float64Array): void {
  const radiusM = Math.sqrt(dot(positionM, positionM));
  const factor = EARTH_GM_M3_S2 / (SPEED_OF_LIGHT_M_S ** 2 * radiusM * radiusM * radiusM);
  const radial = factor * ((4 * EARTH_GM_M3_S2) / radiusM - dot(velocityMS, velocityMS));
  const along = factor * 4 * dot(positionM, velocityMS);
  const precession = cross(DE_SITTER_RAD_S, velocityMS);
  for (let i = 0; i < 3; i++) acceleration[i] += radial * positionM[i] + along * velocityMS[i] + precession[i];
}
