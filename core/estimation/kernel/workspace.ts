import type { Matrix } from "../matrix.ts";
import { KERNEL_BASE64 } from "./wasm.generated.ts";

/** The exports of assembly/index.ts. Addresses are in bytes. */
interface Routines {
  measurePanels(panels: number, count: number, depth: number, spans: number): void;
  multiplyPanels(
    a: number,
    aSpans: number,
    aCount: number,
    b: number,
    bSpans: number,
    bCount: number,
    depth: number,
    lead: number,
    out: number,
  ): void;
  substitutePanels(lower: number, size: number, panels: number, count: number): void;
}

/** Block sizes: a panel of the right operand stays in the first cache level, and the left block in the second. */
export const MAX_DEPTH = 320;
export const MAX_LEFT_ROWS = 64;
export const MAX_RIGHT_ROWS = 1024;

/** Where each area starts, counted in doubles. The memory is fixed at 3.3 MB, whatever the size of the matrices. */
export const LEFT_SPANS = 0;
export const RIGHT_SPANS = LEFT_SPANS + MAX_LEFT_ROWS / 4;
export const LEFT = RIGHT_SPANS + MAX_RIGHT_ROWS / 4;
export const PRODUCT = LEFT + MAX_LEFT_ROWS * MAX_DEPTH;
export const RIGHT = PRODUCT + MAX_LEFT_ROWS * MAX_RIGHT_ROWS;
const PAGES = Math.ceil(((RIGHT + MAX_RIGHT_ROWS * MAX_DEPTH) * 8) / 65_536);

let loaded: { routines: Routines; heap: Float64Array } | undefined;

export function workspace(): { routines: Routines; heap: Float64Array } {
  if (!loaded) {
    const memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
    const module = new WebAssembly.Module(Buffer.from(KERNEL_BASE64, "base64"));
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    loaded = { routines: exports as unknown as Routines, heap: new Float64Array(memory.buffer) };
  }
  return loaded;
}

/** Copies a matrix into panels of four interleaved rows, the last one padded with zeros. Returns their number. */
export function pack(source: Matrix, heap: Float64Array, start: number): number {
  const { data, offset, rows, columns, rowStep, columnStep } = source;
  const whole = rows & ~3;
  let to = start;
  for (let i = 0; i < whole; i += 4) {
    for (let k = 0, from = offset + i * rowStep; k < columns; k++, from += columnStep, to += 4) {
      heap[to] = data[from];
      heap[to + 1] = data[from + rowStep];
      heap[to + 2] = data[from + 2 * rowStep];
      heap[to + 3] = data[from + 3 * rowStep];
    }
  }
  if (whole < rows) heap.fill(0, to, to + 4 * columns);
  for (let i = whole; i < rows; i++) {
    for (let k = 0; k < columns; k++) heap[to + 4 * k + i - whole] = data[offset + i * rowStep + k * columnStep];
  }
  return (rows + 3) >> 2;
}

export function unpack(heap: Float64Array, start: number, target: Matrix): void {
  const { data, offset, rows, columns, rowStep, columnStep } = target;
  for (let i = 0; i < rows; i++) {
    let from = start + (i & ~3) * columns + (i & 3);
    for (let k = 0, to = offset + i * rowStep; k < columns; k++, from += 4, to += columnStep) data[to] = heap[from];
  }
}
