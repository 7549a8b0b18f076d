import { Kernel } from "../kernel/kernel.ts";
import { type Lines, MAX_LINE_BYTES } from "../lines.ts";

// Orbits and tables of antennas and tides hold some hundred thousand numbers, so the kernel reads them a line at a time.

let shared: { kernel: Kernel; numbers: Float64Array } | undefined;

function createReader() {
  const kernel = new Kernel(2 * MAX_LINE_BYTES, 2 ** 19);
  kernel.room({ numbers: MAX_LINE_BYTES });
  return { kernel, numbers: kernel.view("numbers") };
}

/** Starts with `count` neighbouring fields of the current line, as `Lines.number` reads them, over `divisor`. Valid until the next row. */
export function readFields(lines: Lines, from: number, width: number, count: number, divisor = 1): Float64Array {
  shared ??= createReader();
  const start = shared.kernel.putLine(lines);
  shared.kernel.routines.parseFields(
    start + from,
    start + lines.length,
    width,
    Math.min(count, MAX_LINE_BYTES),
    divisor,
  );
  return shared.numbers;
}

/** The numbers that start the current line. A minus sign also starts one, and a `$` a comment. Valid until the next row. */
export function readWords(lines: Lines): Float64Array {
  shared ??= createReader();
  const start = shared.kernel.putLine(lines);
  return shared.numbers.subarray(0, shared.kernel.routines.parseWords(start, start + lines.length));
}
