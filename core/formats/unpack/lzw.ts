import { ZerodiffError } from "../../base/diagnostics.ts";
import type { Source } from "../source.ts";
import { ratioGuard } from "./ratio.ts";

const CLEAR = 256;
const CHUNK_BYTES = 262_144;
const MAX_STRING_BYTES = 65_536;

/** The LZW of Unix `compress`: codes of 9 to 16 bits, low bit first, written in groups of eight. */
class Decoder {
  // A string is the string `prefix`, whose length is a multiple of four, and up to four bytes in `last`.
  private readonly prefix = new Uint16Array(65_536);
  private readonly last = new Int32Array(65_536);
  private readonly lengths = new Uint16Array(65_536).fill(1, 0, 256);
  private at = 3;
  private bit = 0;
  private width = 9;
  private inGroup = 0;
  private previous = -1;
  private free: number;
  isCorrupt = false;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly maxWidth: number,
    private readonly clears: boolean,
  ) {
    this.free = clears ? CLEAR + 1 : CLEAR;
    for (let byte = 0; byte < 256; byte++) this.last[byte] = byte;
  }

  /** The format has no end mark, but a whole stream leaves less than a byte over. */
  get spareBits(): number {
    return (this.bytes.length - this.at) * 8 - this.bit;
  }

  /** Decodes until `out` holds a chunk, and returns its length. */
  fill(out: Uint8Array): number {
    const { bytes, prefix, last, lengths, maxWidth } = this;
    let { at, bit, width, inGroup, previous, free } = this;
    const words = new DataView(out.buffer, out.byteOffset);
    let size = 0;
    while (size < CHUNK_BYTES && (bytes.length - at) * 8 - bit >= width) {
      const window = bytes[at] | (bytes[at + 1] << 8) | (bytes[Math.min(at + 2, bytes.length - 1)] << 16);
      const code = (window >> bit) & ((1 << width) - 1);
      inGroup = (inGroup + 1) & 7;
      bit += width;
      let nextWidth = width;
      const isClear = code === CLEAR && this.clears;
      if (isClear) {
        previous = -1;
        free = CLEAR + 1;
        nextWidth = 9;
      } else {
        if (code > free || (previous < 0 && code > 255)) {
          this.isCorrupt = true;
          break;
        }
        let link = code === free ? previous : code;
        const length = lengths[link];
        for (let to = size + ((length - 1) & ~3); to >= size; to -= 4) {
          words.setInt32(to, last[link], true);
          link = prefix[link];
        }
        const first = out[size];
        size += length;
        if (code === free) out[size++] = first;
        if (previous >= 0 && free < 1 << maxWidth) {
          const used = lengths[previous] & 3;
          prefix[free] = used === 0 ? previous : prefix[previous];
          last[free] = used === 0 ? first : last[previous] | (first << (8 * used));
          lengths[free++] = lengths[previous] + 1;
        }
        previous = code;
        if (free === 1 << width && width < maxWidth) nextWidth++;
      }
      if (isClear || nextWidth !== width) {
        bit += ((8 - inGroup) & 7) * width;
        inGroup = 0;
        width = nextWidth;
      }
      at += bit >> 3;
      bit &= 7;
    }
    Object.assign(this, { at, bit, width, inGroup, previous, free });
    return size;
  }
}

/** The chunks of a `.Z` file. */
export function* uncompress({ name, bytes, warn }: Source): Generator<Uint8Array> {
  const corrupt = (cause: string) => new ZerodiffError("corrupt-compression", `the .Z stream ${cause}`, { file: name });
  const maxWidth = bytes[2] & 31;
  if (maxWidth < 9 || maxWidth > 16) throw corrupt("has no valid header");
  const decoder = new Decoder(bytes, maxWidth, bytes[2] >= 128);
  const guard = ratioGuard(name);
  let total = 0;
  for (;;) {
    const out = Buffer.allocUnsafe(CHUNK_BYTES + MAX_STRING_BYTES + 4);
    const size = decoder.fill(out);
    total += size;
    if (decoder.isCorrupt) throw corrupt(`holds an impossible code after ${total} bytes of content`);
    if (size === 0) break;
    guard(bytes.length - decoder.spareBits / 8, total);
    yield out.subarray(0, size);
  }
  if (decoder.spareBits >= 8) warn("truncated-file", `the .Z stream is cut, after ${total} bytes of content`);
}
