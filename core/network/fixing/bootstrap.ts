import type { FloatArc } from "./floats.ts";
import { type Integers, type Lanes, minus, sharedFraction } from "./lanes.ts";

/** An arc, with its satellite's phase bias as other stations see it. */
export interface Candidate {
  /** Index into the station's arcs. */
  index: number;
  arc: FloatArc;
  bias: Lanes;
  /** Of the arc's lanes minus that bias, apart from the arc's own share in the station's covariance. */
  rangeVarianceM2: number;
  wideVarianceM2: number;
}

export const MIN_SUCCESS = 0.999;
/** The residual of an accepted pair of integers: its chi-square, and its size in cycles. */
const MAX_CHI_SQUARE = 16;
const MAX_NARROW_CYCLES = 0.3;
const MAX_WIDE_CYCLES = 0.65;
/** A difference that is less precise than this is not put to the test. */
const MAX_NARROW_SIGMA_CYCLES = 0.22;
const SEEDS = 3;

/** The ranges of a station's arcs, followed by one receiver bias, with their covariance. */
export class Ranges {
  constructor(
    readonly valuesM: Float64Array,
    readonly covarianceM2: Float64Array,
  ) {}

  static of(arcs: readonly FloatArc[], covarianceM2: Float64Array): Ranges {
    const n = arcs.length;
    const wider = new Float64Array((n + 1) * (n + 1));
    for (let i = 0; i < n; i++) wider.set(covarianceM2.subarray(i * n, (i + 1) * n), i * (n + 1));
    return new Ranges(Float64Array.from([...arcs.map(({ rangeM }) => rangeM), 0]), wider);
  }

  /** A copy in which the bias is the arc's range less `offsetM`. */
  seeded(index: number, offsetM: number, varianceM2: number): Ranges {
    const [values, covariance] = [this.valuesM.slice(), this.covarianceM2.slice()];
    const [n, bias] = [values.length, values.length - 1];
    values[bias] = values[index] - offsetM;
    for (let i = 0; i < bias; i++) covariance[bias * n + i] = covariance[i * n + bias] = covariance[index * n + i];
    covariance[bias * n + bias] = covariance[index * n + index] + varianceM2;
    return new Ranges(values, covariance);
  }

  get biasM(): number {
    return this.valuesM[this.valuesM.length - 1];
  }

  /** Of an arc's range minus the bias. */
  varianceM2(index: number): number {
    const [n, bias, covariance] = [this.valuesM.length, this.valuesM.length - 1, this.covarianceM2];
    return covariance[index * n + index] - 2 * covariance[index * n + bias] + covariance[bias * n + bias];
  }

  /** Conditions on the arc's range minus the bias being `excessM` less than it is now. */
  condition(index: number, excessM: number, totalVarianceM2: number): void {
    const { valuesM, covarianceM2 } = this;
    const n = valuesM.length;
    const column = valuesM.map((_, i) => covarianceM2[index * n + i] - covarianceM2[(n - 1) * n + i]);
    for (let i = 0; i < n; i++) {
      const gain = column[i] / totalVarianceM2;
      valuesM[i] -= gain * excessM;
      for (let j = 0; j < n; j++) covarianceM2[i * n + j] -= gain * column[j];
    }
  }
}

export interface GroupSolution {
  ranges: Ranges;
  /** The receiver's. */
  bias: Lanes;
  integers: Map<Candidate, Integers>;
  /** How many were precise enough to be tested, and failed. */
  failed: number;
  minSuccess: number;
}

/**
 * Integer bootstrapping (Teunissen 1998) on the arcs that share one receiver bias. One arc defines that bias, which
 * makes the others double differences. The most precise goes next, and conditions the rest if it passes its tests.
 * A few arcs are tried as the first, in case one of them is bad.
 */
export function bootstrap(ranges: Ranges, candidates: readonly Candidate[]): GroupSolution {
  const { pair } = candidates[0].arc;
  const wideOf = ({ arc, bias, wideVarianceM2 }: Candidate) => ({
    cycles: (arc.wideM - bias.wideM) / pair.wideLaneM,
    variance: wideVarianceM2 / pair.wideLaneM ** 2,
  });
  const wideBiasM = sharedFraction(candidates.map(wideOf)).cycles * pair.wideLaneM;
  const lanesOf = ({ index, arc, bias }: Candidate, state: Ranges, biasM: number) =>
    minus({ rangeM: state.valuesM[index] - biasM, wideM: arc.wideM - wideBiasM }, bias);

  const attempt = (seed: Candidate): GroupSolution => {
    const lanes = lanesOf(seed, ranges, 0);
    const integers = new Map([[seed, pair.round(lanes)]]);
    const biasM = pair.less(lanes, pair.round(lanes)).rangeM;
    const state = ranges.seeded(seed.index, ranges.valuesM[seed.index] - biasM, seed.rangeVarianceM2);
    const varianceOf = (candidate: Candidate) => state.varianceM2(candidate.index) + candidate.rangeVarianceM2;
    let [minSuccess, failed] = [1, 0];
    for (let before = 0; before < integers.size; ) {
      [before, failed] = [integers.size, 0];
      const open = new Set(candidates.filter((candidate) => !integers.has(candidate)));
      while (open.size > 0) {
        let [next, varianceM2] = [seed, Number.POSITIVE_INFINITY];
        for (const candidate of open)
          if (varianceOf(candidate) < varianceM2) [next, varianceM2] = [candidate, varianceOf(candidate)];
        if (!(varianceM2 <= (MAX_NARROW_SIGMA_CYCLES * pair.narrowLaneM) ** 2)) break;
        open.delete(next);
        const best = search(next, lanesOf(next, state, state.biasM), varianceM2);
        if (!best.fits) failed++;
        if (!best.fits || best.success < MIN_SUCCESS) continue;
        state.condition(next.index, best.rangeM, varianceM2);
        integers.set(next, best.integers);
        minSuccess = Math.min(minSuccess, best.success);
      }
    }
    let [sum, weight] = [0, 0];
    for (const [candidate, whole] of integers) {
      sum += pair.less(minus(candidate.arc, candidate.bias), whole).wideM / candidate.wideVarianceM2;
      weight += 1 / candidate.wideVarianceM2;
    }
    return { ranges: state, bias: { rangeM: state.biasM, wideM: sum / weight }, integers, failed, minSuccess };
  };

  const n = ranges.valuesM.length;
  const doubt = (candidate: Candidate) => {
    const offM = pair.less(lanesOf(candidate, ranges, 0), pair.round(lanesOf(candidate, ranges, 0))).wideM;
    const rangeM2 = ranges.covarianceM2[candidate.index * (n + 1)] + candidate.rangeVarianceM2;
    return rangeM2 / pair.narrowLaneM ** 2 + (0.1 * (candidate.wideVarianceM2 + offM ** 2)) / pair.wideLaneM ** 2;
  };
  let best: GroupSolution | undefined;
  for (const seed of [...candidates].sort((a, b) => doubt(a) - doubt(b)).slice(0, SEEDS)) {
    const solution = attempt(seed);
    if (!best || solution.integers.size > best.integers.size) best = solution;
    if (best.integers.size >= 0.95 * candidates.length) break;
  }
  return best as GroupSolution;
}

/** Integer least squares on an arc's two main phases, with the probability that its result is right. */
function search({ arc: { pair }, wideVarianceM2 }: Candidate, lanes: Lanes, rangeVarianceM2: number) {
  const options: (Lanes & { integers: Integers; chiSquare: number })[] = [];
  const nearest = Math.round(lanes.wideM / pair.wideLaneM);
  for (let wide = nearest - 2; wide <= nearest + 2; wide++) {
    const below = Math.floor((lanes.rangeM - wide * pair.rangePerWideM) / pair.narrowLaneM);
    for (const first of [below, below + 1]) {
      const { rangeM, wideM } = pair.less(lanes, { first, wide });
      options.push({
        rangeM,
        wideM,
        integers: { first, wide },
        chiSquare: rangeM ** 2 / rangeVarianceM2 + wideM ** 2 / wideVarianceM2,
      });
    }
  }
  const best = options.reduce((a, b) => (b.chiSquare < a.chiSquare ? b : a));
  return {
    ...best,
    success: 1 / options.reduce((sum, { chiSquare }) => sum + Math.exp((best.chiSquare - chiSquare) / 2), 0),
    fits:
      best.chiSquare <= MAX_CHI_SQUARE &&
      Math.abs(best.rangeM) <= MAX_NARROW_CYCLES * pair.narrowLaneM &&
      Math.abs(best.wideM) <= MAX_WIDE_CYCLES * pair.wideLaneM,
  };
}
