// The LZW of Unix `compress`: codes of 9 to 16 bits, low bit first, written in groups of eight.
import { Bytes, Ints } from "../../../base/assembly/portable";
import { cursor, text } from "./text";

const CLEAR = 256;
const TAIL_BYTES = 12;

/** 65,536 times an `Entry`. */
declare const dictionary: Bytes;
/** Room for a chunk and one more string. */
declare const unpacked: Bytes;
/** Between calls: the width of the codes, their count in the group, the previous code, and the next free one. */
declare const lzwState: Ints;

/** A string is the string `prefix`, whose length is a multiple of twelve, and a tail of up to twelve bytes. */
@unmanaged
class Entry {
  firstEight: u64 = 0;
  lastFour: u32 = 0;
  prefix: u16 = 0;
  length: u16 = 0;
}

function entryOf(code: i32): Entry {
  return changetype<Entry>(changetype<usize>(dictionary) + code * offsetof<Entry>());
}

export function startLzw(clears: bool): void {
  for (let byte = 0; byte < 256; byte++) {
    entryOf(byte).firstEight = byte;
    entryOf(byte).length = 1;
  }
  lzwState[0] = 9;
  lzwState[1] = 0;
  lzwState[2] = -1;
  lzwState[3] = CLEAR + i32(clears);
}

/** Returns its length. It may write up to eleven bytes past it. */
function writeString(code: i32, at: i32): i32 {
  const start = changetype<usize>(unpacked.from(at));
  const length: u32 = entryOf(code).length;
  let entry = entryOf(code);
  for (let to = start + length - 1 - ((length - 1) % TAIL_BYTES); to >= start; to -= TAIL_BYTES) {
    store<u64>(to, entry.firstEight);
    store<u32>(to + 8, entry.lastFour);
    entry = entryOf(entry.prefix);
  }
  return length;
}

function addEntry(code: i32, previous: i32, byte: u8): void {
  const before = entryOf(previous);
  const entry = entryOf(code);
  const used = u32(before.length) % TAIL_BYTES;
  v128.store(changetype<usize>(entry), v128.load(changetype<usize>(before)));
  store<u8>(changetype<usize>(entry) + used, byte);
  if (used === 0) entry.prefix = u16(previous);
  entry.length = before.length + 1;
}

/**
 * Decodes `size` bytes of text from bit `cursor[0]` on, until it has `chunkBytes`, and moves the cursor. Returns their
 * number; `cursor[1]` becomes 1 at an impossible code.
 */
export function uncompress(size: i32, chunkBytes: i32, maxWidth: i32, clears: bool): i32 {
  let bit = cursor[0];
  let width = lzwState[0];
  let inGroup = lzwState[1];
  let previous = lzwState[2];
  let free = lzwState[3];
  let length = 0;
  while (length < chunkBytes && bit + width <= 8 * size) {
    const code = (load<i32>(changetype<usize>(text.from(bit >> 3))) >> (bit & 7)) & ((1 << width) - 1);
    inGroup = (inGroup + 1) & 7;
    bit += width;
    let nextWidth = width;
    const isClear = code === CLEAR && clears;
    if (isClear) {
      previous = -1;
      free = CLEAR + 1;
      nextWidth = 9;
    } else if (code > free || (previous < 0 && code > 255)) {
      cursor[1] = 1;
      break;
    } else {
      const start = length;
      length += writeString(code === free ? previous : code, start);
      if (code === free) unpacked[length++] = unpacked[start];
      if (previous >= 0 && free < 1 << maxWidth) addEntry(free++, previous, unpacked[start]);
      previous = code;
      if (free === 1 << width && width < maxWidth) nextWidth++;
    }
    if (isClear || nextWidth !== width) {
      bit += ((8 - inGroup) & 7) * width;
      inGroup = 0;
      width = nextWidth;
    }
  }
  cursor[0] = bit;
  lzwState[0] = width;
  lzwState[1] = inGroup;
  lzwState[2] = previous;
  lzwState[3] = free;
  return length;
}
