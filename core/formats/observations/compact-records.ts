import { type Damage, type Epoch, letterOfKey, type Outcome, parseSatelliteList, satelliteOfKey } from "./epoch.ts";
import type { EpochLine } from "./epoch-line.ts";
import type { Header } from "./header.ts";
import type { Layout } from "./layout.ts";
import type { StreamedLines } from "./streamed-lines.ts";

// Y. Hatanaka (2008), A compression format and tools for GNSS observation data, Bull. Geogr. Surv. Inst. 55, 21-30.
const MAX_ORDER = 5;
const LEVELS = MAX_ORDER + 1;
const BLANK = 32;
const AMPERSAND = 38;
const MINUS = 45;
/** More thousandths than F14.3 holds. */
const OVERFLOW = 1e13;
const CLOCK_LINE = /^(\d&)?-?\d* *$/;

/** The differencing state of one satellite. */
class Arcs {
  /** Per field, the value and its differences, in thousandths: whole numbers, exact in doubles. */
  readonly differences: Float64Array;
  /** Per field, the order that the arc has reached, or −1 when there is no arc. */
  readonly order: Int8Array;
  readonly maxOrder: Int8Array;
  readonly lli: Uint8Array;
  lastEpoch = -1;

  constructor(readonly fieldCount: number) {
    this.differences = new Float64Array(fieldCount * LEVELS);
    this.order = new Int8Array(fieldCount);
    this.maxOrder = new Int8Array(fieldCount);
    this.lli = new Uint8Array(fieldCount);
  }
}

/** Decodes Compact RINEX 1 and 3 straight into values. */
export class CompactRecords {
  private readonly arcs = new Map<number, Arcs>();
  private epochText = "";
  private epochNumber = 0;
  private list = { text: "", keys: [] as number[] | undefined };

  constructor(
    private readonly lines: StreamedLines,
    private readonly header: Header,
    private readonly epoch: Epoch,
    private readonly damage: Damage,
  ) {}

  /** Forgets every arc: nothing can be decoded until an epoch line is written in full. */
  lose(): void {
    this.epochText = "";
  }

  /**
   * Moves to the next epoch line. It is blank when an epoch is repeated, and then the clock line and a record follow.
   * Any other blank line is a stray one.
   */
  nextEpochLine(): boolean {
    const { lines } = this;
    if (!lines.next()) return false;
    if (lines.filledLength > 0) return true;
    lines.mark();
    const blankAt = lines.lineNumber;
    if (!lines.nextFilled()) return false;
    const text = lines.text();
    const gap = lines.lineNumber - blankAt;
    const isRepeat = gap === 1 ? CLOCK_LINE.test(text) : gap === 2 && /^ {0,8}-?\d/.test(text) && !/[A-Z]/.test(text);
    if (isRepeat && this.epochText) {
      lines.rewind();
      lines.end = lines.start;
    }
    return true;
  }

  /** The plain epoch line, with all its satellites, that this compact one stands for. */
  expand(text: string): string {
    if (text[0] === ">" || text[0] === "&") {
      // Skipping a number ends every arc.
      this.epochNumber++;
      this.epochText = text.replace(/^&/, " ");
    } else if (this.epochText) {
      const plain = Buffer.from(this.epochText.padEnd(text.length), "latin1");
      for (let at = 0; at < text.length; at++) {
        const byte = text.charCodeAt(at);
        if (byte !== BLANK) plain[at] = byte === AMPERSAND ? BLANK : byte;
      }
      this.epochText = plain.toString("latin1");
    }
    return this.epochText;
  }

  read({ count }: EpochLine, text: string): Outcome {
    const { lines, header, epoch } = this;
    epoch.count = 0;
    this.epochNumber++;
    const listText = text.slice(header.version < 3 ? 32 : 41).trimEnd();
    if (listText !== this.list.text) {
      this.list = { text: listText, keys: parseSatelliteList(listText, 0, listText.length / 3, header.defaultSystem) };
    }
    const { keys } = this.list;
    if (keys?.length !== count) return this.fail(`the epoch does not list ${count} satellites`);
    if (!lines.next()) return "cut";
    if (lines.length > 0 && !CLOCK_LINE.test(lines.text())) return this.fail("the receiver clock line is missing");
    for (const key of keys) {
      if (!lines.next()) return "cut";
      const layout = header.types.layout(letterOfKey(key));
      if (!layout) this.damage.note(lines.lineNumber, `the header has no types for ${satelliteOfKey(key)}`);
      else if (layout.codes.length === 0) epoch.add(key, layout);
      else if (!this.decode(this.arcsOf(key, layout), layout, epoch.add(key, layout))) {
        return this.fail(`the record of ${satelliteOfKey(key)} does not fit its arcs and the header's types`);
      }
    }
    this.damage.mayBeCut = !lines.isTerminated;
    return lines.isTerminated || !lines.isStreamCut ? "whole" : "cut";
  }

  private fail(cause: string): Outcome {
    if (!this.lines.isTerminated) return "cut";
    this.damage.note(this.lines.lineNumber, cause);
    return "damaged";
  }

  /** A satellite that the epoch before did not have starts afresh. */
  private arcsOf(key: number, layout: Layout): Arcs {
    let arcs = this.arcs.get(key);
    if (arcs?.fieldCount !== layout.fieldCount) {
      arcs = new Arcs(layout.fieldCount);
      this.arcs.set(key, arcs);
    }
    if (arcs.lastEpoch !== this.epochNumber - 1) {
      arcs.order.fill(-1);
      arcs.lli.fill(0);
    }
    arcs.lastEpoch = this.epochNumber;
    return arcs;
  }

  /** Decodes the current line: fields apart by one blank, then the changes of the flags. False when it is unsound. */
  private decode(arcs: Arcs, { fieldCount, slot, divisor }: Layout, start: number): boolean {
    const { bytes, end } = this.lines;
    const { values } = this.epoch;
    const { differences, order, maxOrder } = arcs;
    let at = this.lines.start;
    // The line break, which is below a blank and below a digit, ends the inner loops.
    for (let field = 0; field < fieldCount; field++, at++) {
      let byte = at < end ? bytes[at] : BLANK;
      if (byte === BLANK) {
        order[field] = -1;
        continue;
      }
      if (slot[field] < 0) {
        while (byte > BLANK) byte = bytes[++at];
        continue;
      }
      let reached = order[field];
      if (bytes[at + 1] === AMPERSAND) {
        if (byte < 48 || byte > 48 + MAX_ORDER) return false;
        maxOrder[field] = byte - 48;
        reached = 0;
        at += 2;
        byte = bytes[at];
      } else if (reached < 0) return false;
      else if (reached < maxOrder[field]) reached++;
      order[field] = reached;
      // Signs are as good as random, and a branch on them is mispredicted half the time.
      const minus = +(byte === MINUS);
      at += minus;
      const digitsFrom = at;
      let value = 0;
      for (byte = bytes[at]; byte >= 48 && byte <= 57; byte = bytes[++at]) value = value * 10 + (byte - 48);
      if (at === digitsFrom || (byte !== BLANK && at < end)) return false;
      value *= 1 - 2 * minus;
      const base = field * LEVELS;
      differences[base + reached] = value;
      for (let level = base + reached - 1; level >= base; level--) {
        value += differences[level];
        differences[level] = value;
      }
      if (!(Math.abs(value) < OVERFLOW)) return false;
      const to = start + slot[field];
      if (value !== 0 && Number.isNaN(values[to])) values[to] = value / divisor[field];
    }
    // Without a line break, only the start of the flags shows that the last number is whole.
    return (at <= end || this.lines.isTerminated) && this.decodeFlags(arcs, slot, start, at);
  }

  private decodeFlags({ fieldCount, order, lli }: Arcs, slot: Int16Array, start: number, from: number): boolean {
    const { bytes, end } = this.lines;
    for (let at = from; at < end; at++) {
      const byte = bytes[at];
      if (byte === BLANK) continue;
      const column = at - from;
      if (column >= 2 * fieldCount || (byte !== AMPERSAND && (byte < 48 || byte > 57))) return false;
      if ((column & 1) === 0) lli[column >> 1] = byte === AMPERSAND ? 0 : byte - 48;
    }
    for (let field = 0; field < fieldCount; field++) {
      if (lli[field] === 0) continue;
      if (order[field] < 0 && this.header.version < 3) lli[field] = 0;
      else if (slot[field] >= 0) this.epoch.lli[start + slot[field]] |= lli[field];
    }
    return true;
  }
}
