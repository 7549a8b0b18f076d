import { select } from "../../base/statistics.ts";

const NEIGHBOURS = 7;

/** A series that should be smooth, apart from its known breaks. One instance is refilled for each satellite. */
export class SmoothSeries {
  count = 0;
  /** The caller's own index of each sample. */
  readonly source: Int32Array;
  private readonly valueM: Float64Array;
  private readonly timeS: Float64Array;
  private readonly broken: Uint8Array;

  constructor(capacity: number) {
    this.source = new Int32Array(capacity);
    this.valueM = new Float64Array(capacity);
    this.timeS = new Float64Array(capacity);
    this.broken = new Uint8Array(capacity);
  }

  /** `broken` says that the sample is not expected to continue the one before. */
  push(source: number, timeS: number, valueM: number, broken: boolean): void {
    const at = this.count++;
    this.source[at] = source;
    this.timeS[at] = timeS;
    this.valueM[at] = valueM;
    this.broken[at] = broken || at === 0 ? 1 : 0;
  }

  /**
   * The size of a lasting step just before sample `at`, or 0. A step must exceed `floorM` and stand out from the
   * changes around it, so the limit rises by itself under an active ionosphere or multipath, up to `ceilingM`.
   * A spike is no step.
   */
  stepM(at: number, floorM: number, ceilingM = Number.POSITIVE_INFINITY): number {
    if (this.broken[at] || Math.abs(this.valueM[at] - this.valueM[at - 1]) < 0.6 * floorM) return 0;
    const { rate, scatterM } = this.surroundings(at) ?? { rate: 0, scatterM: 3 * floorM };
    const limitM = Math.min(ceilingM, Math.max(floorM, scatterM));
    const stepM = this.excessM(at, rate);
    if (Math.abs(stepM) < limitM) return 0;
    const toleranceM = Math.min(limitM, 0.5 * Math.abs(stepM));
    for (const i of [at - 1, at + 1]) {
      if (i < this.count && !this.broken[i] && Math.abs(stepM + this.excessM(i, rate)) < toleranceM) return 0;
    }
    return Math.abs(stepM);
  }

  /** Whether the series is quiet enough around `at` to rule out a step of `floorM` there, and shows none. */
  continues(at: number, floorM: number): boolean {
    const around = this.broken[at] ? undefined : this.surroundings(at);
    return around !== undefined && around.scatterM < floorM && Math.abs(this.excessM(at, around.rate)) < floorM / 2;
  }

  private excessM(at: number, rate: number): number {
    return this.valueM[at] - this.valueM[at - 1] - rate * (this.timeS[at] - this.timeS[at - 1]);
  }

  /** The usual rate of change near `at`, and how far the change at `at` could stray from it without a step. */
  private surroundings(at: number): { rate: number; scatterM: number } | undefined {
    const { valueM, timeS, broken } = this;
    let count = 0;
    for (let i = Math.max(1, at - NEIGHBOURS); i < Math.min(this.count, at + NEIGHBOURS + 1); i++) {
      if (i !== at && !broken[i]) rates[count++] = (valueM[i] - valueM[i - 1]) / (timeS[i] - timeS[i - 1]);
    }
    if (count < 3) return undefined;
    const rate = select(rates, count, count >> 1);
    for (let i = 0; i < count; i++) rates[i] = Math.abs(rates[i] - rate);
    // The second largest ignores one other step nearby; the median keeps a cluster of steps from hiding each other.
    const scatter = Math.min(2.5 * select(rates, count, count - 2), 12 * select(rates, count, count >> 1));
    return { rate, scatterM: scatter * (timeS[at] - timeS[at - 1]) };
  }
}

const rates = new Float64Array(2 * NEIGHBOURS);
