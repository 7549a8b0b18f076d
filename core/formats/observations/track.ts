import { isPhase, type SatelliteId } from "../../base/signals.ts";
import type { Layout } from "./layout.ts";
import { type SatelliteObservations, SLIP } from "./types.ts";

/** Successive epochs with the same satellites and layouts: a row of `width` values for each, from `offset` on. */
export interface Block {
  epochs: number[];
  width: number;
  offset: number;
  values: Float64Array;
  lli: Uint8Array;
}

/** The blocks that hold a satellite's records of one layout, and where in the rows of each they start. */
interface Run {
  layout: Layout;
  blocks: Block[];
  starts: number[];
}

/** One satellite, while its records lie in blocks. */
export class Track {
  /** False while none of its records has had a code to read. */
  isRead = false;
  /** The codes that slipped since the last kept row. */
  readonly slipped = new Set<string>();
  latest?: Run;
  private latestBlock?: Block;
  private readonly runs: Run[] = [];

  constructor(readonly satellite: SatelliteId) {}

  /** False when it already has a record in this block. */
  join(block: Block, start: number, layout: Layout): boolean {
    if (this.latest?.layout !== layout) {
      this.latest = { layout, blocks: [], starts: [] };
      this.runs.push(this.latest);
    }
    this.latest.blocks.push(block);
    this.latest.starts.push(start);
    const isFirst = this.latestBlock !== block;
    this.latestBlock = block;
    return isFirst;
  }

  /** `target` maps epoch indices to those of the result, or to −1 for epochs that are dropped. Codes without values are left out. */
  toColumns(target: Int32Array): SatelliteObservations {
    const codes = [...new Set(this.runs.flatMap(({ layout }) => layout.codes))];
    const rows = this.runs.reduce((sum, { blocks }) => sum + countRows(blocks, target), 0);
    const columns = new Columns(rows, new Uint8Array(codes.map((code) => (isPhase(code) ? SLIP : 0))));
    for (const run of this.runs)
      columns.add(run, new Int32Array(codes.map((code) => run.layout.codes.indexOf(code))), target);
    const filled = [...codes.keys()].filter((code) => columns.isFilled[code]);
    return {
      satellite: this.satellite,
      epoch: columns.epoch,
      codes: filled.map((code) => codes[code]),
      values: filled.map((code) => columns.values.subarray(code * rows, (code + 1) * rows)),
      lli: filled.map((code) => columns.lli.subarray(code * rows, (code + 1) * rows)),
    };
  }
}

function countRows(blocks: readonly Block[], target: Int32Array): number {
  let rows = 0;
  for (let at = 0; at < blocks.length; at++) {
    const { epochs } = blocks[at];
    for (let i = 0; i < epochs.length; i++) if (target[epochs[i]] >= 0) rows++;
  }
  return rows;
}

/** A track's values, code after code. */
class Columns {
  readonly epoch: Int32Array;
  readonly values: Float64Array;
  readonly lli: Uint8Array;
  /** Per code: whether it has any value, and the flags that wait for its next one. */
  readonly isFilled: Uint8Array;
  private readonly carried: Uint8Array;
  private row = 0;

  /** `carriedBits` are each code's flags that pass on to its next value. */
  constructor(
    rows: number,
    private readonly carriedBits: Uint8Array,
  ) {
    const { length } = carriedBits;
    this.epoch = new Int32Array(rows);
    this.values = new Float64Array(length * rows);
    this.lli = new Uint8Array(length * rows);
    this.isFilled = new Uint8Array(length);
    this.carried = new Uint8Array(length);
  }

  /** `slots` has each code's place in the run's records, or −1. */
  add({ blocks, starts }: Run, slots: Int32Array, target: Int32Array): void {
    for (let at = 0; at < blocks.length; at++) this.addBlock(blocks[at], starts[at], slots, target);
  }

  /** A slip at a dropped epoch or beside a missing value goes to the next value. */
  private addBlock(block: Block, start: number, slots: Int32Array, target: Int32Array): void {
    const { epochs, width, offset, values, lli } = block;
    const { carried, carriedBits, isFilled, values: ownValues, lli: ownLli } = this;
    const rows = this.epoch.length;
    for (let i = 0, from = offset + start; i < epochs.length; i++, from += width) {
      const epoch = target[epochs[i]];
      for (let code = 0, to = this.row; code < slots.length; code++, to += rows) {
        const slot = slots[code];
        const value = slot < 0 ? Number.NaN : values[from + slot];
        const flags = carried[code] | (slot < 0 ? 0 : lli[from + slot]);
        if (epoch >= 0) ownValues[to] = value;
        if (epoch >= 0 && !Number.isNaN(value)) {
          ownLli[to] = flags;
          isFilled[code] = 1;
          carried[code] = 0;
        } else carried[code] = flags & carriedBits[code];
      }
      if (epoch >= 0) this.epoch[this.row++] = epoch;
    }
  }
}
