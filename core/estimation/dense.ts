/** Dense linear algebra in place. A symmetric matrix or a factor is read and written in its lower triangle only. */
import { addRowProducts } from "./kernel/product.ts";
import { substituteRows } from "./kernel/substitution.ts";
import { block, type Matrix, matrix, mirrored, transposed } from "./matrix.ts";

export { block, type Matrix, matrix, transposed };

const MAX_DIRECT_SIZE = 24;
const INVERSE_BLOCK = 256;

/** C += factor A B */
export function addProduct(c: Matrix, a: Matrix, b: Matrix, factor = 1): void {
  addRowProducts(c, a, transposed(b), factor, false);
}

/** The symmetric rank-k update C += factor A Aᵀ. For AᵀA, pass `transposed(a)`. */
export function addGram(c: Matrix, a: Matrix, factor = 1): void {
  addRowProducts(c, a, a, factor, true);
}

interface CholeskyOptions {
  /** Factorise only this many leading columns. The trailing block then holds their Schur complement. */
  columns?: number;
  /** A pivot no larger than this share of its diagonal element is a rank defect. By default 1e-13. */
  tolerance?: number;
  /** With this, each defect is reported and its unknown is held at zero in all that follows, instead of stopping. */
  onDefect?: (index: number) => void;
}

/** Overwrites A with L, where A = L Lᵀ. Returns −1, or the index of the rank defect that stopped it. */
export function cholesky(a: Matrix, { columns = a.rows, tolerance = 1e-13, onDefect }: CholeskyOptions = {}): number {
  const floors = new Float64Array(columns);
  for (let i = 0; i < columns; i++) floors[i] = tolerance * Math.abs(a.data[a.offset + i * (a.rowStep + a.columnStep)]);

  const eliminate = (first: number, count: number, size: number): number => {
    const pivots = block(a, first, first, count, count);
    const half = (count >> 3) << 2;
    let defect =
      count <= MAX_DIRECT_SIZE ? factorDirectly(pivots, floors, first, onDefect) : eliminate(first, half, count);
    if (defect < 0 && count > MAX_DIRECT_SIZE) defect = eliminate(first + half, count - half, count - half);
    if (defect >= 0 || size === count) return defect;
    const below = block(a, first + count, first, size - count, count);
    substituteRows(pivots, below);
    addGram(block(a, first + count, first + count, size - count, size - count), below, -1);
    return -1;
  };
  return eliminate(0, columns, a.rows);
}

function factorDirectly(a: Matrix, floors: Float64Array, first: number, onDefect?: (index: number) => void): number {
  const { data, offset, rows, rowStep, columnStep } = a;
  for (let i = 0; i < rows; i++) {
    const row = offset + i * rowStep;
    for (let j = 0; j <= i; j++) {
      const other = offset + j * rowStep;
      const at = j * columnStep;
      let sum = data[row + at];
      for (let k = 0; k !== at; k += columnStep) sum -= data[row + k] * data[other + k];
      if (j < i) data[row + at] = sum / data[other + at];
      else if (sum > floors[first + i]) data[row + at] = Math.sqrt(sum);
      else if (!onDefect) return first + i;
      else {
        // An infinite weight: every division by it gives exactly zero.
        data[row + at] = Number.POSITIVE_INFINITY;
        onDefect(first + i);
      }
    }
  }
  return -1;
}

const asColumns = (b: Matrix | Float64Array, size: number) => (b instanceof Float64Array ? matrix(b, size, 1) : b);

/** B ← L⁻¹ B, for a vector or for the columns of a matrix. */
export function solveLower(lower: Matrix, b: Matrix | Float64Array): void {
  substituteRows(lower, transposed(asColumns(b, lower.rows)));
}

/** B ← L⁻ᵀ B. Read from its last row and column, Lᵀ is again lower triangular. */
export function solveUpper(lower: Matrix, b: Matrix | Float64Array): void {
  substituteRows(mirrored(transposed(mirrored(lower))), mirrored(transposed(asColumns(b, lower.rows))));
}

/** B ← (L Lᵀ)⁻¹ B */
export function solve(lower: Matrix, b: Matrix | Float64Array): void {
  solveLower(lower, b);
  solveUpper(lower, b);
}

/** Overwrites the factor L with (L Lᵀ)⁻¹, in both triangles. Needs no second matrix of that size. */
export function invert(lower: Matrix): void {
  const { data, offset, rows: size, rowStep, columnStep } = lower;
  const strip = new Float64Array(Math.min(INVERSE_BLOCK, size) * size);
  // From its diagonal block on, a strip of the inverse's rows depends only on the trailing part of the factor.
  for (let first = 0; first < size; first += INVERSE_BLOCK) {
    const rest = size - first;
    const count = Math.min(INVERSE_BLOCK, rest);
    strip.fill(0);
    for (let i = 0; i < count; i++) strip[i * rest + i] = 1;
    solve(block(lower, first, first, rest, rest), transposed(matrix(strip, count, rest)));
    const corner = offset + first * (rowStep + columnStep);
    for (let j = 0; j < rest; j++) {
      for (let i = 0; i < count && i <= j; i++) {
        const value = strip[i * rest + j];
        data[corner + j * rowStep + i * columnStep] = value;
        data[corner + i * rowStep + j * columnStep] = value;
      }
    }
  }
}
