import { joined, pick } from "../../base/columns.ts";
import { offsetToGpsS, type TimeScale } from "../../base/time-scales.ts";
import { Kernel } from "../kernel/kernel.ts";
import { MAX_LINE_BYTES } from "../lines.ts";
import { ascendingOrder, calendarS, type ProductLines } from "./reading.ts";

const MAX_CLOCKS = 20_000;
const [S] = Buffer.from("S");
/** The text that the kernel takes at a time, and the most records that it can hold. */
const CHUNK_BYTES = 2 ** 20;
const CHUNK_RECORDS = CHUNK_BYTES / 32;

/** One clock's values, as parts in the file's order. */
class Column {
  readonly timeS: Float64Array[] = [];
  readonly clockS: Float64Array[] = [];

  constructor(readonly index: number) {}

  sorted(isInOrder: boolean): { timeS: Float64Array; clockS: Float64Array } {
    const [timeS, clockS] = [this.timeS, this.clockS].map((parts) =>
      joined(parts.splice(0), (length) => new Float64Array(length)),
    );
    if (isInOrder) return { timeS, clockS };
    const order = ascendingOrder(timeS);
    return { timeS: pick(timeS, order), clockS: pick(clockS, order) };
  }
}

/** Collects the data records of a RINEX clock file. A day at 30 s has 300,000, so the kernel reads the sound ones. */
export class ClockRecords {
  readonly satellites = new Map<string, Column>();
  readonly receivers = new Map<string, Column>();
  /** Also those of kinds that are not kept. */
  count = 0;
  isInOrder = true;
  private readonly columns: Column[] = [];
  private readonly kernel = new Kernel(CHUNK_BYTES, 2 ** 23);

  constructor(
    private readonly lines: ProductLines,
    private readonly scale: TimeScale,
  ) {}

  /** From the next line to the end of the file. */
  read(keepsReceivers: boolean): void {
    const { lines, kernel } = this;
    const clocks = 2 * MAX_CLOCKS + 1;
    kernel.reserve({ cursor: 4, clockSuccessor: clocks });
    kernel.room({ clockName: 16 * clocks, clockLatestS: clocks, clockEnd: clocks, recordClock: CHUNK_RECORDS });
    kernel.room({
      recordTimeS: CHUNK_RECORDS,
      recordValueS: CHUNK_RECORDS,
      sortedTimeS: CHUNK_RECORDS,
      sortedValueS: CHUNK_RECORDS,
    });
    const cursor = kernel.view("cursor");
    let [from, linesBefore] = [0, 0];
    const atCursor =
      <T>(action: (...values: number[]) => T) =>
      (...values: number[]) => {
        lines.seek(from + cursor[0], linesBefore + cursor[1]);
        lines.next();
        return action(...values);
      };
    Object.assign(kernel.callbacks, {
      otherRecord: atCursor(() => this.noteOther()),
      unreadableValue: atCursor(() =>
        lines.isTerminated ? lines.skip("the clock value is unreadable") : lines.warnCut("inside a record"),
      ),
      epochS: (...calendar) => {
        const readingS = calendarS(calendar);
        return readingS + offsetToGpsS(this.scale, readingS);
      },
      clockOf: atCursor((column) => this.clockOf(column)),
      skipRecord: atCursor((isRepeat) =>
        lines.skip(isRepeat ? "a clock appears twice in one epoch" : "the name or the epoch is unreadable"),
      ),
    } satisfies Partial<Kernel["callbacks"]>);

    // Moving on to a line refuses it if it is too long, so the kernel always gets further.
    while (lines.next()) {
      [from, linesBefore] = [lines.start, lines.lineNumber - 1];
      const size = kernel.putText(lines.bytes, from);
      const records = kernel.routines.readClockLines(
        size,
        from + size === lines.bytes.length,
        MAX_LINE_BYTES,
        keepsReceivers,
      );
      this.count += records + cursor[2];
      this.collect(records);
      lines.seek(from + cursor[0], linesBefore + cursor[1]);
    }
    this.isInOrder = cursor[3] === 0;
    kernel.release();
  }

  private collect(records: number): void {
    const { kernel, columns } = this;
    kernel.routines.sortClocks(records, columns.length);
    const [timeS, clockS] = [kernel.view("sortedTimeS", records).slice(), kernel.view("sortedValueS", records).slice()];
    let start = 0;
    kernel.view("clockEnd", columns.length).forEach((end, index) => {
      if (end === start) return;
      columns[index].timeS.push(timeS.subarray(start, end));
      columns[index].clockS.push(clockS.subarray(start, end));
      start = end;
    });
  }

  private noteOther(): void {
    const text = this.lines.text();
    if (/^(CR|DR|MS) /i.test(text)) this.count++;
    else if (/[!-\xff]/.test(text) && !/^[-+\d\s.de]+$/i.test(text)) this.lines.skip("the record type is unknown");
  }

  private clockOf(epochColumn: number): number {
    const { lines, columns } = this;
    const isSatellite = lines.letter(1) === S;
    const name = isSatellite ? lines.satellite(3) : lines.word(3, epochColumn);
    if (!name) return -1;
    const named = isSatellite ? this.satellites : this.receivers;
    let column = named.get(name);
    if (!column) {
      column = new Column(columns.length);
      columns.push(column);
      lines.checkCount("clocks", named.set(name, column).size, MAX_CLOCKS);
      this.kernel.view("clockLatestS")[column.index] = Number.NaN;
    }
    return column.index;
  }
}
