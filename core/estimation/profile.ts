import { addGram, addProduct, block, cholesky, type Matrix, matrix, solveLower, transposed } from "./dense.ts";

const PANEL_ROWS = 64;

/**
 * A symmetric positive definite matrix, stored by rows from each row's first non-zero column (a skyline). Cholesky's
 * factor fills nothing outside that profile, so when unknowns are ordered by the time of their last observation, each
 * is eliminated as it ends and only those alive together ever meet. Rows are kept in dense panels for the kernel.
 */
export class ProfileMatrix {
  readonly size: number;
  /** Entry (row, column) is `values[rowOffset[row] + column]`, for `first[row] <= column <= row`. */
  readonly values: Float64Array;
  readonly rowOffset: Int32Array;
  /** Per panel: its first row, and the first column that any of its rows has. */
  private readonly panels: { row: number; rows: number; column: number; width: number }[] = [];

  constructor(readonly first: Int32Array) {
    this.size = first.length;
    this.rowOffset = new Int32Array(this.size);
    let length = 0;
    for (let row = 0; row < this.size; row += PANEL_ROWS) {
      const rows = Math.min(PANEL_ROWS, this.size - row);
      const column = PANEL_ROWS * Math.floor(Math.min(...first.subarray(row, row + rows)) / PANEL_ROWS);
      const width = row + rows - column;
      this.panels.push({ row, rows, column, width });
      for (let i = 0; i < rows; i++) this.rowOffset[row + i] = length + i * width - column;
      length += rows * width;
    }
    this.values = new Float64Array(length);
  }

  add(i: number, j: number, value: number): void {
    this.values[i > j ? this.rowOffset[i] + j : this.rowOffset[j] + i] += value;
  }

  /** Replaces the matrix by its Cholesky factor L. Returns the row at which the rank runs out, or −1. */
  factor(): number {
    const { panels } = this;
    for (const [index, panel] of panels.entries()) {
      for (let earlier = panel.column / PANEL_ROWS; earlier < index; earlier++) {
        const { row, column } = panels[earlier];
        const from = Math.max(column, panel.column);
        const target = this.columns(index, row, row + PANEL_ROWS);
        if (from < row)
          addProduct(target, this.columns(index, from, row), transposed(this.columns(earlier, from, row)), -1);
        solveLower(this.columns(earlier, row, row + PANEL_ROWS), transposed(target));
      }
      const diagonal = this.columns(index, panel.row, panel.row + panel.rows);
      if (panel.column < panel.row) addGram(diagonal, this.columns(index, panel.column, panel.row), -1);
      const defect = cholesky(diagonal, { tolerance: 0 });
      if (defect >= 0) return panel.row + defect;
    }
    return -1;
  }

  private columns(index: number, from: number, to: number): Matrix {
    const { row, rows, column, width } = this.panels[index];
    return block(
      matrix(this.values.subarray(this.rowOffset[row] + column), rows, width),
      0,
      from - column,
      rows,
      to - from,
    );
  }

  /** After `factor`: replaces x by L⁻¹x. The covariance of two linear functions is the dot product of two such results. */
  forward(x: Float64Array): void {
    const { values, rowOffset, first, size } = this;
    let start = 0;
    while (start < size && x[start] === 0) start++;
    for (let row = start; row < size; row++) {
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
