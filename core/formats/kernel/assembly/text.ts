import { Bytes, Ints } from "../../../base/assembly/portable";

export const BLANK = 32;
export const MINUS = 45;

/** A line feed follows it, and some room. */
export declare const text: Bytes;
/** Where a routine has got to: the start of a line in `text`, and the lines before it. */
export declare const cursor: Ints;

export function sixteenAt(at: i32): v128 {
  return v128.load(changetype<usize>(text.from(at)));
}

export function nextLineFeed(from: i32): i32 {
  let at = from;
  let found = 0;
  for (; found === 0; at += 16) found = i8x16.bitmask(i8x16.eq(sixteenAt(at), i8x16.splat(10)));
  return at - 16 + ctz(found);
}

/** The end of a line's content, without carriage returns. */
export function contentEnd(start: i32, lineFeed: i32): i32 {
  let end = lineFeed;
  while (end > start && text[end - 1] === 13) end--;
  return end;
}

export function isDigit(byte: i32): bool {
  return u32(byte - 48) < 10;
}
