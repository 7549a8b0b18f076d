import { type Bytes, type Doubles, type Int, type Ints, scratch, toInt } from "../base/portable.ts";
import { GUIDED_POINTS, guidedPositions } from "./guided-orbit.ts";
import { usableInterval } from "./interval-index.ts";
import { toPolynomial } from "./polynomial.ts";

export const POINTS = 10;
/** A plain polynomial needs this many nodes beyond each end of its interval. */
const PLAIN_MARGIN = 2;
/** Two days' arcs differ by centimetres at midnight. More than this is a manoeuvre or a bad orbit. */
const MAX_MIDNIGHT_JUMP_M = 1.0;

const samplesS = scratch(POINTS);
const samplesM = scratch(3 * POINTS);
const fromMiddleS = scratch(POINTS);
const guideS = scratch(GUIDED_POINTS);
const guideM = scratch(3 * GUIDED_POINTS);

/** The first of `points` nodes around interval `i`, as near its middle as the arc allows. */
function windowStart(i: Int, points: Int, start: Int, end: Int): Int {
  return toInt(Math.max(start, Math.min(i + 1 - (points >> 1), end + 1 - points)));
}

/** One polynomial per interval between the nodes, made when first needed. */
export class PolynomialOrbit {
  constructor(
    public readonly nodesS: Doubles,
    public readonly positionM: Doubles,
    /** The next day's first position, which must confirm an interval beyond the last position; or empty. */
    public readonly midnightM: Doubles,
    /** Per interval: whether it is usable, and the first and last node of the unbroken arc that it belongs to. */
    public readonly usable: Bytes,
    public readonly arcStart: Ints,
    public readonly arcEnd: Ints,
    public alwaysGuided: boolean,
    /** Per interval: 0 until it has its coefficients, per axis in powers of the seconds since its start. */
    private readonly fitted: Bytes,
    private readonly coefficients: Doubles,
  ) {}

  /** Earth-fixed position and velocity. False in gaps, at manoeuvres, and more than 1 s outside the data. */
  stateAt(secondOfDay: number, out: Doubles): boolean {
    let i = usableInterval(this.nodesS, this.usable, secondOfDay);
    while (i >= 0 && !this.fitted[i]) {
      this.fitPolynomial(i);
      i = usableInterval(this.nodesS, this.usable, secondOfDay);
    }
    if (i < 0) return false;
    const coefficients = this.coefficients;
    const t = secondOfDay - this.nodesS[i];
    for (let axis = 0; axis < 3; axis++) {
      const offset = (3 * i + axis) * POINTS;
      let value = 0.0;
      let rate = 0.0;
      for (let k = POINTS - 1; k >= 0; k--) {
        rate = rate * t + value;
        value = value * t + coefficients[offset + k];
      }
      out[axis] = value;
      out[axis + 3] = rate;
    }
    return true;
  }

  private fitPolynomial(i: Int): void {
    const nodesS = this.nodesS;
    const start = this.arcStart[i];
    const end = this.arcEnd[i];
    if (this.alwaysGuided || i - start < PLAIN_MARGIN || end - i - 1 < PLAIN_MARGIN || end - start + 1 < POINTS) {
      const first = windowStart(i, GUIDED_POINTS, start, end);
      const middleS = nodesS[first + (GUIDED_POINTS >> 1)];
      this.gather(first, middleS, guideS, guideM);
      for (let k = 0; k < POINTS; k++) {
        // At the extrema of a Chebyshev polynomial.
        samplesS[k] = ((1 - Math.cos((Math.PI * k) / (POINTS - 1))) / 2) * (nodesS[i + 1] - nodesS[i]);
        fromMiddleS[k] = samplesS[k] + nodesS[i] - middleS;
      }
      guidedPositions(guideS, guideM, fromMiddleS, samplesM);
    } else this.gather(windowStart(i, POINTS, start, end), nodesS[i], samplesS, samplesM);

    if (i === end && this.midnightM.length > 0 && !(this.midnightJumpM() <= MAX_MIDNIGHT_JUMP_M)) this.usable[i] = 0;
    for (let axis = 0; axis < 3; axis++) toPolynomial(samplesS, POINTS, samplesM, axis * POINTS);
    for (let k = 0; k < 3 * POINTS; k++) this.coefficients[3 * i * POINTS + k] = samplesM[k];
    this.fitted[i] = 1;
  }

  private midnightJumpM(): number {
    const x = samplesM[POINTS - 1] - this.midnightM[0];
    const y = samplesM[2 * POINTS - 1] - this.midnightM[1];
    const z = samplesM[3 * POINTS - 1] - this.midnightM[2];
    return Math.sqrt(x * x + y * y + z * z);
  }

  /** Copies as many nodes as `timesS` holds: their times from `originS`, and all x, all y, all z. */
  private gather(first: Int, originS: number, timesS: Doubles, positionsM: Doubles): void {
    for (let k = 0; k < timesS.length; k++) {
      timesS[k] = this.nodesS[first + k] - originS;
      for (let axis = 0; axis < 3; axis++)
        positionsM[axis * timesS.length + k] = this.positionM[3 * (first + k) + axis];
    }
  }
}
