// A symmetric positive definite matrix, stored by rows from each row's first non-zero column (a skyline). Cholesky's
// factor fills nothing outside that profile, so when unknowns are ordered by the time of their last observation, each
// is eliminated as it ends and only those alive together ever meet.
// Rows come in groups of four that share their last column and their first, which is even, and meet two others at a time.
import { Doubles, Ints } from "../../../base/assembly/portable";

/** A multiple of four. */
declare const rowCount: i32;
/** Entry (row, column) is `entries[rowOffset[row] + column]`, from `firstColumn[row]` to the diagonal. */
export declare const entries: Doubles;
export declare const rowOffset: Ints;
export declare const firstColumn: Ints;
/** Right-hand sides of `rowCount` values each, in groups of four. */
export declare const vectors: Doubles;

const products = changetype<Doubles>(memory.data(64, 16));

function storeSums(out: Doubles, first: v128, second: v128): void {
  const sums = f64x2.add(f64x2.shuffle(first, second, 0, 2), f64x2.shuffle(first, second, 1, 3));
  v128.store(changetype<usize>(out), sums);
}

/**
 * The dot products of four rows that lie `stride` values apart, over an even `count` of values: the four with `first`,
 * then the four with `second`.
 */
export function multiplyFourByTwo(
  rows: Doubles,
  stride: i32,
  first: Doubles,
  second: Doubles,
  count: i32,
  out: Doubles,
): void {
  const step = (stride as usize) << 3;
  let a0 = f64x2.splat(0);
  let a1 = a0;
  let a2 = a0;
  let a3 = a0;
  let b0 = a0;
  let b1 = a0;
  let b2 = a0;
  let b3 = a0;
  for (let k = 0; k < count; k += 2) {
    const at = changetype<usize>(rows.from(k));
    const a = v128.load(changetype<usize>(first.from(k)));
    const b = v128.load(changetype<usize>(second.from(k)));
    let own = v128.load(at);
    a0 = f64x2.add(a0, f64x2.mul(own, a));
    b0 = f64x2.add(b0, f64x2.mul(own, b));
    own = v128.load(at + step);
    a1 = f64x2.add(a1, f64x2.mul(own, a));
    b1 = f64x2.add(b1, f64x2.mul(own, b));
    own = v128.load(at + 2 * step);
    a2 = f64x2.add(a2, f64x2.mul(own, a));
    b2 = f64x2.add(b2, f64x2.mul(own, b));
    own = v128.load(at + 3 * step);
    a3 = f64x2.add(a3, f64x2.mul(own, a));
    b3 = f64x2.add(b3, f64x2.mul(own, b));
  }
  storeSums(out, a0, a1);
  storeSums(out.from(2), a2, a3);
  storeSums(out.from(4), b0, b1);
  storeSums(out.from(6), b2, b3);
}

/** Takes from columns `row` and `row + 1` of four rows, which are zero before `start`, what earlier columns explain. */
function reducePair(rows: Doubles, stride: i32, start: i32, row: i32): void {
  const from = max(start, firstColumn[row]);
  const first = entries.from(rowOffset[row] + from);
  multiplyFourByTwo(rows.from(from), stride, first, entries.from(rowOffset[row + 1] + from), row - from, products);
  for (let r = 0; r < 4; r++) {
    rows[r * stride + row] -= products[r];
    rows[r * stride + row + 1] -= products[4 + r];
  }
}

function substitute(rows: Doubles, stride: i32, start: i32, end: i32): void {
  for (let row = start; row < end; row += 2) {
    reducePair(rows, stride, start, row);
    const perFirst = 1 / entries[rowOffset[row] + row];
    const between = entries[rowOffset[row + 1] + row];
    const perSecond = 1 / entries[rowOffset[row + 1] + row + 1];
    for (let r = 0; r < 4; r++) {
      const pair = rows.from(r * stride + row);
      pair[0] *= perFirst;
      pair[1] = (pair[1] - between * pair[0]) * perSecond;
    }
  }
}

/** Replaces the matrix by its Cholesky factor L. Returns the row at which the rank runs out, or −1. */
export function factorProfile(): i32 {
  for (let first = 0; first < rowCount; first += 4) {
    const rows = entries.from(rowOffset[first]);
    const stride = rowOffset[first + 1] - rowOffset[first];
    substitute(rows, stride, firstColumn[first], first);
    for (let own = 0; own < 4; own++) {
      const row = first + own;
      if (own % 2 === 0) reducePair(rows, stride, firstColumn[first], row);
      else
        for (let r = own; r < 4; r++)
          rows[r * stride + row] -= rows[r * stride + row - 1] * rows[own * stride + row - 1];
      const pivot = rows[own * stride + row];
      if (!(pivot > 0)) return row;
      for (let r = own; r < 4; r++) rows[r * stride + row] /= sqrt(pivot);
    }
  }
  return -1;
}

/** Replaces each vector x by L⁻¹x. The covariance of two linear functions is the dot product of two such results. */
export function substituteForward(count: i32): void {
  for (let first = 0; first < count; first += 4) {
    const rows = vectors.from(first * rowCount);
    let start = rowCount;
    for (let r = 0; r < 4; r++) {
      for (let row = 0; row < start; row++) if (rows[r * rowCount + row] !== 0) start = row;
    }
    substitute(rows, rowCount, start & ~1, rowCount);
  }
}

/** Replaces the first vector x by L⁻ᵀx. After `substituteForward`, that turns a right-hand side into the solution. */
export function substituteBackward(): void {
  for (let row = rowCount - 1; row >= 0; row--) {
    const own = entries.from(rowOffset[row]);
    const value = vectors[row] / own[row];
    vectors[row] = value;
    for (let k = firstColumn[row]; k < row; k++) vectors[k] -= own[k] * value;
  }
}
