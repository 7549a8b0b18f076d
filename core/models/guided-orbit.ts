import { EARTH_GM_M3_S2, EARTH_ROTATION_RAD_S, EARTH_SEMI_MAJOR_AXIS_M } from "../base/constants.ts";
import { add, dot, scale, subtract, type Vec3 } from "../base/vector.ts";
import { polynomialValue, toPolynomial } from "./polynomial.ts";

const J2 = 1.08263e-3;
/** Keeps the integration error under 0.1 mm. */
const MAX_STEP_S = 60;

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
      toPolynomial(fromMiddleS, nodesS.length, coefficients, 0);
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

/** Nyström's method of order 4, outward from time 0 in both directions. */
function propagate(startM: Vec3, startMS: Vec3, timesS: number[]): Vec3[] {
  const positionsM = timesS.map(() => startM);
  for (const direction of [1, -1]) {
    let r = startM;
    let v = startMS;
    let nowS = 0;
    for (let i = direction > 0 ? 0 : timesS.length - 1; i >= 0 && i < timesS.length; i += direction) {
      if (timesS[i] * direction <= 0) continue;
      const steps = Math.ceil(Math.abs(timesS[i] - nowS) / MAX_STEP_S);
      const h = (timesS[i] - nowS) / steps;
      for (let step = 0; step < steps; step++) {
        const a = gravityMS2(r);
        const b = gravityMS2(advance(r, v, h / 2, a, (h * h) / 8));
        const c = gravityMS2(advance(r, v, h, b, (h * h) / 2));
        r = advance(r, v, h, add(a, scale(b, 2)), (h * h) / 6);
        v = advance(v, add(a, c), h / 6, b, (4 * h) / 6);
      }
      nowS = timesS[i];
      positionsM[i] = r;
    }
  }
  return positionsM;
}

const advance = (start: Vec3, a: Vec3, aFactor: number, b: Vec3, bFactor: number): Vec3 => [
  start[0] + a[0] * aFactor + b[0] * bFactor,
  start[1] + a[1] * aFactor + b[1] * bFactor,
  start[2] + a[2] * aFactor + b[2] * bFactor,
];

function gravityMS2(r: Vec3): Vec3 {
  const radius2 = dot(r, r);
  const central = -EARTH_GM_M3_S2 / (radius2 * Math.sqrt(radius2));
  const oblate = (1.5 * J2 * EARTH_SEMI_MAJOR_AXIS_M ** 2) / radius2;
  const equatorial = central * (1 + oblate * (1 - (5 * r[2] * r[2]) / radius2));
  return [equatorial * r[0], equatorial * r[1], (equatorial + 2 * central * oblate) * r[2]];
}
