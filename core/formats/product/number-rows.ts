import { Kernel } from "../kernel/kernel.ts";
import { type Lines, MAX_LINE_BYTES } from "../lines.ts";
import type { ProductLines } from "./reading.ts";

// Tables of antennas and tides hold some hundred thousand numbers, so the kernel reads them.

let shared: { kernel: Kernel; numbers: Float64Array } | undefined;

function createReader() {
  const kernel = new Kernel(MAX_LINE_BYTES + 1, 2 ** 19);
  kernel.room({ numbers: MAX_LINE_BYTES });
  return { kernel, numbers: kernel.view("numbers") };
}

/**
 * Counts the numbers that start the current line of a BLQ file. When they are `width`, some of the like rows that follow
 * are read too, to `most` in all. The values are valid until the next call.
 */
export function readWordRows(lines: Lines, width: number, most: number): { count: number; values: Float64Array } {
  shared ??= createReader();
  const before = lines.lineNumber - 1;
  const count = shared.kernel.readOn(lines, (routines) => routines.readWordRows(width, most));
  return { count, values: shared.numbers.subarray(0, count * (lines.lineNumber - before)) };
}

/** Passes over some of the BLQ comments that follow, as long as they hold no `CMC:` or `lon/lat:`. */
export function passComments(lines: Lines): void {
  shared ??= createReader();
  shared.kernel.readOn(lines, (routines) => routines.passComments());
}

/**
 * The next rows of an ANTEX pattern, in metres: a row every `stepDeg` of azimuth, or without a step the one of the mean.
 * Undefined when one is unsound, which is then the current line.
 */
export function readPatternRows(lines: ProductLines, zenithCount: number, stepDeg?: number): Float64Array | undefined {
  shared ??= createReader();
  const count = stepDeg ? 360 / stepDeg + 1 : 1;
  const valuesM = new Float64Array(count * zenithCount);
  for (let row = 0; row < count; ) {
    if (!lines.nextFilled() || (!stepDeg && lines.word(0, 8) !== "NOAZI")) return undefined;
    const rows = shared.kernel.readOn(lines, (routines) =>
      routines.readPatternRows(zenithCount, count - row, row * (stepDeg ?? Number.NaN), stepDeg ?? 0),
    );
    if (rows < 0) return undefined;
    valuesM.set(shared.numbers.subarray(0, rows * zenithCount), row * zenithCount);
    row += rows;
  }
  return valuesM;
}

/** Returns a function that passes over some of the ANTEX lines that follow, as long as they have no label or one of these. */
export function linePasser(lines: Lines, labels: readonly string[]): () => void {
  shared ??= createReader();
  const { kernel } = shared;
  kernel.put({ passedLabels: labels.flatMap((label) => [label.length, ...Buffer.from(label)]) });
  return () => kernel.readOn(lines, (routines) => routines.passAntexLines());
}
