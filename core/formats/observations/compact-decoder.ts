import { Kernel } from "../kernel/kernel.ts";
import { MAX_LINE_BYTES } from "../lines.ts";
import { type Epoch, letterOfKey, SATELLITE_KEYS } from "./epoch.ts";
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

/** Decodes the record lines of Compact RINEX in the kernel, which holds each satellite's differencing state. */
export class CompactDecoder {
  /** No line that fits the text is too long. */
  private readonly kernel = new Kernel(MAX_LINE_BYTES + 1, 2 ** 23);
  private readonly arcsOfKey = new Map<number, number>();
  /** By system: the layout that the kernel has. */
  private readonly layouts: (Layout | undefined)[] = [];
  private views;
  private count = 0;
  private width = 0;

  constructor(private readonly isVersion1: boolean) {
    const { kernel } = this;
    kernel.room({
      cursor: 2,
      records: RECORD_LENGTH * MAX_RECORDS,
      fieldSlot: SYSTEMS * MAX_TYPES,
      fieldDivisor: SYSTEMS * MAX_TYPES,
    });
    kernel.room({ values: MAX_RECORDS * MAX_TYPES, lli: MAX_RECORDS * MAX_TYPES, arcs: USUAL_SATELLITES * ARCS_BYTES });
    this.views = this.viewColumns();
  }

  /** The satellites of the epochs that follow. A record without a layout, or without codes, is passed over. */
  list(keys: readonly number[], layouts: readonly (Layout | undefined)[]): void {
    this.count = keys.length;
    this.width = 0;
    for (let record = 0, at = 0; record < keys.length; record++) {
      const layout = layouts[record];
      const system = letterOfKey(keys[record]) - 65;
      const width = layout ? layout.codes.length : 0;
      if (layout && layout !== this.layouts[system]) this.load(layout, system);
      const arcs = this.arcsOfKey.get(keys[record]) ?? this.addArcs(keys[record]);
      const { records } = this.views;
      records[at++] = layout && width > 0 ? layout.fieldCount : 0;
      records[at++] = system * MAX_TYPES;
      records[at++] = arcs;
      records[at++] = this.width;
      records[at++] = width;
      this.width += width;
    }
  }

  /**
   * Decodes the next lines into the epoch, and returns how many it took. Fewer than listed mean that the file ends, or
   * that the last one is unsound. Arcs go on only from the number before `epochNumber`.
   */
  decode(lines: StreamedLines, epochNumber: number, epoch: Epoch): { taken: number; isSound: boolean } {
    const { kernel, views } = this;
    let taken = 0;
    // Moving on to a line refuses it if it is too long, so the kernel always gets further.
    while (taken < this.count && lines.next()) {
      const size = kernel.putText(lines.bytes, lines.start);
      const isLast = lines.start + size === lines.bytes.length;
      const isSound = kernel.routines.decodeRecords(taken, this.count, epochNumber, size, isLast, this.isVersion1);
      lines.seek(lines.start + views.cursor[0], lines.lineNumber - 1 + views.cursor[1]);
      taken += views.cursor[1];
      if (!isSound) return { taken, isSound: false };
    }
    epoch.values.set(views.values.subarray(0, this.width));
    epoch.lli.set(views.lli.subarray(0, this.width));
    return { taken, isSound: true };
  }

  close(): void {
    this.kernel.release();
  }

  private viewColumns() {
    const { kernel } = this;
    return {
      cursor: kernel.view("cursor"),
      records: kernel.view("records"),
      values: kernel.view("values"),
      lli: kernel.view("lli"),
    };
  }

  private load(layout: Layout, system: number): void {
    this.kernel.view("fieldSlot").set(layout.slot, system * MAX_TYPES);
    this.kernel.view("fieldDivisor").set(layout.divisor, system * MAX_TYPES);
    this.layouts[system] = layout;
  }

  private addArcs(key: number): number {
    const { kernel } = this;
    const start = this.arcsOfKey.size * ARCS_BYTES;
    if (this.arcsOfKey.size === USUAL_SATELLITES) {
      const held = kernel.view("arcs").slice();
      kernel.room({ arcs: SATELLITE_KEYS * ARCS_BYTES });
      kernel.view("arcs").set(held);
      this.views = this.viewColumns();
    }
    kernel.view("arcs").fill(0, start, start + 64);
    this.arcsOfKey.set(key, start);
    return start;
  }
}
