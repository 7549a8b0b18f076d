import type { SatelliteId } from "../base/signals.ts";
import { type Day, dayStartS } from "../base/time.ts";
import type { Sp3, Sp3Satellite } from "../formats/sp3.ts";
import { usableInterval } from "./interval-index.ts";
import { toPolynomial } from "./polynomial.ts";

export interface OrbitTrack {
  /** Earth-fixed position and velocity. False in gaps, at manoeuvres, and more than 1 s outside the data. */
  stateAt(secondOfDay: number, out: Float64Array): boolean;
}

const POINTS = 10;
const SP3_MANOEUVRE = 1;

/** `files[0]` is the day's own. */
export function createOrbitTracks(files: Sp3[], day: Day): Map<SatelliteId, OrbitTrack> {
  return new Map(files[0].satellites.map((s) => [s.satellite, new PolynomialOrbit(files[0], s, day)]));
}

class PolynomialOrbit implements OrbitTrack {
  private readonly nodesS: Float64Array;
  private readonly usable: Uint8Array;
  private readonly first: Int32Array;
  private readonly ready: Uint8Array;
  private readonly coefficients: Float64Array;

  constructor(
    file: Sp3,
    private readonly satellite: Sp3Satellite,
    day: Day,
  ) {
    const count = file.timeS.length;
    this.nodesS = file.timeS.map((timeS) => timeS - dayStartS(day));
    this.usable = new Uint8Array(count);
    this.ready = new Uint8Array(count);
    this.first = new Int32Array(count);
    this.coefficients = new Float64Array(3 * POINTS * count);
    const joined = (i: number) =>
      !Number.isNaN(satellite.positionM[3 * i] + satellite.positionM[3 * i + 3]) &&
      !(satellite.flags[i + 1] & SP3_MANOEUVRE) &&
      this.nodesS[i + 1] - this.nodesS[i] < 1.5 * file.intervalS;
    for (let start = 0, end = 0; start < count; start = ++end) {
      while (end < count - 1 && joined(end)) end++;
      for (let i = start; i < end && end - start + 1 >= POINTS; i++) {
        this.usable[i] = 1;
        this.first[i] = Math.max(start, Math.min(i + 1 - POINTS / 2, end + 1 - POINTS));
      }
    }
  }

  stateAt(secondOfDay: number, out: Float64Array): boolean {
    const i = usableInterval(this.nodesS, this.usable, secondOfDay);
    if (i < 0) return false;
    if (!this.ready[i]) this.fit(i);
    const t = secondOfDay - this.nodesS[i];
    for (let axis = 0; axis < 3; axis++) {
      let value = 0;
      let rate = 0;
      for (let k = POINTS - 1; k >= 0; k--) {
        rate = rate * t + value;
        value = value * t + this.coefficients[(3 * i + axis) * POINTS + k];
      }
      out[axis] = value;
      out[axis + 3] = rate;
    }
    return true;
  }

  private fit(i: number): void {
    const first = this.first[i];
    const nodes = this.nodesS.slice(first, first + POINTS).map((nodeS) => nodeS - this.nodesS[i]);
    for (let axis = 0; axis < 3; axis++) {
      const offset = (3 * i + axis) * POINTS;
      for (let k = 0; k < POINTS; k++) this.coefficients[offset + k] = this.satellite.positionM[3 * (first + k) + axis];
      toPolynomial(nodes, POINTS, this.coefficients, offset);
    }
    this.ready[i] = 1;
  }
}
