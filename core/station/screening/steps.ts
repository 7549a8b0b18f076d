import { median } from "../../base/statistics.ts";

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
   * changes around it, so the limit rises by itself under an active ionosphere or multipath. A spike is no step.
   * A change beyond `ceilingM` stands out from anything.
   */
  stepM(at: number, floorM: number, ceilingM = Number.POSITIVE_INFINITY): number {
    if (this.broken[at] || Math.abs(this.valueM[at] - this.valueM[at - 1]) < 0.6 * floorM) return 0;
    return this.judge(at, floorM, ceilingM);
  }

  private judge(at: number, floorM: number, ceilingM: number): number {
    const { valueM, timeS, broken } = this;
    const rates: number[] = [];
    for (let i = Math.max(1, at - NEIGHBOURS); i < Math.min(this.count, at + NEIGHBOURS + 1); i++) {
      if (i !== at && !broken[i]) rates.push((valueM[i] - valueM[i - 1]) / (timeS[i] - timeS[i - 1]));
    }
    let rate = 0;
    let limitM = 3 * floorM;
    if (rates.length >= 3) {
      rate = median(rates);
      const deviations = rates.map((value) => Math.abs(value - rate)).sort((a, b) => b - a);
      // The second largest ignores one other step nearby; the median keeps a cluster of steps from hiding each other.
      const scatter = Math.min(2.5 * deviations[1], 12 * deviations[deviations.length >> 1]);
      limitM = Math.min(ceilingM, Math.max(floorM, scatter * (timeS[at] - timeS[at - 1])));
    }
    const excessM = (i: number) => valueM[i] - valueM[i - 1] - rate * (timeS[i] - timeS[i - 1]);
    const stepM = excessM(at);
    if (Math.abs(stepM) < limitM) return 0;
    const undoneBy = (i: number) =>
      i < this.count && !broken[i] && Math.abs(stepM + excessM(i)) < Math.min(limitM, 0.5 * Math.abs(stepM));
    return undoneBy(at - 1) || undoneBy(at + 1) ? 0 : Math.abs(stepM);
  }
}
