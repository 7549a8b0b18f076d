import { Kernel } from "../kernel/kernel.ts";
import { type Lines, MAX_LINE_BYTES } from "../lines.ts";

// Tables of antennas and tides hold some hundred thousand numbers, so the kernel reads them a line at a time.

let shared: { kernel: Kernel; numbers: Float64Array } | undefined;

function load(lines: Lines) {
  if (!shared) {
    const kernel = new Kernel(MAX_LINE_BYTES, 2 ** 19);
    kernel.room({ numbers: MAX_LINE_BYTES });
    shared = { kernel, numbers: kernel.view("numbers") };
  }
  shared.kernel.putText(lines.bytes, lines.start, lines.end);
  shared.kernel.callbacks.exactNumber = (span) => lines.number(span & 0xffff, span >> 16);
  return shared;
}

/** Neighbouring fields of the current line, over `divisor`; undefined when one is no number. Valid until the next row. */
export function readFields(
  lines: Lines,
  from: number,
  width: number,
  count: number,
  divisor: number,
): Float64Array | undefined {
  const { kernel, numbers } = load(lines);
  return kernel.routines.parseFields(lines.length, from, width, count, divisor)
    ? numbers.subarray(0, count)
    : undefined;
}

/** The numbers that start the current line. A minus sign also starts one, and a `$` a comment. Valid until the next row. */
export function readWords(lines: Lines): Float64Array {
  const { kernel, numbers } = load(lines);
  return numbers.subarray(0, kernel.routines.parseWords(lines.length));
}
