import { offsetToGpsS, type TimeScale } from "../../base/time-scales.ts";
import { ascendingOrder, calendarS, isAscending, type ProductLines, pick } from "./reading.ts";

const MAX_CLOCKS = 20_000;
const EPOCH_WIDTH = 26;
const [A, R, S] = Buffer.from("ARS");
const EPOCH_FIELDS = [0, 4, 7, 10, 13, 16, EPOCH_WIDTH];

/** A clock's values as they come. A day at 30 s is 300,000 records, so they go straight into typed arrays. */
class Column {
  timeS = new Float64Array(256);
  clockS = new Float64Array(256);
  count = 0;

  /** False for a repeat of the last epoch. */
  add(timeS: number, clockS: number): boolean {
    if (this.count > 0 && this.timeS[this.count - 1] === timeS) return false;
    if (this.count === this.timeS.length) [this.timeS, this.clockS] = [grown(this.timeS), grown(this.clockS)];
    this.timeS[this.count] = timeS;
    this.clockS[this.count++] = clockS;
    return true;
  }

  sorted(): { timeS: Float64Array; clockS: Float64Array } {
    const timeS = this.timeS.slice(0, this.count);
    if (isAscending(timeS)) return { timeS, clockS: this.clockS.slice(0, this.count) };
    const order = ascendingOrder(timeS);
    return { timeS: pick(timeS, order), clockS: pick(this.clockS, order) };
  }
}

function grown(values: Float64Array) {
  const larger = new Float64Array(2 * values.length);
  larger.set(values);
  return larger;
}

/** Collects the data records of a RINEX clock file. */
export class ClockRecords {
  readonly satellites = new Map<string, Column>();
  readonly receivers = new Map<string, Column>();
  /** Also those of kinds that are not kept. */
  count = 0;
  private readonly view: DataView;
  private epochStart = -1;
  private timeS = Number.NaN;

  constructor(
    private readonly lines: ProductLines,
    private readonly scale: TimeScale,
    private readonly keepsReceivers: boolean,
  ) {
    this.view = new DataView(lines.bytes.buffer, lines.bytes.byteOffset, lines.bytes.length);
  }

  read(): void {
    const { lines } = this;
    const kind = lines.letter(0) === A ? lines.letter(1) : 0;
    if (kind === S || (kind === R && this.keepsReceivers)) this.readClock(kind === S);
    else if (kind === R || /^(CR|DR|MS) /i.test(lines.text(0, 3))) this.count++;
    else if (!/^[-+\d\s.de]+$/i.test(lines.text())) lines.skip("the record type is unknown");
  }

  private readClock(isSatellite: boolean): void {
    const { lines } = this;
    // Version 3.04 widens names from 4 to 9 columns, but files do not always follow their version.
    const epochColumn = isDigit(lines.byte(15)) && isDigit(lines.byte(16)) ? 13 : 8;
    const clockS = firstValue(lines, epochColumn + EPOCH_WIDTH + 3);
    if (Number.isNaN(clockS)) {
      if (lines.isTerminated) lines.skip("the clock value is unreadable");
      else lines.warnCut("inside a record");
      return;
    }
    if (this.epochStart < 0 || !isSameEpoch(this.view, this.epochStart, lines.start + epochColumn))
      this.readEpoch(epochColumn);
    const name = isSatellite ? lines.satellite(3) : lines.word(3, epochColumn);
    const columns = isSatellite ? this.satellites : this.receivers;
    if (!name || Number.isNaN(this.timeS)) lines.skip("the name or the epoch is unreadable");
    else if ((columns.get(name) ?? this.addColumn(columns, name)).add(this.timeS, clockS)) this.count++;
    else lines.skip("a clock appears twice in one epoch");
  }

  private readEpoch(column: number): void {
    const { lines } = this;
    const readingS = calendarS(
      EPOCH_FIELDS.slice(1).map((to, field) => lines.number(column + EPOCH_FIELDS[field], column + to)),
    );
    this.epochStart = lines.start + column;
    this.timeS = readingS + offsetToGpsS(this.scale, readingS);
  }

  private addColumn(columns: Map<string, Column>, name: string): Column {
    const column = new Column();
    this.lines.checkCount("clocks", columns.set(name, column).size, MAX_CLOCKS);
    return column;
  }
}

const isDigit = (byte: number) => byte >= 48 && byte <= 57;

function isSameEpoch(view: DataView, first: number, second: number): boolean {
  for (let at = 0; at < EPOCH_WIDTH; at += 4)
    if (view.getInt32(first + at) !== view.getInt32(second + at)) return false;
  return true;
}

/** Writers differ by a column or two. A value without its whole exponent has been cut, and is not taken. */
function firstValue(lines: ProductLines, column: number): number {
  const { bytes, start, end } = lines;
  let from = start + column;
  while (from < end && bytes[from] === 32) from++;
  let to = from;
  while (to < end && bytes[to] !== 32) to++;
  if (to === end && bytes[to - 4] < 65 && bytes[to - 5] < 65) return Number.NaN;
  return lines.number(from - start, to - start);
}
