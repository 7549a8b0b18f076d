import { Workspace } from "../../base/workspace.ts";
import { type Callbacks, type CountName, KERNEL, type Routines } from "./wasm.generated.ts";

const LINE_FEED = 10;
/** The routines read whole words, and so up to this far past the text. */
const PADDING_BYTES = 64;

/** The routines of assembly/, which decode the records that make up the bulk of a day's input. */
export class Kernel extends Workspace<typeof KERNEL.columns, CountName, Routines, Callbacks> {
  private text?: Uint8Array;

  constructor(
    private readonly maxTextBytes: number,
    expectedBytes: number,
  ) {
    super(KERNEL, expectedBytes);
    this.room({ text: maxTextBytes + PADDING_BYTES });
  }

  /** Copies in as much of `bytes[from..to)` as there is room for, with a line feed after it. Returns how much. */
  putText(bytes: Uint8Array, from: number, to = bytes.length): number {
    const size = Math.min(to - from, this.maxTextBytes);
    this.text ??= this.view("text");
    this.text.set(new Uint8Array(bytes.buffer, bytes.byteOffset + from, size));
    this.text[size] = LINE_FEED;
    return size;
  }

  protected override onMove(): void {
    this.text = undefined;
  }
}
