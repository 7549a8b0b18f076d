// The current line, for routines that start on the caller's line and go on to later ones. See `Kernel.readOn`.
import { BLANK, contentEnd, cursor, nextLineFeed, text } from "./text";

export let start = 0;
export let end = 0;
/** Of the line after it, once `peekLine` has found that. */
export let nextStart = 0;
export let nextEnd = 0;
let size = 0;

export function startOnLine(from: i32, to: i32, textBytes: i32): void {
  start = from;
  end = to;
  size = textBytes;
  cursor[1] = 0;
}

/** False unless the text holds the next line with its line feed. */
export function peekLine(): bool {
  nextStart = nextLineFeed(end) + 1;
  if (nextStart >= size) return false;
  const lineFeed = nextLineFeed(nextStart);
  nextEnd = contentEnd(nextStart, lineFeed);
  return lineFeed < size;
}

export function takeLine(): void {
  start = nextStart;
  end = nextEnd;
  cursor[0] = start;
  cursor[1] += 1;
}

/** A blank past the end of the line. */
export function byteAt(column: i32): i32 {
  return start + column < end ? text[start + column] : BLANK;
}

export function isBlank(from: i32, to: i32): bool {
  for (let at = from; at < to; at++) if (i32(text[at]) > BLANK) return false;
  return true;
}
