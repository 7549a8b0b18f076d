import {
  type Damage,
  type Epoch,
  letterOfKey,
  type Outcome,
  parseSatelliteList,
  SATELLITE_KEYS,
  satelliteKey,
} from "./epoch.ts";
import { type EpochLine, parseEpochLine } from "./epoch-line.ts";
import type { Header } from "./header.ts";
import { splitHeaderLine } from "./header-labels.ts";
import type { RecordDecoder } from "./record-decoder.ts";
import type { StreamedLines } from "./streamed-lines.ts";

/** F14.3, a loss-of-lock digit and a signal-strength digit. */
const FIELD_BYTES = 16;
const FIELDS_PER_LINE_2 = 5;
const SATELLITES_PER_LINE_2 = 12;
const LIST_COLUMN_2 = 32;
const MISFIT = "the record does not fit the header's observation types and their columns";

/** Reads the records that follow an epoch line in plain RINEX. */
export class PlainRecords {
  /** Per satellite, the length of the last line of its latest record. */
  private readonly lastLength = new Int32Array(SATELLITE_KEYS);

  constructor(
    private readonly lines: StreamedLines,
    private readonly header: Header,
    private readonly epoch: Epoch,
    private readonly damage: Damage,
    private readonly decoder: RecordDecoder,
  ) {}

  read(line: EpochLine, text: string): Outcome {
    this.epoch.count = 0;
    if (this.header.version >= 3) return this.read3(line);
    const { lines } = this;
    const { lineNumber } = lines;
    // A blank line is a line of missing values, unless the epoch adds up only without it.
    lines.mark();
    const outcome = this.read2(line, text, false);
    if (outcome !== "damaged") return outcome;
    lines.rewind();
    this.epoch.count = 0;
    if (this.read2(line, text, true) === "whole") return "whole";
    lines.rewind();
    this.damage.note(lineNumber, MISFIT);
    return "damaged";
  }

  /** Each line names its satellite, so a damaged one costs no other. */
  private read3({ count }: EpochLine): Outcome {
    const { lines, epoch, damage } = this;
    const epochLineNumber = lines.lineNumber;
    for (let found = 0; found < count; found++) {
      if (!lines.nextFilled()) return "cut";
      if (lines.byte(0) === 62) {
        damage.note(epochLineNumber, `the epoch counts ${count} satellites and holds ${found}`);
        lines.unread();
        break;
      }
      const letter = lines.byte(0) === 32 ? this.header.defaultSystem.charCodeAt(0) : lines.byte(0);
      const key = satelliteKey(letter, lines.byte(1), lines.byte(2));
      const layout = key < 0 ? undefined : this.header.types.layout(letterOfKey(key));
      if (!layout) {
        if (!lines.isTerminated) return "cut";
        damage.note(lines.lineNumber, `the header has no types for ${JSON.stringify(lines.text(0, 3))}`);
        continue;
      }
      this.decoder.addPlain(key, layout);
      const isRead = this.decoder.decodePlain(lines, 3, 0, layout.fieldCount);
      if (this.isCut(key, 3 + layout.fieldCount * FIELD_BYTES) || (!isRead && !lines.isTerminated)) return "cut";
      if (isRead) continue;
      epoch.count--;
      damage.note(lines.lineNumber, MISFIT);
    }
    return "whole";
  }

  private read2({ count }: EpochLine, text: string, skipsBlanks: boolean): Outcome {
    const { lines, header } = this;
    const listEnd = LIST_COLUMN_2 + 3 * SATELLITES_PER_LINE_2;
    let list = text.padEnd(listEnd).slice(LIST_COLUMN_2, listEnd);
    for (let listed = SATELLITES_PER_LINE_2; listed < count; listed += SATELLITES_PER_LINE_2) {
      if (!lines.nextFilled() || !lines.isTerminated) return "cut";
      list += lines.text().padEnd(listEnd).slice(LIST_COLUMN_2, listEnd);
    }
    const keys = parseSatelliteList(list, 0, count, header.defaultSystem);
    if (!keys || list.slice(3 * count).trim()) return lines.isTerminated ? "damaged" : "cut";
    for (const key of keys) {
      const layout = header.types.layout(letterOfKey(key));
      if (!layout) return "damaged";
      this.decoder.addPlain(key, layout);
      for (let first = 0; first < layout.fieldCount; first += FIELDS_PER_LINE_2) {
        const end = Math.min(first + FIELDS_PER_LINE_2, layout.fieldCount);
        if (!(skipsBlanks ? lines.nextFilled() : lines.next())) {
          // Editors strip the blank lines that end a file.
          const endedBlank = key === keys.at(-1) && end === layout.fieldCount && this.lastLength[key] === 1;
          this.damage.mayBeCut = true;
          return endedBlank && !lines.isStreamCut ? "whole" : "cut";
        }
        if (!this.decoder.decodePlain(lines, 0, first, end)) return lines.isTerminated ? "damaged" : "cut";
        if (end === layout.fieldCount && this.isCut(key, (end - first) * FIELD_BYTES)) return "cut";
      }
    }
    // Nothing in a record names its satellite: only the next epoch line shows that no line was lost or added.
    if (!lines.nextFilled()) return "whole";
    const following = lines.text();
    const isInStep = !lines.isTerminated || parseEpochLine(following, 2) || splitHeaderLine(following).label;
    lines.unread();
    return isInStep || !/^[-\d. ]*$/.test(following) ? "whole" : "damaged";
  }

  /** A last line without a line break is whole if it is full, or as long as the satellite's line before. */
  private isCut(key: number, fullLength: number): boolean {
    const { lines } = this;
    const earlier = this.lastLength[key];
    this.lastLength[key] = lines.length + 1;
    if (lines.isTerminated) return false;
    this.damage.mayBeCut = lines.length < fullLength - 2;
    return lines.isStreamCut || lines.length < Math.min(fullLength - 2, earlier > 0 ? earlier - 1 : fullLength);
  }
}
