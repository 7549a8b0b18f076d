const ROWS_PER_BLOCK = 4;

/**
 * A symmetric positive definite matrix, stored by rows from each row's first non-zero column (a skyline). Cholesky's
 * factor fills nothing outside that profile, so when unknowns are ordered by the time of their last observation, each
 * is eliminated as it ends and only those alive together ever meet.
 */
export class ProfileMatrix {
  readonly size: number;
  /** Entry (row, column) is `values[rowOffset[row] + column]`, for `first[row] <= column <= row`. */
  readonly values: Float64Array;
  readonly rowOffset: Int32Array;
  readonly first: Int32Array;

  constructor(firstColumn: Int32Array) {
    this.size = firstColumn.length;
    this.first = new Int32Array(this.size);
    this.rowOffset = new Int32Array(this.size);
    let length = 0;
    for (let block = 0; block < this.size; block += ROWS_PER_BLOCK) {
      // The rows of a block start in the same column, so that one pass over an earlier row serves them all.
      const first = Math.min(...firstColumn.subarray(block, block + ROWS_PER_BLOCK));
      for (let row = block; row < Math.min(this.size, block + ROWS_PER_BLOCK); row++) {
        this.first[row] = first;
        this.rowOffset[row] = length - first;
        length += row - first + 1;
      }
    }
    this.values = new Float64Array(length);
  }

  add(i: number, j: number, value: number): void {
    this.values[i > j ? this.rowOffset[i] + j : this.rowOffset[j] + i] += value;
  }

  /** Replaces the matrix by its Cholesky factor L. Returns the row at which the rank runs out, or −1. */
  factor(): number {
    const { values, rowOffset, first, size } = this;
    for (let block = 0; block < size; block += ROWS_PER_BLOCK) {
      const whole = block + ROWS_PER_BLOCK <= size;
      if (whole) this.factorLeftOfBlock(block);
      for (let row = block; row < Math.min(size, block + ROWS_PER_BLOCK); row++) {
        const at = rowOffset[row];
        for (let column = whole ? block : first[row]; column <= row; column++) {
          const other = rowOffset[column];
          let sum = values[at + column];
          for (let k = Math.max(first[row], first[column]); k < column; k++) sum -= values[at + k] * values[other + k];
          if (column < row) values[at + column] = sum / values[other + column];
          else if (sum > 0) values[at + row] = Math.sqrt(sum);
          else return row;
        }
      }
    }
    return -1;
  }

  private factorLeftOfBlock(block: number): void {
    const { values, rowOffset, first } = this;
    const a = rowOffset[block];
    const b = rowOffset[block + 1];
    const c = rowOffset[block + 2];
    const d = rowOffset[block + 3];
    for (let column = first[block]; column < block; column++) {
      const other = rowOffset[column];
      let sumA = values[a + column];
      let sumB = values[b + column];
      let sumC = values[c + column];
      let sumD = values[d + column];
      for (let k = Math.max(first[block], first[column]); k < column; k++) {
        const factor = values[other + k];
        sumA -= values[a + k] * factor;
        sumB -= values[b + k] * factor;
        sumC -= values[c + k] * factor;
        sumD -= values[d + k] * factor;
      }
      const inverse = 1 / values[other + column];
      values[a + column] = sumA * inverse;
      values[b + column] = sumB * inverse;
      values[c + column] = sumC * inverse;
      values[d + column] = sumD * inverse;
    }
  }

  /** After `factor`: replaces x by L⁻¹x. The covariance of two linear functions is the dot product of two such results. */
  forward(x: Float64Array): void {
    const { values, rowOffset, first, size } = this;
    const start = x.findIndex((value) => value !== 0);
    for (let row = start < 0 ? size : start; row < size; row++) {
      const at = rowOffset[row];
      let sum = x[row];
      for (let k = Math.max(start, first[row]); k < row; k++) sum -= values[at + k] * x[k];
      x[row] = sum / values[at + row];
    }
  }

  /** After `factor`: replaces x by L⁻ᵀx. Following `forward`, it turns a right-hand side into the solution. */
  backward(x: Float64Array): void {
    const { values, rowOffset, first } = this;
    for (let row = this.size - 1; row >= 0; row--) {
      const at = rowOffset[row];
      const value = x[row] / values[at + row];
      x[row] = value;
      for (let k = first[row]; k < row; k++) x[k] -= values[at + k] * value;
    }
  }
}
