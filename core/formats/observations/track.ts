import { isPhase, type ObservationCode, type SatelliteId } from "../../base/signals.ts";
import type { Layout } from "./layout.ts";
import { type SatelliteObservations, SLIP } from "./types.ts";

/** Successive epochs with the same satellites and layouts: a row of `width` values for each, from `offset` on. */
export interface Block {
  epochs: number[];
  width: number;
  offset: number;
  values: Float64Array;
  lli: Uint8Array;
  /** Per record of a row. */
  tracks: Track[];
  layouts: Layout[];
}

/** One satellite, while its records lie in blocks. */
export class Track {
  /** False while none of its records has had a code to read. */
  isRead = false;
  /** The latest block that holds it, and its layouts in turn. */
  block?: Block;
  readonly layouts: Layout[] = [];
  /** The codes that slipped since the last kept row. */
  readonly slipped = new Set<string>();
  rows = 0;

  constructor(readonly satellite: SatelliteId) {}
}

/** A track's values, code after code. */
class Columns {
  private readonly codes: ObservationCode[];
  private readonly epoch: Int32Array;
  private readonly values: Float64Array;
  private readonly lli: Uint8Array;
  /** Per code: the flags that pass on to the next value, those that wait for it, and whether it has any value. */
  private readonly carriedBits: Uint8Array;
  private readonly carried: Uint8Array;
  private readonly isFilled: Uint8Array;
  /** Per code, its place in a record of `layout`, or −1. */
  private readonly slots: Int32Array;
  private layout?: Layout;
  private row = 0;

  constructor(private readonly track: Track) {
    this.codes = [...new Set(track.layouts.flatMap(({ codes }) => codes))];
    const { length } = this.codes;
    this.epoch = new Int32Array(track.rows);
    this.values = new Float64Array(length * track.rows);
    this.lli = new Uint8Array(length * track.rows);
    this.carriedBits = Uint8Array.from(this.codes, (code) => (isPhase(code) ? SLIP : 0));
    this.carried = new Uint8Array(length);
    this.isFilled = new Uint8Array(length);
    this.slots = new Int32Array(length);
  }

  useLayout(layout: Layout): void {
    if (layout !== this.layout) this.slots.set(this.codes.map((code) => layout.codes.indexOf(code)));
    this.layout = layout;
  }

  /** Takes the records from column `start` of a block. A slip at a dropped epoch or beside a missing value goes to the next value. */
  add({ epochs, width, offset, values, lli }: Block, start: number, target: Int32Array): void {
    const { slots, carried, carriedBits } = this;
    const rows = this.epoch.length;
    for (let i = 0, from = offset + start; i < epochs.length; i++, from += width) {
      const epoch = target[epochs[i]];
      for (let code = 0, to = this.row; code < slots.length; code++, to += rows) {
        const slot = slots[code];
        const value = slot < 0 ? Number.NaN : values[from + slot];
        const flags = carried[code] | (slot < 0 ? 0 : lli[from + slot]);
        if (epoch >= 0) this.values[to] = value;
        if (epoch >= 0 && !Number.isNaN(value)) {
          if (flags !== 0) this.lli[to] = flags;
          this.isFilled[code] = 1;
          carried[code] = 0;
        } else carried[code] = flags & carriedBits[code];
      }
      if (epoch >= 0) this.epoch[this.row++] = epoch;
    }
  }

  finish(): SatelliteObservations {
    const { codes, epoch, values, lli } = this;
    const filled = [...codes.keys()].filter((code) => this.isFilled[code]);
    return {
      satellite: this.track.satellite,
      epoch,
      codes: filled.map((code) => codes[code]),
      values: filled.map((code) => values.subarray(code * epoch.length, (code + 1) * epoch.length)),
      lli: filled.map((code) => lli.subarray(code * epoch.length, (code + 1) * epoch.length)),
    };
  }
}

/** `target` maps epoch indices to those of the result, or to −1 for epochs that are dropped. Satellites without values are left out. */
export function toColumns(blocks: readonly Block[], target: Int32Array): SatelliteObservations[] {
  const all = new Map<Track, Columns>();
  for (const { epochs, tracks } of blocks) {
    const rows = epochs.filter((epoch) => target[epoch] >= 0).length;
    for (let record = 0; record < tracks.length; record++) tracks[record].rows += rows;
  }
  for (const block of blocks) {
    for (let record = 0, start = 0; record < block.tracks.length; start += block.layouts[record++].codes.length) {
      const track = block.tracks[record];
      let columns = all.get(track);
      if (!columns) {
        columns = new Columns(track);
        all.set(track, columns);
      }
      columns.useLayout(block.layouts[record]);
      columns.add(block, start, target);
    }
  }
  return Array.from(all.values(), (columns) => columns.finish())
    .filter(({ codes }) => codes.length > 0)
    .sort((a, b) => (a.satellite < b.satellite ? -1 : 1));
}
