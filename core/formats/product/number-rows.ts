import { Kernel } from "../kernel/kernel.ts";
import { type Lines, MAX_LINE_BYTES } from "../lines.ts";

// Orbits and tables of antennas and tides hold some hundred thousand numbers, so the kernel reads them a line at a time.

let shared: { kernel: Kernel; numbers: Float64Array; cursor: Int32Array } | undefined;

function createReader() {
  const kernel = new Kernel(MAX_LINE_BYTES + 1, 2 ** 19);
  kernel.room({ numbers: MAX_LINE_BYTES, cursor: 2 });
  return { kernel, numbers: kernel.view("numbers"), cursor: kernel.view("cursor") };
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

/** From a line without a label, passes over some of the like that follow, but never over the last line of the file. */
export function passUnlabelled(lines: Lines): void {
  shared ??= createReader();
  const { kernel, cursor } = shared;
  kernel.routines.passLinesWithoutLetter(kernel.putText(lines.bytes, lines.start) - 1, 60);
  if (cursor[1] > 1) lines.seek(lines.start + cursor[0], lines.lineNumber - 1 + cursor[1]);
}
