import { EARTH_FLATTENING, EARTH_SEMI_MAJOR_AXIS_M } from "../../base/constants.ts";
import { add, dot, norm, scale, subtract, type Vec3 } from "../../base/vector.ts";

const SUN_RADIUS_M = 6.957e8;
const MOON_RADIUS_M = 1.7374e6;
const SAMPLES = 30;

/** The share of the Sun's disc that a sphere leaves free (Montenbruck and Gill 2000, eq. 3.85 to 3.94). */
function uncovered(toSunM: Vec3, toBodyM: Vec3, radiusM: number): number {
  const [sunM, bodyM] = [norm(toSunM), norm(toBodyM)];
  const a = SUN_RADIUS_M / sunM;
  const b = Math.asin(radiusM / bodyM);
  const c = Math.acos(Math.min(1, dot(toSunM, toBodyM) / (sunM * bodyM)));
  if (!(c < a + b)) return 1;
  if (c <= Math.abs(a - b)) return Math.max(0, 1 - (b / a) ** 2);
  const x = (c * c + a * a - b * b) / (2 * c);
  const arc = (cosine: number) => Math.acos(Math.max(-1, Math.min(1, cosine)));
  return (
    1 - (a * a * arc(x / a) + b * b * arc((c - x) / b) - c * Math.sqrt(Math.max(0, a * a - x * x))) / (Math.PI * a * a)
  );
}

/** Stretched along its axis, the Earth is a sphere. */
const stretched = (v: Vec3): Vec3 => [v[0], v[1], v[2] / (1 - EARTH_FLATTENING)];

/** Whether the line to the Sun passes a body within `reachM`. */
function passesNear(toSunM: Vec3, toBodyM: Vec3, reachM: number): boolean {
  const along = dot(toSunM, toBodyM);
  return along > 0 && dot(toBodyM, toBodyM) - (along * along) / dot(toSunM, toSunM) < reachM * reachM;
}

/**
 * The share of sunlight that the Earth and the Moon let through, as a mean over one step. The penumbra is crossed in
 * less than a step, and the mean gives the integrator the right impulse wherever in the step that falls.
 */
export function sunlight(positionM: Vec3, velocityMS: Vec3, sunM: Vec3, moonM: Vec3, stepS: number): number {
  const toSunM = subtract(sunM, positionM);
  const nearEarth = passesNear(toSunM, scale(positionM, -1), 1.2 * EARTH_SEMI_MAJOR_AXIS_M);
  if (!nearEarth && !passesNear(toSunM, subtract(moonM, positionM), 3 * MOON_RADIUS_M)) return 1;
  let sum = 0;
  for (let k = 0; k < SAMPLES; k++) {
    const atM = add(positionM, scale(velocityMS, stepS * ((k + 0.5) / SAMPLES - 0.5)));
    const pastEarth = uncovered(stretched(toSunM), stretched(scale(atM, -1)), EARTH_SEMI_MAJOR_AXIS_M);
    sum += pastEarth > 0 ? pastEarth * uncovered(toSunM, subtract(moonM, atM), MOON_RADIUS_M) : 0;
  }
  return sum / SAMPLES;
}
