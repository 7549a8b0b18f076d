import { Workspace } from "../../base/workspace.ts";
import { exactNumber, type Lines } from "../lines.ts";
import { type Callbacks, type CountName, KERNEL, type Routines } from "./wasm.generated.ts";

const LINE_FEED = 10;
/** The routines read whole words, and so up to this far past the text. */
const PADDING_BYTES = 64;

/** The routines of assembly/, which decode the records that make up the bulk of a day's input. */
export class Kernel extends Workspace<typeof KERNEL.columns, CountName, Routines, Callbacks> {
  private text?: Uint8Array;
  /** Of which bytes the text is a copy. */
  private source?: Uint8Array;
  private from = 0;
  private to = 0;
  private cursor?: Int32Array;

  constructor(
    private readonly maxTextBytes: number,
    expectedBytes: number,
  ) {
    super(KERNEL, expectedBytes);
    this.room({ text: maxTextBytes + PADDING_BYTES, cursor: 4 });
    this.callbacks.exactNumber = (from, to) =>
      exactNumber(String.fromCharCode(...this.view("text").subarray(from, to)));
  }

  /** Copies in as many of the bytes from `from` on as there is room for, with a line feed after them. Returns how many. */
  putText(bytes: Uint8Array, from: number): number {
    const size = Math.min(bytes.length - from, this.maxTextBytes);
    this.text ??= this.view("text");
    this.text.set(new Uint8Array(bytes.buffer, bytes.byteOffset + from, size));
    this.text[size] = LINE_FEED;
    this.source = bytes;
    this.from = from;
    this.to = from + size;
    return size;
  }

  /** Sees to it that the text holds the current line, and returns where that starts. */
  putLine(lines: Lines): number {
    if (lines.bytes !== this.source || lines.start < this.from || lines.end > this.to)
      this.putText(lines.bytes, lines.start);
    return lines.start - this.from;
  }

  /** Runs a routine that starts on the current line and may go on (assembly/line.ts). `lines` follows it to where it stops. */
  readOn<T>(lines: Lines, routine: (routines: Routines) => T): T {
    const start = this.putLine(lines);
    this.routines.startOnLine(start, start + lines.length, this.to - this.from);
    const result = routine(this.routines);
    this.cursor ??= this.view("cursor");
    if (this.cursor[1] > 0) {
      lines.seek(this.from + this.cursor[0], lines.lineNumber - 1 + this.cursor[1]);
      lines.next();
    }
    return result;
  }

  protected override onMove(): void {
    this.text = undefined;
    this.cursor = undefined;
  }
}
