import { isPhase, type SatelliteId } from "../../base/signals.ts";
import type { Epoch } from "./epoch.ts";
import type { Layout } from "./layout.ts";
import { HALF_CYCLE, type SatelliteObservations, SLIP } from "./types.ts";

const PAGE_ROWS = 128;

/** Rows of one layout. Pages never move, so memory grows with the rows and not in doublings. */
interface Page {
  layout: Layout;
  rows: number;
  epoch: Int32Array;
  values: Float64Array;
  lli: Uint8Array;
}

/** The records of one satellite, gathered row by row and turned into columns at the end. */
export class Track {
  /** False while none of its records has had a code to read. */
  isRead = false;
  private readonly pages: Page[] = [];
  /** The codes that slipped since the last kept row. */
  private readonly slipped = new Set<string>();

  constructor(readonly satellite: SatelliteId) {}

  /** Notes a slip for the next kept row. */
  slip(code: string): void {
    if (isPhase(code)) this.slipped.add(code);
  }

  slipAll(): void {
    for (const code of this.pages.at(-1)?.layout.codes ?? []) this.slip(code);
  }

  /** Takes the slips of a record that is not kept. */
  pass(epoch: Epoch, record: number): void {
    const { codes } = epoch.layouts[record];
    const start = epoch.starts[record];
    for (let slot = 0; slot < codes.length; slot++) if (epoch.lli[start + slot] & SLIP) this.slip(codes[slot]);
  }

  /** Returns the number of values for which it had to make room. */
  keep(epoch: Epoch, record: number, epochIndex: number, halfCycleBands: string): number {
    const layout = epoch.layouts[record];
    const width = layout.codes.length;
    let page = this.pages.length > 0 ? this.pages[this.pages.length - 1] : undefined;
    let added = 0;
    if (page?.layout !== layout || page.rows === PAGE_ROWS) {
      added = PAGE_ROWS * width;
      const [values, lli] = [new Float64Array(added), new Uint8Array(added)];
      page = { layout, rows: 0, epoch: new Int32Array(PAGE_ROWS), values, lli };
      this.pages.push(page);
    }
    const { values, lli } = page;
    const from = epoch.starts[record];
    const to = page.rows * width;
    page.epoch[page.rows++] = epochIndex;
    for (let slot = 0; slot < width; slot++) {
      values[to + slot] = epoch.values[from + slot];
      lli[to + slot] = epoch.lli[from + slot];
    }
    if (this.slipped.size === 0 && halfCycleBands === "") return added;
    for (let slot = 0; slot < width; slot++) {
      const code = layout.codes[slot];
      if (this.slipped.has(code)) lli[to + slot] |= SLIP;
      // In RINEX 2, bit 1 means the opposite of the header's wavelength factor.
      if (isPhase(code) && halfCycleBands.includes(code[1])) lli[to + slot] ^= HALF_CYCLE;
    }
    this.slipped.clear();
    return added;
  }

  /** Empties the track. `target` maps epoch indices to those of the result, or to −1 for epochs that are dropped. */
  toColumns(target: Int32Array): SatelliteObservations {
    const pages = this.pages.splice(0);
    const epochs = new Int32Array(pages.length * PAGE_ROWS);
    let rows = 0;
    for (const page of pages) rows = copyEpochs(page, target, epochs, rows);
    const result: SatelliteObservations = {
      satellite: this.satellite,
      epoch: epochs.slice(0, rows),
      codes: [],
      values: [],
      lli: [],
    };
    for (const code of new Set([...new Set(pages.map((page) => page.layout))].flatMap((layout) => layout.codes))) {
      const column = { values: new Float64Array(rows), lli: new Uint8Array(rows), row: 0, filled: 0, carried: 0 };
      for (const page of pages) copyColumn(page, page.layout.codes.indexOf(code), target, isPhase(code), column);
      if (column.filled === 0) continue;
      result.codes.push(code);
      result.values.push(column.values);
      result.lli.push(column.lli);
    }
    return result;
  }
}

function copyEpochs(page: Page, target: Int32Array, epochs: Int32Array, from: number): number {
  let to = from;
  for (let row = 0; row < page.rows; row++) if (target[page.epoch[row]] >= 0) epochs[to++] = target[page.epoch[row]];
  return to;
}

/** A slip at a dropped epoch or beside a missing value goes to the next value. */
function copyColumn(
  page: Page,
  slot: number,
  target: Int32Array,
  carriesSlips: boolean,
  column: { values: Float64Array; lli: Uint8Array; row: number; filled: number; carried: number },
): void {
  const width = page.layout.codes.length;
  const { values, lli } = column;
  let { row, filled, carried } = column;
  for (let from = 0; from < page.rows; from++) {
    const value = slot < 0 ? Number.NaN : page.values[from * width + slot];
    const flags = slot < 0 ? 0 : page.lli[from * width + slot];
    const isKept = target[page.epoch[from]] >= 0;
    if (isKept && !Number.isNaN(value)) {
      lli[row] = flags | carried;
      carried = 0;
      filled++;
    } else if (carriesSlips) carried |= flags & SLIP;
    if (isKept) values[row++] = value;
  }
  column.row = row;
  column.filled = filled;
  column.carried = carried;
}
