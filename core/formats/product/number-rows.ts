import { Kernel } from "../kernel/kernel.ts";
import { type Lines, MAX_LINE_BYTES } from "../lines.ts";

// Orbits and tables of antennas and tides hold some hundred thousand numbers, so the kernel reads them a line at a time.

const TEXT_BYTES = 2 ** 15 - 1;

/** The kernel with its copy of a part of some lines' bytes. */
class RowReader {
  readonly kernel = new Kernel(TEXT_BYTES, 2 ** 19);
  readonly numbers: Float64Array;
  private lines?: Lines;
  private from = 0;
  private to = 0;

  constructor() {
    this.kernel.room({ numbers: MAX_LINE_BYTES });
    this.numbers = this.kernel.view("numbers");
    this.kernel.callbacks.exactNumber = (span) => {
      const lines = this.lines as Lines;
      const shift = this.from - lines.start;
      return lines.number((span & 0xffff) + shift, (span >> 16) + shift);
    };
  }

  /** Where the current line starts in the kernel's text. */
  startOf(lines: Lines): number {
    if (this.lines !== lines || lines.start < this.from || lines.end > this.to) {
      this.lines = lines;
      this.from = lines.start;
      this.to = lines.start + this.kernel.putText(lines.bytes, lines.start);
    }
    return lines.start - this.from;
  }
}

let shared: RowReader | undefined;

/** Starts with `count` neighbouring fields of the current line, as `Lines.number` reads them, over `divisor`. Valid until the next row. */
export function readFields(lines: Lines, from: number, width: number, count: number, divisor = 1): Float64Array {
  shared ??= new RowReader();
  const start = shared.startOf(lines);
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
  shared ??= new RowReader();
  const start = shared.startOf(lines);
  return shared.numbers.subarray(0, shared.kernel.routines.parseWords(start, start + lines.length));
}
