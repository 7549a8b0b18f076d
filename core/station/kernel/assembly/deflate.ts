// Deflate (RFC 1951) for rows of noisy numbers. In those a search finds next to no repeats but the start of the row
// before, so this looks nowhere else: it is about twice as fast as zlib's fastest level, for about the same size.
import { Bytes, Ints } from "../../../base/assembly/portable";
import { text } from "./csv";

const LITERALS = 286;
const SYMBOLS = LITERALS + 30;
const END_OF_BLOCK = 256;
const LINE_FEED = 10;
const BLANKS: u64 = u64(0x20202020) * 0x100000001;

/** Room for twice the text, and 256 bytes more. */
declare const deflated: Bytes;

/** Per symbol: the literals and lengths, then the distances. */
const counts = changetype<Ints>(memory.data(4 * SYMBOLS, 4));
const lengths = changetype<Ints>(memory.data(4 * SYMBOLS, 4));
const codes = changetype<Ints>(memory.data(4 * SYMBOLS, 4));
const treeOf = changetype<Ints>(memory.data(4 * SYMBOLS, 4));

let written = 0;
let pending: u64 = 0;
let pendingBits = 0;
/** Whether a symbol without a code has been met. */
let lacksCode = false;

function putBits(value: i32, count: i32): void {
  const bits = pending | (u64(value) << u64(pendingBits));
  const total = pendingBits + count;
  store<u64>(changetype<usize>(deflated) + written, bits);
  written += total >> 3;
  pending = bits >> u64(total & ~7);
  pendingBits = total & 7;
}

function reversed(code: i32, length: i32): i32 {
  let result = 0;
  for (let bit = 0; bit < length; bit++) result |= ((code >> bit) & 1) << (length - 1 - bit);
  return result;
}

function rarest(first: i32, end: i32, other: i32): i32 {
  let found = -1;
  for (let s = first; s < end; s++)
    if (counts[s] > 0 && s !== other && (found < 0 || counts[s] < counts[found])) found = s;
  return found;
}

/** Huffman's code. With no symbol rarer than a thousandth, none gets more than the 15 bits that are allowed. */
function buildCode(first: i32, end: i32): void {
  let total = 0;
  for (let s = first; s < end; s++) total += counts[s];
  for (let s = first; s < end; s++) {
    // A code needs two symbols.
    if (counts[s] > 0 || s < first + 2) counts[s] = max(counts[s], 1 + (total >> 10));
    lengths[s] = 0;
    treeOf[s] = s;
  }
  for (;;) {
    const a = rarest(first, end, -1);
    const b = rarest(first, end, a);
    if (b < 0) break;
    counts[a] += counts[b];
    counts[b] = 0;
    for (let s = first; s < end; s++) {
      if (treeOf[s] === b) treeOf[s] = a;
      if (treeOf[s] === a) lengths[s] += 1;
    }
  }
  for (let length = 1, code = 0; length <= 15; length++, code <<= 1) {
    for (let s = first; s < end; s++) if (lengths[s] === length) codes[s] = reversed(code++, length);
  }
}

/** A length or a distance, less its least value. Its symbol tells its highest bit, and `kept` more. */
function putRanged(first: i32, value: i32, kept: i32, counting: bool): void {
  const extra = max(0, 31 - clz(value) - kept);
  const symbol = first + (extra << kept) + (value >> extra);
  if (counting) counts[symbol] += 1;
  else if (lengths[symbol] === 0) lacksCode = true;
  else putBits(codes[symbol] | ((value & ((1 << extra) - 1)) << lengths[symbol]), lengths[symbol] + extra);
}

/** Takes what the row shares with the one before, of `distance` bytes or 0, and returns where its literals start. */
function putMatch(start: i32, distance: i32, counting: bool): i32 {
  if (distance === 0 || distance > 32_768) return start;
  let at = start;
  for (; at - start < 248; at += 8) {
    const eight = load<u64>(changetype<usize>(text.from(at)));
    // Bytes below a blank are line feeds, which no match may pass.
    if (eight !== load<u64>(changetype<usize>(text.from(at - distance))) || ~(eight | (eight >> 1)) & BLANKS) break;
  }
  while (at - start < 257 && text[at] === text[at - distance] && text[at] !== LINE_FEED) at++;
  if (at - start < 3) return start;
  putRanged(END_OF_BLOCK + 1, at - start - 3, 2, counting);
  putRanged(LITERALS, distance - 1, 1, counting);
  return at;
}

/** This and `putLiterals` go to the end of the row, and return the start of the next. */
function countLiterals(from: i32): i32 {
  let at = from;
  do counts[text[at]] += 1;
  while (text[at++] !== LINE_FEED);
  return at;
}

/** As `putBits`, with its state in registers. */
function putLiterals(from: i32): i32 {
  let at = from;
  let to = changetype<usize>(deflated) + written;
  let bits = pending;
  let count = pendingBits;
  let lacking = 0;
  for (let byte = 0; byte !== LINE_FEED; ) {
    byte = text[at++];
    bits |= u64(codes[byte]) << u64(count);
    count += lengths[byte];
    lacking |= lengths[byte] - 1;
    store<u64>(to, bits);
    to += count >> 3;
    bits >>= u64(count & ~7);
    count &= 7;
  }
  written = i32(to - changetype<usize>(deflated));
  pending = bits;
  pendingBits = count;
  if (lacking < 0) lacksCode = true;
  return at;
}

function putRows(size: i32, counting: bool): void {
  for (let before = 0, start = 0; start < size; ) {
    const literals = putMatch(start, start - before, counting);
    before = start;
    start = counting ? countLiterals(literals) : putLiterals(literals);
  }
}

function putBlocks(size: i32): void {
  lacksCode = false;
  written = 0;
  pending = 0;
  pendingBits = 0;
  // A block with codes of its own, of all symbols. Their lengths take four bits each, with no run-length symbols.
  putBits(0b100, 3);
  putBits(LITERALS - 257, 5);
  putBits(SYMBOLS - LITERALS - 1, 5);
  putBits(19 - 4, 4);
  for (let i = 0; i < 19; i++) putBits(i < 3 ? 0 : 4, 3);
  for (let s = 0; s < SYMBOLS; s++) putBits(reversed(lengths[s], 4), 4);
  putRows(size, false);
  putBits(codes[END_OF_BLOCK], lengths[END_OF_BLOCK]);
  // An empty stored block.
  putBits(0, 3);
  putBits(0, -pendingBits & 7);
  putBits(0, 16);
  putBits(0xffff, 16);
}

/** A symbol keeps a code once it has had one, so that a code serves many blocks. */
function renewCode(size: i32): void {
  for (let s = 0; s < SYMBOLS; s++) counts[s] = min(1, lengths[s]);
  counts[END_OF_BLOCK] = 1;
  putRows(size, true);
  buildCode(0, LITERALS);
  buildCode(LITERALS, SYMBOLS);
}

/**
 * Writes `size` bytes of whole rows as blocks that end on a byte and are not the last, and returns their length. They
 * take the code of those before if it serves, unless it is to be new.
 */
export function deflateRows(size: i32, withNewCode: bool): i32 {
  if (withNewCode) lengths.clear(SYMBOLS);
  if (lengths[END_OF_BLOCK] === 0) renewCode(size);
  putBlocks(size);
  if (!lacksCode) return written;
  renewCode(size);
  putBlocks(size);
  return written;
}
