import { EARTH_GM_M3_S2, EARTH_ROTATION_RAD_S, EARTH_SEMI_MAJOR_AXIS_M } from "../base/constants.ts";
import { type Doubles, scratch } from "../base/portable.ts";
import { polynomialValue, toPolynomial } from "./polynomial.ts";

/** 3/2 J₂ a² */
const OBLATENESS_M2 = 1.5 * 1.08263e-3 * EARTH_SEMI_MAJOR_AXIS_M * EARTH_SEMI_MAJOR_AXIS_M;
/** Keeps the integration error under 0.1 mm. */
const MAX_STEP_S = 90.0;
export const GUIDED_POINTS = 6;

const start = scratch(6);
const remainderM = scratch(3 * GUIDED_POINTS);
const position = scratch(3);
const velocity = scratch(3);
const first = scratch(3);
const second = scratch(3);
const third = scratch(3);

/**
 * Writes Earth-fixed positions at the ascending `timesS` to `outM`, from `GUIDED_POINTS` nodes. An orbit in the field of
 * an oblate Earth is integrated through the nodes, and only what remains, some metres, is interpolated. A polynomial of
 * low degree then does, which neither swings at the end of an arc nor misses the perigee of an eccentric orbit.
 *
 * Times count from the middle node. Positions are laid out as all x, all y, all z; `nodesM` is overwritten.
 */
export function guidedPositions(nodesS: Doubles, nodesM: Doubles, timesS: Doubles, outM: Doubles): void {
  const count = GUIDED_POINTS;
  rotate(nodesM, nodesS, 1);
  for (let axis = 0; axis < 3; axis++) {
    start[axis] = nodesM[axis * count + (count >> 1)];
    start[3 + axis] = 0;
  }

  // The slope of the remainder corrects the guide's velocity. The first guide is none at all.
  for (let pass = 0; pass < 3; pass++) {
    if (pass > 0) {
      for (let axis = 0; axis < 3; axis++) start[3 + axis] += remainderM[axis * count + 1];
      propagate(nodesS, remainderM);
    }
    for (let i = 0; i < 3 * count; i++) remainderM[i] = nodesM[i] - (pass > 0 ? remainderM[i] : 0);
    for (let axis = 0; axis < 3; axis++) toPolynomial(nodesS, count, remainderM, axis * count);
  }

  propagate(timesS, outM);
  for (let axis = 0; axis < 3; axis++) {
    for (let i = 0; i < timesS.length; i++)
      outM[axis * timesS.length + i] += polynomialValue(remainderM, timesS[i], axis * count, count);
  }
  rotate(outM, timesS, -1);
}

/** From Earth-fixed axes to those of time 0, or back. */
function rotate(positionsM: Doubles, timesS: Doubles, sense: number): void {
  for (let i = 0; i < timesS.length; i++) {
    const sin = Math.sin(sense * EARTH_ROTATION_RAD_S * timesS[i]);
    const cos = Math.cos(EARTH_ROTATION_RAD_S * timesS[i]);
    const x = positionsM[i];
    const y = positionsM[timesS.length + i];
    positionsM[i] = cos * x - sin * y;
    positionsM[timesS.length + i] = sin * x + cos * y;
  }
}

/** Outward from time 0 in both directions. */
function propagate(timesS: Doubles, outM: Doubles): void {
  const count = timesS.length;
  for (let direction = -1; direction <= 1; direction += 2) {
    for (let axis = 0; axis < 3; axis++) {
      position[axis] = start[axis];
      velocity[axis] = start[3 + axis];
      first[axis] = 0;
    }
    let nowS = 0.0;
    for (let i = direction > 0 ? 0 : count - 1; i >= 0 && i < count; i += direction) {
      if (timesS[i] * direction < 0) continue;
      const steps = Math.ceil(Math.abs(timesS[i] - nowS) / MAX_STEP_S);
      for (let step = 0; step < steps; step++) advance((timesS[i] - nowS) / steps);
      nowS = timesS[i];
      for (let axis = 0; axis < 3; axis++) outM[axis * count + i] = position[axis];
    }
  }
}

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
function gravityAhead(h: number, constantMS2: Doubles, out: Doubles): void {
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
