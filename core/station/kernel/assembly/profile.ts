// A symmetric positive definite matrix, stored by rows from each row's first non-zero column (a skyline). Cholesky's
// factor fills nothing outside that profile, so when unknowns are ordered by the time of their last observation, each
// is eliminated as it ends and only those alive together ever meet.
// Rows come in groups of four that share their first and last column, so that one pass over a row serves four others.
import { Doubles, Ints } from "./columns";

/** A multiple of four. */
declare const rowCount: i32;
/** Entry (row, column) is `entries[rowOffset[row] + column]`, from `firstColumn[row]` to the diagonal. */
export declare const entries: Doubles;
export declare const rowOffset: Ints;
export declare const firstColumn: Ints;
/** Right-hand sides of `rowCount` values each, in groups of four. */
export declare const vectors: Doubles;

export const products = changetype<Doubles>(memory.data(32, 16));

/** Writes to `products` the dot products of `other` with four rows that lie `stride` values apart. */
export function multiplyFour(rows: Doubles, stride: i32, other: Doubles, count: i32): void {
  const step = (stride as usize) << 3;
  let a = changetype<usize>(rows);
  let b = changetype<usize>(other);
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  for (const end = b + (((count >> 1) as usize) << 4); b < end; a += 16, b += 16) {
    const pair = v128.load(b);
    sum0 = f64x2.add(sum0, f64x2.mul(pair, v128.load(a)));
    sum1 = f64x2.add(sum1, f64x2.mul(pair, v128.load(a + step)));
    sum2 = f64x2.add(sum2, f64x2.mul(pair, v128.load(a + 2 * step)));
    sum3 = f64x2.add(sum3, f64x2.mul(pair, v128.load(a + 3 * step)));
  }
  products[0] = f64x2.extract_lane(sum0, 0) + f64x2.extract_lane(sum0, 1);
  products[1] = f64x2.extract_lane(sum1, 0) + f64x2.extract_lane(sum1, 1);
  products[2] = f64x2.extract_lane(sum2, 0) + f64x2.extract_lane(sum2, 1);
  products[3] = f64x2.extract_lane(sum3, 0) + f64x2.extract_lane(sum3, 1);
  if (count & 1) for (let r = 0; r < 4; r++) products[r] += rows[r * stride + count - 1] * other[count - 1];
}

/** Column `row` of four rows that are zero before `start`, less what their earlier columns explain. */
function reduceColumn(rows: Doubles, stride: i32, start: i32, row: i32): void {
  const from = max(start, firstColumn[row]);
  multiplyFour(rows.from(from), stride, entries.from(rowOffset[row] + from), row - from);
  for (let r = 0; r < 4; r++) rows[r * stride + row] -= products[r];
}

function substitute(rows: Doubles, stride: i32, start: i32, end: i32): void {
  for (let row = start; row < end; row++) {
    reduceColumn(rows, stride, start, row);
    const reciprocal = 1 / entries[rowOffset[row] + row];
    for (let r = 0; r < 4; r++) rows[r * stride + row] *= reciprocal;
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
      reduceColumn(rows, stride, firstColumn[first], row);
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
    substitute(rows, rowCount, start, rowCount);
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
