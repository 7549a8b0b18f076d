import { block, type Matrix } from "../matrix.ts";
import { addRowProducts } from "./product.ts";
import { LEFT, MAX_RIGHT_ROWS, pack, RIGHT, unpack, workspace } from "./workspace.ts";

const MAX_DIRECT_SIZE = 128;

/** With one or two right-hand sides, packing the factor costs more than using it. */
function substituteInPlace(lower: Matrix, x: Matrix): void {
  const { data: l, rowStep, columnStep, rows: size } = lower;
  const { data, columnStep: step } = x;
  const alongRows = Math.abs(columnStep) <= Math.abs(rowStep);
  for (let r = 0; r < x.rows; r++) {
    const start = x.offset + r * x.rowStep;
    for (let j = 0; j < size; j++) {
      const row = lower.offset + j * rowStep;
      const diagonal = row + j * columnStep;
      let value = data[start + j * step];
      if (alongRows) for (let k = 0; k < j; k++) value -= l[row + k * columnStep] * data[start + k * step];
      value /= l[diagonal];
      data[start + j * step] = value;
      if (!alongRows)
        for (let k = 1; k < size - j; k++) data[start + (j + k) * step] -= l[diagonal + k * rowStep] * value;
    }
  }
}

function substitutePacked(lower: Matrix, x: Matrix): void {
  const { routines, heap } = workspace();
  const { data, offset, rowStep, columnStep, rows: size } = lower;
  for (let j = 0, to = LEFT; j < size; j++) {
    let from = offset + j * rowStep;
    for (let k = 0; k < j; k++, from += columnStep) heap[to++] = data[from];
    heap[to++] = 1 / data[from];
  }
  for (let i = 0; i < x.rows; i += MAX_RIGHT_ROWS) {
    const part = block(x, i, 0, Math.min(MAX_RIGHT_ROWS, x.rows - i), size);
    const panels = pack(part, heap, RIGHT);
    // The kernel takes panels in pairs.
    if (panels % 2 === 1) heap.fill(0, RIGHT + panels * 4 * size, RIGHT + (panels + 1) * 4 * size);
    routines.substitutePanels(LEFT * 8, size, RIGHT * 8, panels);
    unpack(heap, RIGHT, part);
  }
}

/** Replaces each row x of `x` by L⁻¹ x. Halving the factor turns nearly all the work into matrix products. */
export function substituteRows(lower: Matrix, x: Matrix): void {
  const size = lower.rows;
  if (x.columns !== size) throw new RangeError(`a factor of size ${size} cannot solve for ${x.columns} unknowns`);
  if (x.rows <= 2) substituteInPlace(lower, x);
  else if (size <= MAX_DIRECT_SIZE) substitutePacked(lower, x);
  else {
    const half = (size >> 3) << 2;
    const [solved, rest] = [block(x, 0, 0, x.rows, half), block(x, 0, half, x.rows, size - half)];
    substituteRows(block(lower, 0, 0, half, half), solved);
    addRowProducts(rest, solved, block(lower, half, 0, size - half, half), -1, false);
    substituteRows(block(lower, half, half, size - half, size - half), rest);
  }
}
