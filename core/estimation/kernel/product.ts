import { block, type Matrix } from "../matrix.ts";
import {
  LEFT,
  LEFT_SPANS,
  MAX_DEPTH,
  MAX_LEFT_ROWS,
  MAX_RIGHT_ROWS,
  PRODUCT,
  pack,
  RIGHT,
  RIGHT_SPANS,
  workspace,
} from "./workspace.ts";

/** Adds the kernel's product to `target`, up to `lead` columns to the right of the diagonal. */
function accumulate(target: Matrix, heap: Float64Array, stride: number, factor: number, lead: number): void {
  const { data, offset, rows, columns, rowStep, columnStep } = target;
  for (let i = 0; i < rows; i++) {
    let from = PRODUCT + i * stride;
    const end = from + Math.min(columns, i + lead + 1);
    for (let to = offset + i * rowStep; from < end; from++, to += columnStep) data[to] += factor * heap[from];
  }
}

/**
 * C += factor A Bᵀ, or only its lower triangle, blocked and packed after Goto and van de Geijn (2008), "Anatomy of
 * high-performance matrix multiplication".
 */
export function addRowProducts(c: Matrix, a: Matrix, b: Matrix, factor: number, lowerOnly: boolean): void {
  if (a.rows !== c.rows || b.rows !== c.columns || a.columns !== b.columns) {
    throw new RangeError(`${a.rows}x${a.columns} times ${b.columns}x${b.rows} is not ${c.rows}x${c.columns}`);
  }
  const { routines, heap } = workspace();
  const step = Math.ceil(a.columns / Math.ceil(a.columns / MAX_DEPTH));
  for (let k = 0; k < a.columns; k += step) {
    const depth = Math.min(step, a.columns - k);
    for (let j = 0; j < c.columns; j += MAX_RIGHT_ROWS) {
      const columns = Math.min(MAX_RIGHT_ROWS, c.columns - j);
      const right = pack(block(b, j, k, columns, depth), heap, RIGHT);
      routines.measurePanels(RIGHT * 8, right, depth, RIGHT_SPANS * 8);
      for (let i = lowerOnly ? j : 0; i < c.rows; i += MAX_LEFT_ROWS) {
        const rows = Math.min(MAX_LEFT_ROWS, c.rows - i);
        const lead = lowerOnly ? i - j : MAX_RIGHT_ROWS;
        const left = pack(block(a, i, k, rows, depth), heap, LEFT);
        routines.measurePanels(LEFT * 8, left, depth, LEFT_SPANS * 8);
        routines.multiplyPanels(
          LEFT * 8,
          LEFT_SPANS * 8,
          left,
          RIGHT * 8,
          RIGHT_SPANS * 8,
          right,
          depth,
          lead >> 2,
          PRODUCT * 8,
        );
        accumulate(block(c, i, j, rows, columns), heap, right * 4, factor, lead);
      }
    }
  }
}
