import { crc32 } from "node:zlib";
import type { Kernel } from "../kernel/kernel.ts";

/** Deflate, with no time stamp and no mark of the operating system (RFC 1952). */
const HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255);
const EMPTY_LAST_BLOCK = Uint8Array.of(3, 0);

/** Makes a gzip file of the rows that pass through the kernel's `text`, which must have its room already. */
export class RowGzip {
  private checksum = 0;
  private size = 0;
  private packed = 0;

  constructor(private readonly kernel: Kernel) {
    kernel.room({ deflated: 2 * kernel.view("text").length + 256 });
  }

  /** The first `size` bytes of `text`, which are whole rows. */
  pack(size: number): Uint8Array {
    const { kernel } = this;
    this.checksum = crc32(kernel.view("text").subarray(0, size), this.checksum);
    this.size += size;
    // The first rows are the heading, whose code would not suit the others.
    return kernel.view("deflated").slice(0, kernel.routines.deflateRows(size, this.packed++ < 2));
  }

  /** The parts of the file, from all that `pack` gave. */
  frame(packed: Uint8Array[]): Uint8Array[] {
    const trailer = Buffer.alloc(8);
    trailer.writeUInt32LE(this.checksum);
    trailer.writeUInt32LE(this.size % 2 ** 32, 4);
    return [HEADER, ...packed, EMPTY_LAST_BLOCK, trailer];
  }
}
