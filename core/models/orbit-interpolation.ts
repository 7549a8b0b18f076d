import type { SatelliteId } from "../base/signals.ts";
import { type Day, dayStartS, SECONDS_PER_DAY } from "../base/time.ts";
import { norm, subtract, type Vec3 } from "../base/vector.ts";
import type { Sp3, Sp3Satellite } from "../formats/sp3.ts";
import { guidedPositions } from "./guided-orbit.ts";
import { usableInterval } from "./interval-index.ts";
import { toPolynomial } from "./polynomial.ts";

export interface OrbitTrack {
  /** Earth-fixed position and velocity. False in gaps, at manoeuvres, and more than 1 s outside the data. */
  stateAt(secondOfDay: number, out: Float64Array): boolean;
}

const POINTS = 10;
const GUIDED_POINTS = 6;
/** A plain polynomial needs this many nodes beyond each end of its interval. */
const PLAIN_MARGIN = 2;
/** Where a guided interval is sampled for its polynomial: the extrema of a Chebyshev polynomial. */
const SAMPLE_FRACTIONS = Array.from({ length: POINTS }, (_, k) => (1 - Math.cos((Math.PI * k) / (POINTS - 1))) / 2);
/** Two days' arcs differ by centimetres at midnight. More than this is a manoeuvre or a bad orbit. */
const MAX_MIDNIGHT_JUMP_M = 1;
const MAX_CONTINUATION_S = 900;
const SP3_MANOEUVRE = 1;

/**
 * Interpolators of the day's own arcs, `files[0]`. The clocks belong to those arcs, and a polynomial across the jump to
 * another day's would be decimetres off. So a neighbour only serves as a check: a file that stops one step short of
 * 24:00 is continued to there if the next day's first position confirms the result.
 */
export function createOrbitTracks(files: Sp3[], day: Day): Map<SatelliteId, OrbitTrack> {
  const [own, ...neighbours] = files;
  const nodesS = own.timeS.map((timeS) => timeS - dayStartS(day));
  const shortfallS = SECONDS_PER_DAY - nodesS[nodesS.length - 1];
  const canContinue = shortfallS > 0 && shortfallS <= Math.min(own.intervalS + 1, MAX_CONTINUATION_S);
  const next = canContinue ? neighbours.find((file) => file.timeS.includes(dayStartS(day + 1))) : undefined;
  const continuedS = Float64Array.from([...nodesS, SECONDS_PER_DAY]);

  const tracks = new Map<SatelliteId, OrbitTrack>();
  for (const satellite of own.satellites) {
    if (satellite.positionM.every(Number.isNaN)) continue;
    const twin = next?.satellites.find((other) => other.satellite === satellite.satellite);
    const midnightM = next && twin && positionOf(twin, next.timeS.indexOf(dayStartS(day + 1)));
    const track = new PolynomialOrbit(satellite, midnightM ? continuedS : nodesS, own.intervalS, midnightM);
    tracks.set(satellite.satellite, track);
  }
  return tracks;
}

const positionOf = ({ positionM }: Sp3Satellite, node: number): Vec3 => [
  positionM[3 * node],
  positionM[3 * node + 1],
  positionM[3 * node + 2],
];

/** One polynomial per interval, made when first needed. */
class PolynomialOrbit implements OrbitTrack {
  private readonly usable: Uint8Array;
  private readonly fitted: Uint8Array;
  /** Per interval, the first and last node of the unbroken arc that it belongs to. */
  private readonly arcStart: Int32Array;
  private readonly arcEnd: Int32Array;
  /** Per interval and axis, in powers of the seconds since the interval's start. */
  private readonly coefficients: Float64Array;
  private readonly alwaysGuided: boolean;

  constructor(
    private readonly satellite: Sp3Satellite,
    private readonly nodesS: Float64Array,
    stepS: number,
    private readonly midnightM?: Vec3,
  ) {
    const { positionM, flags } = satellite;
    const count = positionM.length / 3;
    this.usable = new Uint8Array(count);
    this.fitted = new Uint8Array(count);
    this.arcStart = new Int32Array(count);
    this.arcEnd = new Int32Array(count);
    this.coefficients = new Float64Array(3 * POINTS * count);
    this.alwaysGuided = stepS > 900 || (stepS > 300 && eccentricityOf(satellite) > 0.05);

    // The flag says that the manoeuvre came between its epoch and the one before.
    const isUnbroken = (i: number) =>
      !Number.isNaN(positionM[3 * i] + positionM[3 * i + 3]) &&
      !(flags[i + 1] & SP3_MANOEUVRE) &&
      nodesS[i + 1] - nodesS[i] < 1.5 * stepS;
    for (let start = 0, end = 0; start < count; start = ++end) {
      while (end < count - 1 && isUnbroken(end)) end++;
      if (end - start + 1 < GUIDED_POINTS) continue;
      this.usable.fill(1, start, midnightM && end === count - 1 ? count : end);
      this.arcStart.fill(start, start, end + 1);
      this.arcEnd.fill(end, start, end + 1);
    }
  }

  stateAt(secondOfDay: number, out: Float64Array): boolean {
    const i = usableInterval(this.nodesS, this.usable, secondOfDay);
    if (i < 0) return false;
    if (!this.fitted[i]) {
      this.fitPolynomial(i);
      return this.stateAt(secondOfDay, out);
    }
    const { coefficients } = this;
    const t = secondOfDay - this.nodesS[i];
    for (let axis = 0; axis < 3; axis++) {
      const offset = (3 * i + axis) * POINTS;
      let value = 0;
      let rate = 0;
      for (let k = POINTS - 1; k >= 0; k--) {
        rate = rate * t + value;
        value = value * t + coefficients[offset + k];
      }
      out[axis] = value;
      out[axis + 3] = rate;
    }
    return true;
  }

  private fitPolynomial(i: number): void {
    const { nodesS } = this;
    const start = this.arcStart[i];
    const end = this.arcEnd[i];
    const valuesM = this.coefficients.subarray(3 * i * POINTS, 3 * (i + 1) * POINTS);
    const isGuided = Math.min(i - start, end - i - 1) < PLAIN_MARGIN || end - start + 1 < POINTS || this.alwaysGuided;
    if (isGuided) {
      const first = windowStart(i, GUIDED_POINTS, start, end);
      const middleS = nodesS[first + GUIDED_POINTS / 2];
      this.gather(first, middleS, guideS, guideM);
      for (let k = 0; k < POINTS; k++) samplesS[k] = SAMPLE_FRACTIONS[k] * (nodesS[i + 1] - nodesS[i]);
      for (let k = 0; k < POINTS; k++) fromMiddleS[k] = samplesS[k] + nodesS[i] - middleS;
      guidedPositions(guideS, guideM, fromMiddleS, valuesM);
    } else this.gather(windowStart(i, POINTS, start, end), nodesS[i], samplesS, valuesM);

    if (i === end && this.midnightM) {
      const reachedM: Vec3 = [valuesM[POINTS - 1], valuesM[2 * POINTS - 1], valuesM[3 * POINTS - 1]];
      this.usable[i] = Number(norm(subtract(reachedM, this.midnightM)) <= MAX_MIDNIGHT_JUMP_M);
    }
    for (let axis = 0; axis < 3; axis++) toPolynomial(samplesS, POINTS, valuesM, axis * POINTS);
    this.fitted[i] = 1;
  }

  /** Copies as many nodes as `timesS` holds: their times from `originS`, and all x, all y, all z. */
  private gather(first: number, originS: number, timesS: Float64Array, positionsM: Float64Array): void {
    const { positionM } = this.satellite;
    for (let k = 0; k < timesS.length; k++) {
      timesS[k] = this.nodesS[first + k] - originS;
      for (let axis = 0; axis < 3; axis++) positionsM[axis * timesS.length + k] = positionM[3 * (first + k) + axis];
    }
  }
}

const samplesS = new Float64Array(POINTS);
const fromMiddleS = new Float64Array(POINTS);
const guideS = new Float64Array(GUIDED_POINTS);
const guideM = new Float64Array(3 * GUIDED_POINTS);

/** The first of `points` nodes around interval `i`, as near its middle as the arc allows. */
const windowStart = (i: number, points: number, start: number, end: number) =>
  Math.max(start, Math.min(i + 1 - points / 2, end + 1 - points));

function eccentricityOf(satellite: Sp3Satellite): number {
  let nearestM = Number.POSITIVE_INFINITY;
  let farthestM = 0;
  for (let node = 0; node < satellite.flags.length; node += 4) {
    const radiusM = norm(positionOf(satellite, node));
    if (radiusM < nearestM) nearestM = radiusM;
    if (radiusM > farthestM) farthestM = radiusM;
  }
  return (farthestM - nearestM) / (farthestM + nearestM);
}
