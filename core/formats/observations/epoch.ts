import type { SatelliteId } from "../../base/signals.ts";
import type { GpsSeconds } from "../../base/time.ts";
import type { Layout } from "./layout.ts";

/** A satellite as a small integer: 100 times the rank of its letter, plus its number. */
export const SATELLITE_KEYS = 2600;
export const letterOfKey = (key: number): number => 65 + Math.floor(key / 100);
export const satelliteOfKey = (key: number): SatelliteId =>
  String.fromCharCode(letterOfKey(key)) + String(key % 100).padStart(2, "0");

/** From the three bytes of an id; −1 when they are none. */
export function satelliteKey(letter: number, tens: number, ones: number): number {
  const rank = (letter | 32) - 97;
  const high = tens === 32 ? 0 : tens - 48;
  const low = ones - 48;
  return rank >= 0 && rank < 26 && high >= 0 && high <= 9 && low >= 0 && low <= 9 ? rank * 100 + high * 10 + low : -1;
}

/** Per satellite, the number of the latest list that had it. */
const listedIn = new Array<number>(SATELLITE_KEYS).fill(0);
let lists = 0;

/** The satellites of a list that starts at `from`; undefined when it is short, or one is unreadable or repeated. */
export function parseSatelliteList(text: string, from: number, count: number, blank: string): number[] | undefined {
  const keys: number[] = [];
  const list = ++lists;
  for (let at = from; keys.length < count; at += 3) {
    const letter = text[at] === " " ? blank.charCodeAt(0) : text.charCodeAt(at);
    const key = satelliteKey(letter, text.charCodeAt(at + 1), text.charCodeAt(at + 2));
    if (key < 0 || (listedIn[key] === list && key % 100 > 0)) return undefined;
    listedIn[key] = list;
    keys.push(key);
  }
  return keys;
}

/** The records of one epoch. A scan fills the same object again and again. */
export class Epoch {
  /** The tag in GPS time is their sum, kept apart to hold all seven decimals. */
  wholeS: GpsSeconds = 0;
  second = 0;
  flag = 0;
  count = 0;
  /** Rises when a record has another satellite or layout than that of the epoch before. */
  revision = 0;
  readonly keys: number[] = [];
  readonly layouts: Layout[] = [];
  /** Where each record starts in `values` and `lli`. It has one entry per code of its layout. */
  readonly starts: number[] = [];
  /** These two lie in the decoder. `lli` is as in the file. */
  values: Float64Array = new Float64Array();
  lli: Uint8Array = new Uint8Array();

  /** The values of all records. */
  get width(): number {
    const last = this.count - 1;
    return last < 0 ? 0 : this.starts[last] + this.layouts[last].codes.length;
  }

  /** Adds a record, and returns its start. */
  add(key: number, layout: Layout): number {
    const { count, width: start } = this;
    if (this.keys[count] !== key || this.layouts[count] !== layout) this.revision++;
    this.keys[count] = key;
    this.layouts[count] = layout;
    this.starts[count] = start;
    this.count++;
    return start;
  }
}

/** How reading an epoch's records ended. `whole` may still have lost single records, which `Damage` notes. */
export type Outcome = "whole" | "damaged" | "cut";

/** What a scan had to leave out, for one warning at its end. */
export class Damage {
  count = 0;
  first = "";
  /** The last record is used, but nothing shows that it is all there. */
  mayBeCut = false;

  note(lineNumber: number, cause: string): void {
    if (this.count++ === 0) this.first = `line ${lineNumber}: ${cause}`;
  }
}
