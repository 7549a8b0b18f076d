import { Kernel } from "../kernel/kernel.ts";
import { MAX_LINE_BYTES } from "../lines.ts";
import { type Epoch, letterOfKey, SATELLITE_KEYS } from "./epoch.ts";
import { SLIP_RECORDS } from "./epoch-line.ts";
import { type Layout, MAX_TYPES } from "./layout.ts";
import type { StreamedLines } from "./streamed-lines.ts";

const SYSTEMS = SATELLITE_KEYS / 100;
/** An epoch line counts its records in three digits. */
export const MAX_RECORDS = 999;
/** The sizes of a `Record` and of a satellite's arcs in the kernel. */
const RECORD_LENGTH = 5;
const ARCS_BYTES = 64 * (1 + MAX_TYPES);
/** Few files have more satellites. */
const USUAL_SATELLITES = 200;

/** Decodes the lines of records into an epoch's values. The kernel does it, and holds the state of compact records. */
export class RecordDecoder {
  /** No line that fits the text is too long. */
  private readonly kernel = new Kernel(MAX_LINE_BYTES + 1, 2 ** 23);
  /** By system: the layout that the kernel has. */
  private readonly layouts: (Layout | undefined)[] = [];
  private readonly arcsOfKey = new Map<number, number>();
  private cursor: Int32Array = new Int32Array();
  private records: Int32Array = new Int32Array();
  private count = 0;
  private epochNumber = 0;

  constructor(private readonly epoch: Epoch) {
    const { kernel } = this;
    const [fields, values] = [SYSTEMS * MAX_TYPES, MAX_RECORDS * MAX_TYPES];
    kernel.room({ records: RECORD_LENGTH * MAX_RECORDS, fieldSlot: fields, fieldDivisor: fields });
    kernel.room({ values, lli: values, arcs: USUAL_SATELLITES * ARCS_BYTES });
    this.takeViews();
  }

  /** Adds a record of missing values to the epoch. */
  addPlain(key: number, layout: Layout): void {
    this.kernel.routines.clearValues(this.epoch.add(key, layout), layout.codes.length);
  }

  /** Reads fields `first` to `end` of the record that was added last, from a column of the current line. False when the line does not fit them. */
  decodePlain(lines: StreamedLines, column: number, first: number, end: number): boolean {
    const { keys, layouts, starts, count, flag } = this.epoch;
    const field = this.fieldsOf(keys[count - 1], layouts[count - 1]) + first;
    const at = this.kernel.putLine(lines);
    return this.kernel.routines.decodePlain(
      at + column,
      at + lines.filledLength,
      field,
      end - first,
      starts[count - 1],
      flag === SLIP_RECORDS,
    );
  }

  /** The satellites of the compact epochs that follow. A record without a layout, or without codes, is passed over. */
  list(keys: readonly number[], layouts: readonly (Layout | undefined)[]): void {
    this.count = keys.length;
    for (let record = 0, at = 0, start = 0; record < keys.length; record++) {
      const layout = layouts[record];
      const width = layout ? layout.codes.length : 0;
      const arcs = this.arcsOfKey.get(keys[record]) ?? this.addArcs(keys[record]);
      const { records } = this;
      records[at++] = layout && width > 0 ? layout.fieldCount : 0;
      records[at++] = layout ? this.fieldsOf(keys[record], layout) : 0;
      records[at++] = arcs;
      records[at++] = start;
      records[at++] = width;
      start += width;
    }
  }

  /** An arc goes on only from the epoch just before, so skipping a number ends them all. */
  endArcs(): void {
    this.epochNumber++;
  }

  /**
   * Decodes the next lines as the listed records, and returns how many it took. Fewer mean that the file ends, or that
   * the last one is unsound.
   */
  decodeCompact(lines: StreamedLines, isVersion1: boolean): { taken: number; isSound: boolean } {
    const { kernel, cursor, count } = this;
    let taken = 0;
    let isSound = true;
    this.epochNumber++;
    // Moving on to a line refuses it if it is too long, so the kernel always gets further.
    while (isSound && taken < count && lines.next()) {
      const size = kernel.putText(lines.bytes, lines.start);
      const isLast = lines.start + size === lines.bytes.length;
      isSound = kernel.routines.decodeRecords(taken, count, this.epochNumber, size, isLast, isVersion1);
      lines.seek(lines.start + cursor[0], lines.lineNumber - 1 + cursor[1]);
      taken += cursor[1];
    }
    return { taken, isSound };
  }

  /** Ends the epoch's values too. */
  close(): void {
    this.kernel.release();
  }

  private takeViews(): void {
    const { kernel, epoch } = this;
    [this.cursor, this.records] = [kernel.view("cursor"), kernel.view("records")];
    [epoch.values, epoch.lli] = [kernel.view("values"), kernel.view("lli")];
  }

  /** Where the fields of a satellite's layout start in the kernel. */
  private fieldsOf(key: number, layout: Layout): number {
    const system = letterOfKey(key) - 65;
    if (layout !== this.layouts[system]) {
      this.kernel.view("fieldSlot").set(layout.slot, system * MAX_TYPES);
      this.kernel.view("fieldDivisor").set(layout.divisor, system * MAX_TYPES);
      this.layouts[system] = layout;
    }
    return system * MAX_TYPES;
  }

  private addArcs(key: number): number {
    const { kernel } = this;
    const start = this.arcsOfKey.size * ARCS_BYTES;
    if (this.arcsOfKey.size === USUAL_SATELLITES) {
      const held = kernel.view("arcs").slice();
      kernel.room({ arcs: SATELLITE_KEYS * ARCS_BYTES });
      kernel.view("arcs").set(held);
      this.takeViews();
    }
    kernel.view("arcs").fill(0, start, start + 64);
    this.arcsOfKey.set(key, start);
    return start;
  }
}
