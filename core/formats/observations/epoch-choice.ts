import { SECONDS_PER_DAY } from "../../base/time.ts";
import type { ReadObservationOptions } from "./types.ts";

/** Receiver clocks run this far ahead or behind: a tag of 23:59:59.999 is the first of the next day. */
const TAG_TOLERANCE_S = 0.01;

/**
 * Chooses epochs while they stream past. An epoch stands for the nearest grid point if it lies within half of the
 * file's own spacing from it, so data at 15.188 s past the grid is kept, and the edge of a gap is not.
 */
export class EpochChoice {
  /** Of the epochs that `offer` took. */
  readonly offsetS: number[] = [];
  repeatedCount = 0;
  backwardCount = 0;
  otherDayCount = 0;
  private readonly spacingS: number[] = [];
  private previousS = Number.NaN;
  private stepS = Number.POSITIVE_INFINITY;
  private isPreviousTaken = false;

  constructor(private readonly options: ReadObservationOptions) {}

  /** Whether the epoch may be needed. The few that a later one beats are dropped by `targets`. */
  offer(offsetS: number): boolean {
    const stepS = offsetS - this.previousS;
    if (stepS === 0) this.repeatedCount++;
    else if (stepS < 0) this.backwardCount++;
    if (stepS) this.stepS = Math.abs(stepS);
    const last = this.spacingS.length - 1;
    if (this.isPreviousTaken) this.spacingS[last] = Math.min(this.spacingS[last], this.stepS);
    this.previousS = offsetS;
    const isOfDay =
      this.options.day === undefined || (offsetS >= -TAG_TOLERANCE_S && offsetS < SECONDS_PER_DAY - TAG_TOLERANCE_S);
    if (!isOfDay) this.otherDayCount++;
    this.isPreviousTaken = isOfDay && this.isNear(offsetS, this.stepS);
    if (this.isPreviousTaken) {
      this.offsetS.push(offsetS);
      this.spacingS.push(this.stepS);
    }
    return this.isPreviousTaken;
  }

  /** Per epoch taken, its rank among those that stay, or −1. */
  targets(): Int32Array {
    const { offsetS } = this;
    if (!this.options.intervalS) return Int32Array.from(offsetS.keys());
    const best = new Map<number, number>();
    offsetS.forEach((timeS, index) => {
      const pointS = this.gridPointS(timeS);
      const isNearer = Math.abs(timeS - pointS) < Math.abs((best.get(pointS) ?? Number.POSITIVE_INFINITY) - pointS);
      if (isNearer && this.isNear(timeS, this.spacingS[index])) best.set(pointS, timeS);
    });
    let rank = 0;
    return Int32Array.from(offsetS, (timeS) => (best.get(this.gridPointS(timeS)) === timeS ? rank++ : -1));
  }

  /** Tags half-way between two points all go to the earlier one, whatever their jitter. */
  private gridPointS(offsetS: number): number {
    const { intervalS } = this.options;
    return intervalS ? Math.floor(offsetS / intervalS + 0.499) * intervalS : offsetS;
  }

  private isNear(offsetS: number, spacingS: number): boolean {
    return Math.abs(offsetS - this.gridPointS(offsetS)) <= 0.502 * spacingS;
  }
}
