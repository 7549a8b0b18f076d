import { EARTH_GM_M3_S2, EARTH_ROTATION_RAD_S, EARTH_SEMI_MAJOR_AXIS_M } from "../base/constants.ts";
import { add, subtract, type Vec3 } from "../base/vector.ts";
import { polynomialValue, toPolynomial } from "./polynomial.ts";

/** 3/2 J₂ a² */
const OBLATENESS_M2 = 1.5 * 1.08263e-3 * EARTH_SEMI_MAJOR_AXIS_M ** 2;
/** Keeps the integration error under 0.1 mm. */
const MAX_STEP_S = 90;

/**
 * Earth-fixed positions at the ascending `timesS`, from a few nodes. An orbit in the field of an oblate Earth is
 * integrated through the nodes, and only what remains, some metres, is interpolated. A polynomial of low degree then
 * does, which neither swings at the end of an arc nor misses the perigee of an eccentric orbit.
 */
export function guidedPositionsM(nodesS: number[], positionsM: Vec3[], timesS: number[]): Vec3[] {
  const middle = nodesS.length >> 1;
  const fromMiddleS = nodesS.map((nodeS) => nodeS - nodesS[middle]);
  const inertialM = positionsM.map((positionM, i) => rotate(positionM, fromMiddleS[i]));
  const polynomialsOf = (valuesM: Vec3[]) =>
    [0, 1, 2].map((axis) => {
      const coefficients = new Float64Array(valuesM.map((valueM) => valueM[axis]));
      toPolynomial(Float64Array.from(fromMiddleS), nodesS.length, coefficients, 0);
      return coefficients;
    });
  const remainderOf = (velocityMS: Vec3) =>
    polynomialsOf(
      propagate(inertialM[middle], velocityMS, fromMiddleS).map((guideM, i) => subtract(inertialM[i], guideM)),
    );
  const slopeOf = ([x, y, z]: Float64Array[]): Vec3 => [x[1], y[1], z[1]];

  const roughMS = slopeOf(polynomialsOf(inertialM));
  const velocityMS = add(roughMS, slopeOf(remainderOf(roughMS)));
  const [x, y, z] = remainderOf(velocityMS);
  const wantedS = timesS.map((timeS) => timeS - nodesS[middle]);
  return propagate(inertialM[middle], velocityMS, wantedS).map((guideM, i) => {
    const t = wantedS[i];
    return rotate(add(guideM, [polynomialValue(x, t), polynomialValue(y, t), polynomialValue(z, t)]), -t);
  });
}

/** From Earth-fixed axes to those of `seconds` earlier. */
function rotate(v: Vec3, seconds: number): Vec3 {
  const sin = Math.sin(EARTH_ROTATION_RAD_S * seconds);
  const cos = Math.cos(EARTH_ROTATION_RAD_S * seconds);
  return [cos * v[0] - sin * v[1], sin * v[0] + cos * v[1], v[2]];
}

/** Outward from time 0 in both directions. */
function propagate(startM: Vec3, startMS: Vec3, timesS: number[]): Vec3[] {
  const positionsM = timesS.map(() => startM);
  for (const direction of [1, -1]) {
    position.set(startM);
    velocity.set(startMS);
    first.fill(0);
    let nowS = 0;
    for (let i = direction > 0 ? 0 : timesS.length - 1; i >= 0 && i < timesS.length; i += direction) {
      if (timesS[i] * direction <= 0) continue;
      const steps = Math.ceil(Math.abs(timesS[i] - nowS) / MAX_STEP_S);
      for (let step = 0; step < steps; step++) advance((timesS[i] - nowS) / steps);
      nowS = timesS[i];
      positionsM[i] = [position[0], position[1], position[2]];
    }
  }
  return positionsM;
}

const [position, velocity, first, second, third] = Array.from({ length: 5 }, () => new Float64Array(3));

/** One step of Nyström's method of order 4. */
function advance(h: number): void {
  gravityAhead(0, first, first);
  gravityAhead(h / 2, first, second);
  gravityAhead(h, second, third);
  for (let k = 0; k < 3; k++) {
    position[k] += h * (velocity[k] + (h / 6) * (first[k] + 2 * second[k]));
    velocity[k] += (h / 6) * (first[k] + 4 * second[k] + third[k]);
  }
}

/** The acceleration where the satellite will be after `h` under a constant one. */
function gravityAhead(h: number, constantMS2: Float64Array, out: Float64Array): void {
  const x = position[0] + h * (velocity[0] + 0.5 * h * constantMS2[0]);
  const y = position[1] + h * (velocity[1] + 0.5 * h * constantMS2[1]);
  const z = position[2] + h * (velocity[2] + 0.5 * h * constantMS2[2]);
  const radius2 = x * x + y * y + z * z;
  const central = -EARTH_GM_M3_S2 / (radius2 * Math.sqrt(radius2));
  const oblate = OBLATENESS_M2 / radius2;
  const equatorial = central * (1 + oblate * (1 - (5 * z * z) / radius2));
  out[0] = equatorial * x;
  out[1] = equatorial * y;
  out[2] = (equatorial + 2 * central * oblate) * z;
}
