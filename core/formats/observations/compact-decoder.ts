import { Kernel } from "../kernel/kernel.ts";
import { MAX_LINE_BYTES } from "../lines.ts";
import { type Epoch, SATELLITE_KEYS } from "./epoch.ts";
import { type Layout, MAX_TYPES } from "./layout.ts";
import type { StreamedLines } from "./streamed-lines.ts";

const ARCS_BYTES = 64 * (1 + MAX_TYPES);
/** Few files have more satellites. */
const USUAL_SATELLITES = 200;

/** Decodes the record lines of Compact RINEX in the kernel, which holds each satellite's differencing state. */
export class CompactDecoder {
  /** No line that fits the text is too long. */
  private readonly kernel = new Kernel(MAX_LINE_BYTES + 1, 2 ** 23);
  private readonly arcsOfKey = new Map<number, number>();
  private count = 0;
  private views: { cursor: Int32Array; values: Float64Array; lli: Uint8Array } | undefined;

  constructor(private readonly isVersion1: boolean) {
    this.kernel.room({ cursor: 2, arcs: USUAL_SATELLITES * ARCS_BYTES });
  }

  /** The satellites of the epochs that follow. A record without a layout, or without codes, is passed over. */
  list(keys: readonly number[], layouts: readonly (Layout | undefined)[]): void {
    const { kernel } = this;
    const distinct = [...new Set(layouts)].filter((layout) => layout !== undefined);
    const recordStart = [0];
    for (let record = 0; record < keys.length; record++)
      recordStart.push(recordStart[record] + (layouts[record]?.codes.length ?? 0));
    kernel.put({
      recordStart,
      recordFields: layouts.map((layout) => (layout?.codes.length ? layout.fieldCount : 0)),
      recordLayout: layouts.map((layout) => (layout ? MAX_TYPES * distinct.indexOf(layout) : 0)),
      recordArcs: keys.map((key) => this.arcsOfKey.get(key) ?? this.addArcs(key)),
    });
    const [width, fields] = [recordStart[keys.length], MAX_TYPES * distinct.length];
    kernel.room({ values: width, lli: width, fieldSlot: fields, fieldDivisor: fields });
    const [slots, divisors] = [kernel.view("fieldSlot"), kernel.view("fieldDivisor")];
    distinct.forEach(({ slot, divisor }, index) => {
      slots.set(slot, MAX_TYPES * index);
      divisors.set(divisor, MAX_TYPES * index);
    });
    this.count = keys.length;
    this.views = { cursor: kernel.view("cursor"), values: kernel.view("values"), lli: kernel.view("lli") };
  }

  /**
   * Decodes the next lines into the epoch, and returns how many it took. Fewer than listed mean that the file ends, or
   * that the last one is unsound. Arcs go on only from the number before `epochNumber`.
   */
  decode(lines: StreamedLines, epochNumber: number, epoch: Epoch): { taken: number; isSound: boolean } {
    const { kernel, views } = this;
    let taken = 0;
    // Moving on to a line refuses it if it is too long, so the kernel always gets further.
    while (views && taken < this.count && lines.next()) {
      const size = kernel.putText(lines.bytes, lines.start);
      const isLast = lines.start + size === lines.bytes.length;
      const isSound = kernel.routines.decodeRecords(taken, epochNumber, size, isLast, this.isVersion1);
      lines.seek(lines.start + views.cursor[0], lines.lineNumber - 1 + views.cursor[1]);
      taken += views.cursor[1];
      if (!isSound) return { taken, isSound: false };
    }
    if (views) {
      epoch.values.set(views.values);
      epoch.lli.set(views.lli);
    }
    return { taken, isSound: true };
  }

  close(): void {
    this.kernel.release();
  }

  private addArcs(key: number): number {
    const { kernel } = this;
    const start = this.arcsOfKey.size * ARCS_BYTES;
    if (this.arcsOfKey.size === USUAL_SATELLITES) {
      const held = kernel.view("arcs").slice();
      kernel.room({ arcs: SATELLITE_KEYS * ARCS_BYTES });
      kernel.view("arcs").set(held);
    }
    kernel.view("arcs").fill(0, start, start + 64);
    this.arcsOfKey.set(key, start);
    return start;
  }
}
