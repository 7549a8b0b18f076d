import { type Damage, type Epoch, letterOfKey, type Outcome, parseSatelliteList, satelliteOfKey } from "./epoch.ts";
import type { EpochLine } from "./epoch-line.ts";
import type { Header } from "./header.ts";
import { MAX_RECORDS, type RecordDecoder } from "./record-decoder.ts";
import type { StreamedLines } from "./streamed-lines.ts";

const BLANK = 32;
const AMPERSAND = 38;
const CLOCK_LINE = /^(\d&)?-?\d* *$/;

/** Reads the epochs of Compact RINEX 1 and 3 (Hatanaka 2008) straight into values. */
export class CompactRecords {
  private epochText = "";
  /** The latest list of satellites, and the revisions of the types and of the epoch for which it holds. */
  private list = {
    text: "",
    keys: [] as number[] | undefined,
    untyped: [] as number[],
    types: -1,
    revision: -1,
    count: 0,
  };

  constructor(
    private readonly lines: StreamedLines,
    private readonly header: Header,
    private readonly epoch: Epoch,
    private readonly damage: Damage,
    private readonly decoder: RecordDecoder,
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
      this.decoder.endArcs();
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
    const listText = text.slice(header.version < 3 ? 32 : 41).trimEnd();
    const { list } = this;
    if (listText !== list.text || header.types.revision !== list.types || epoch.revision !== list.revision)
      this.relist(listText);
    const { keys, untyped } = this.list;
    epoch.count = this.list.count;
    if (keys?.length !== count) return this.fail(`the epoch does not list ${count} satellites`);
    if (!lines.next()) return "cut";
    if (lines.length > 0 && !CLOCK_LINE.test(lines.text())) return this.fail("the receiver clock line is missing");
    const firstLine = lines.lineNumber + 1;
    const { taken, isSound } = this.decoder.decodeCompact(lines, header.version < 3);
    for (const record of untyped) {
      if (record < taken)
        this.damage.note(firstLine + record, `the header has no types for ${satelliteOfKey(keys[record])}`);
    }
    if (!isSound)
      return this.fail(`the record of ${satelliteOfKey(keys[taken - 1])} does not fit its arcs and the header's types`);
    if (taken < count) return "cut";
    this.damage.mayBeCut = !lines.isTerminated;
    return lines.isTerminated || !lines.isStreamCut ? "whole" : "cut";
  }

  private fail(cause: string): Outcome {
    if (!this.lines.isTerminated) return "cut";
    this.damage.note(this.lines.lineNumber, cause);
    return "damaged";
  }

  /** Gives the epoch and the decoder their records. */
  private relist(text: string): void {
    const { header, epoch } = this;
    const keys =
      text.length > 3 * MAX_RECORDS ? undefined : parseSatelliteList(text, 0, text.length / 3, header.defaultSystem);
    const layouts = (keys ?? []).map((key) => header.types.layout(letterOfKey(key)));
    const untyped: number[] = [];
    epoch.count = 0;
    keys?.forEach((key, record) => {
      const layout = layouts[record];
      if (layout) epoch.add(key, layout);
      else untyped.push(record);
    });
    this.decoder.list(keys ?? [], layouts);
    this.list = { text, keys, untyped, types: header.types.revision, revision: epoch.revision, count: epoch.count };
  }
}
