import { Lines, MAX_LINE_BYTES } from "../lines.ts";
import type { Source } from "../source.ts";
import { unpackChunks } from "../unpack.ts";

/** The most that lies between a mark and the current line: far more than an epoch. */
const MAX_MARKED_BYTES = 4 * 2 ** 20;
const MAX_BLANK_LINES = 100_000;

/** The lines of a stored file, unpacked as they are needed. `source.bytes` stay packed. */
export class StreamedLines extends Lines {
  /** Set once the compressed stream has turned out to be cut. */
  isStreamCut = false;
  private readonly chunks: Generator<Uint8Array>;
  private window = Buffer.alloc(0);
  private isExhausted = false;
  private markAt = -1;
  private markLine = 0;

  constructor(stored: Source) {
    super(stored);
    this.bytes = this.window;
    this.chunks = unpackChunks({
      ...stored,
      // The reader reports a cut, because it knows the last whole epoch.
      warn: (code, cause) => {
        if (code === "truncated-file") this.isStreamCut = true;
        else stored.warn(code, cause);
      },
    });
  }

  override next(): boolean {
    while (!this.isExhausted && this.bytes.length - this.nextStart <= MAX_LINE_BYTES + 1) this.refill();
    return super.next();
  }

  /** Moves to the next line that is not blank. */
  nextFilled(): boolean {
    for (let blanks = 0; this.next(); blanks++) {
      if (this.filledLength > 0) return true;
      if (blanks > MAX_BLANK_LINES) throw this.pastLimit(`more than ${MAX_BLANK_LINES} lines in a row are blank`);
    }
    return false;
  }

  /** The length without trailing blanks and padding. */
  get filledLength(): number {
    let { end } = this;
    while (end > this.start && this.bytes[end - 1] <= 32) end--;
    return end - this.start;
  }

  /** Makes `next` give the current line again. */
  unread(): void {
    this.seek(this.start, this.lineNumber - 1);
  }

  /** Remembers the place after the current line, for `rewind`. */
  mark(): void {
    this.markAt = this.nextStart;
    this.markLine = this.lineNumber;
  }

  rewind(): void {
    if (this.markAt < 0) throw this.pastLimit(`the record at line ${this.markLine} is over ${MAX_MARKED_BYTES} bytes`);
    this.seek(this.markAt, this.markLine);
  }

  close(): void {
    this.chunks.return(undefined);
  }

  private refill(): void {
    const { done, value: chunk } = this.chunks.next();
    if (done) {
      this.isExhausted = true;
      return;
    }
    if (this.bytes.length === 0) {
      this.bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.byteLength);
      return;
    }
    if (this.nextStart - this.markAt > MAX_MARKED_BYTES) this.markAt = -1;
    const keepFrom = this.markAt < 0 ? this.nextStart : this.markAt;
    const size = this.bytes.length - keepFrom + chunk.length;
    if (size > this.window.length) this.window = Buffer.allocUnsafe(size + 2 ** 20);
    this.window.set(chunk, this.bytes.copy(this.window, 0, keepFrom));
    this.bytes = this.window.subarray(0, size);
    this.nextStart -= keepFrom;
    if (this.markAt >= 0) this.markAt = 0;
  }
}
