import { robustSigma } from "../base/statistics.ts";
import { Conditioning } from "./conditioning.ts";
import { decorrelate } from "./decorrelation.ts";

/** The sum of `coefficients` times the unknowns at `indices` is the integer `value`. */
interface FixedCombination {
  indices: Int32Array;
  coefficients: Int32Array;
  value: number;
}

/** In cycles. Real errors have heavier tails than a normal distribution, so its odds are trusted only inside these. */
const MAX_SIGMA = 0.15;
const MAX_FRACTION = 0.25;
/** A fraction beyond this many sigmas, plus a small unmodelled bias, belongs to something that is no integer. */
const OUTLIER_SIGMAS = 4;
const TOLERATED_BIAS = 0.05;
/** The scatter of fractions is judged from this many trials on either side, in order of precision. */
const NEIGHBOURS = 15;

interface Trial {
  index: number;
  sigma: number;
  fraction: number;
}

/** The probability that another integer than the nearest is the true one (Dong and Bock, 1989, appendix A). */
function riskOf(fraction: number, sigma: number): number {
  const odds = (side: number) => Math.exp(-(1 + 2 * side * fraction) / (2 * sigma ** 2));
  return 1 - 1 / (1 + odds(1) + odds(-1));
}

/** Rounds the most precise combination given those before it, over and over, and passes over those that `accept` refuses. */
function bootstrap(floats: Float64Array, covariance: Float64Array, accept: (trial: Trial) => boolean) {
  const conditioning = new Conditioning(covariance, floats.length);
  const values = floats.slice();
  const passedOver = new Uint8Array(floats.length);
  const fixed = new Map<number, number>();
  for (let index = conditioning.mostPrecise(); index >= 0; index = conditioning.mostPrecise(passedOver)) {
    const sigma = Math.sqrt(Math.max(conditioning.variances[index], 1e-12));
    if (!(sigma <= MAX_SIGMA)) break;
    const nearest = Math.round(values[index]) + 0;
    const fraction = values[index] - nearest;
    if (!accept({ index, sigma, fraction })) {
      passedOver[index] = 1;
      continue;
    }
    conditioning.take(index);
    const step = fixed.size;
    const innovation = fraction / conditioning.rows[index][step];
    for (let i = 0; i < values.length; i++) values[i] -= conditioning.rows[i][step] * innovation;
    fixed.set(index, nearest);
  }
  return fixed;
}

/**
 * How far the fractions really scatter, as a multiple of each combination's sigma and never below 1. It is judged among
 * combinations of like precision, because a covariance is seldom wrong by one factor: code multipath spoils wide lanes
 * and leaves narrow lanes alone. Values that are no integers at all scatter by 0.37 cycles, and so none is fixed.
 */
function observedScales(floats: Float64Array, covariance: Float64Array): Float64Array {
  const trials: Trial[] = [];
  bootstrap(floats, covariance, (trial) => {
    trials.push(trial);
    return Math.abs(trial.fraction) <= MAX_FRACTION;
  });
  trials.sort((a, b) => a.sigma - b.sigma);
  const scales = new Float64Array(floats.length).fill(Number.NaN);
  let scale = 1;
  for (const [rank, { index, sigma }] of trials.entries()) {
    const first = Math.max(0, Math.min(rank - NEIGHBOURS, trials.length - 2 * NEIGHBOURS - 1));
    const near = trials.slice(first, first + 2 * NEIGHBOURS + 1);
    // A bias shows alike in the fractions of precise and less precise neighbours, and noise in proportion to their sigma.
    const relative = robustSigma(near.map((other) => other.fraction / other.sigma));
    const absolute = robustSigma(near.map((other) => other.fraction));
    const observed = Math.max(relative, relative > 2 ? absolute / sigma : 0);
    // An excess that few trials show may well be larger.
    scale = 1 + Math.max(0, observed - 1) * (1 + 2 / near.length);
    scales[index] = scale;
  }
  return scales.map((value) => (Number.isNaN(value) ? scale : value));
}

/**
 * Fixes as many independent integer combinations of `floats` as is safe, by partial integer bootstrapping
 * (Teunissen, 1998) after decorrelation. `successRate`, at least `minSuccess`, is the probability that all are right,
 * from the actual fractions and from the covariance scaled up to their scatter.
 */
export function fixIntegers(
  floats: Float64Array,
  covariance: Float64Array,
  { minSuccess = 0.999 }: { minSuccess?: number } = {},
): { combinations: FixedCombination[]; successRate: number } {
  if (!floats.every(Number.isFinite) || !covariance.every(Number.isFinite)) return { combinations: [], successRate: 1 };
  const reduced = decorrelate(covariance, floats.length);
  // Whole cycles are set aside, since ambiguities of 1e8 cycles times large coefficients would lose their fractions.
  const whole = floats.map(Math.round);
  const fractions = floats.map((value, i) => value - whole[i]);
  const combine = (row: Float64Array, values: Float64Array) =>
    row.reduce((sum, times, i) => sum + times * values[i], 0);
  const combined = Float64Array.from(reduced.combinations, (row) => combine(row, fractions));

  const scales = observedScales(combined, reduced.covariance);
  let successRate = 1;
  const fixed = bootstrap(combined, reduced.covariance, (trial) => {
    const sigma = trial.sigma * scales[trial.index];
    const limit = Math.min(MAX_FRACTION, OUTLIER_SIGMAS * sigma + TOLERATED_BIAS);
    const risk = riskOf(trial.fraction, sigma);
    // No single fix may use up more than a tenth of the risk that is left.
    if (sigma > MAX_SIGMA || Math.abs(trial.fraction) > limit || risk > (successRate - minSuccess) / 10) return false;
    successRate *= 1 - risk;
    return true;
  });

  const combinations = [...fixed].map(([index, value]) => {
    const row = reduced.combinations[index];
    const indices = Int32Array.from(row.keys()).filter((i) => row[i] !== 0);
    return { indices, coefficients: indices.map((i) => row[i]), value: value + combine(row, whole) };
  });
  return { combinations, successRate };
}
