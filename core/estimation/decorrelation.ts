import { Conditioning } from "./conditioning.ts";
import { addGram, matrix } from "./dense.ts";

/** A swap must gain this much. Nearer 1 it costs many more swaps and fixes hardly more. */
const SWAP_GAIN = 0.9;
const MAX_PAIR_SWEEPS = 12;

function subtractRow(target: Float64Array, source: Float64Array, times: number, count: number): void {
  for (let k = 0; k < count; k++) target[k] -= times * source[k];
}

/**
 * Subtracts from each combination the multiple of another that lowers its variance. This finds wide lanes and the like
 * in O(n²), and so spares the lattice reduction from moving each of them up one swap at a time.
 */
function reducePairs(covariance: Float64Array, combinations: Float64Array[]): void {
  const size = combinations.length;
  for (let sweep = 0, changed = true; changed && sweep < MAX_PAIR_SWEEPS; sweep++) {
    changed = false;
    for (let i = 0; i < size; i++) {
      const row = covariance.subarray(i * size, (i + 1) * size);
      let [best, bestTimes, bestGain] = [-1, 0, (1 - SWAP_GAIN) * row[i]];
      for (let j = 0; j < size; j++) {
        const variance = covariance[j * size + j];
        if (j === i || 2 * Math.abs(row[j]) <= variance || variance < 1e-12) continue;
        const times = Math.round(row[j] / variance);
        const gain = times * (2 * row[j] - times * variance);
        if (gain > bestGain) [best, bestTimes, bestGain] = [j, times, gain];
      }
      if (best < 0) continue;
      changed = true;
      subtractRow(combinations[i], combinations[best], bestTimes, size);
      subtractRow(row, covariance.subarray(best * size), bestTimes, size);
      row[i] -= bestTimes * row[best];
      for (let j = 0; j < size; j++) covariance[j * size + i] = row[j];
    }
  }
}

/** The reduction of Lenstra, Lenstra and Lovász (1982) on the rows of a Cholesky factor, with Givens rotations. */
function reduceLattice(rows: Float64Array[], combinations: Float64Array[]): void {
  const size = rows.length;
  const shorten = (i: number, from: number, to: number) => {
    for (let j = from; j >= to; j--) {
      const times = Math.round(rows[i][j] / rows[j][j]);
      if (times === 0) continue;
      subtractRow(rows[i], rows[j], times, j + 1);
      subtractRow(combinations[i], combinations[j], times, size);
    }
  };
  for (let i = 1; i < size; ) {
    const [above, row] = [rows[i - 1], rows[i]];
    const remainder = row[i - 1] - Math.round(row[i - 1] / above[i - 1]) * above[i - 1];
    const swappedVariance = remainder ** 2 + row[i] ** 2;
    if (!(swappedVariance < SWAP_GAIN * above[i - 1] ** 2)) {
      i++;
      continue;
    }
    // Shortening the whole row keeps the coefficients small.
    if (remainder !== row[i - 1]) shorten(i, i - 1, 0);
    [rows[i - 1], rows[i]] = [row, above];
    [combinations[i - 1], combinations[i]] = [combinations[i], combinations[i - 1]];
    const length = Math.sqrt(row[i - 1] ** 2 + row[i] ** 2);
    const cos = row[i - 1] / length;
    const sin = row[i] / length;
    for (let k = i - 1; k < size; k++) {
      const other = rows[k];
      const left = other[i - 1];
      other[i - 1] = cos * left + sin * other[i];
      other[i] = sin * left - cos * other[i];
    }
    row[i] = 0;
    if (i > 1) i--;
  }
  for (let i = 1; i < size; i++) shorten(i, i - 1, 0);
}

/**
 * Integer combinations that span the same lattice and are as precise and uncorrelated as can be found quickly
 * (the Z-transformation of Teunissen, 1995), with their full covariance. Reads the lower triangle.
 */
export function decorrelate(covariance: Float64Array, size: number) {
  const work = new Float64Array(size * size);
  const mirror = (from: Float64Array) => {
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) work[j * size + i] = work[i * size + j] = from[i * size + j];
    }
  };
  mirror(covariance);
  const paired = Array.from({ length: size }, (_, i) => new Float64Array(size).fill(1, i, i + 1));
  reducePairs(work, paired);

  const sorted = new Conditioning(work, size);
  for (let i = 0; i < size; i++) sorted.take(sorted.mostPrecise());
  const rows = sorted.taken.map((i) => sorted.rows[i]);
  const combinations = sorted.taken.map((i) => paired[i]);
  reduceLattice(rows, combinations);

  const factor = new Float64Array(size * size);
  for (const [i, row] of rows.entries()) factor.set(row, i * size);
  addGram(matrix(work.fill(0), size), matrix(factor, size));
  mirror(work);
  return { combinations, covariance: work };
}
