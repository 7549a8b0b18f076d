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

/** One satellite's records in a block. They start at this column of its rows. */
interface Piece {
  block: Block;
  start: number;
  layout: Layout;
}

/** Where the records of one satellite lie, until they are turned into columns. */
export class Track {
  /** False while none of its records has had a code to read. */
  isRead = false;
  readonly pieces: Piece[] = [];
  /** The codes that slipped since the last kept row. */
  readonly slipped = new Set<string>();

  constructor(readonly satellite: SatelliteId) {}

  /** `target` maps epoch indices to those of the result, or to −1 for epochs that are dropped. */
  toColumns(target: Int32Array): SatelliteObservations {
    const { satellite, pieces } = this;
    let epoch = new Int32Array(pieces.reduce((sum, { block }) => sum + block.epochs.length, 0));
    let rows = 0;
    for (const { block } of pieces) rows = copyEpochs(block.epochs, target, epoch, rows);
    if (rows < epoch.length) epoch = epoch.slice(0, rows);

    const layouts = new Set(pieces.map(({ layout }) => layout));
    const codes = [...new Set([...layouts].flatMap((layout) => layout.codes))];
    const slotsOf = new Map(
      [...layouts].map((layout) => [layout, Int32Array.from(codes, (code) => layout.codes.indexOf(code))]),
    );
    const [values, lli] = [new Float64Array(codes.length * rows), new Uint8Array(codes.length * rows)];
    const columns: Columns = {
      values: codes.map((_, column) => values.subarray(column * rows, (column + 1) * rows)),
      lli: codes.map((_, column) => lli.subarray(column * rows, (column + 1) * rows)),
      carriedBits: Uint8Array.from(codes, (code) => (isPhase(code) ? SLIP : 0)),
      carried: new Uint8Array(codes.length),
      isFilled: new Uint8Array(codes.length),
    };
    let row = 0;
    for (const piece of pieces) row = copyPiece(piece, slotsOf.get(piece.layout) as Int32Array, target, columns, row);
    const filled = <T>(list: T[]) => list.filter((_, column) => columns.isFilled[column]);
    return { satellite, epoch, codes: filled(codes), values: filled(columns.values), lli: filled(columns.lli) };
  }
}

interface Columns {
  values: Float64Array[];
  lli: Uint8Array[];
  /** Per column: the flags that pass on to the next value, those that wait for it, and whether it has any value. */
  carriedBits: Uint8Array;
  carried: Uint8Array;
  isFilled: Uint8Array;
}

function copyEpochs(epochs: number[], target: Int32Array, out: Int32Array, from: number): number {
  let to = from;
  for (let row = 0; row < epochs.length; row++) if (target[epochs[row]] >= 0) out[to++] = target[epochs[row]];
  return to;
}

/** Returns the next free row. A slip at a dropped epoch or beside a missing value goes to the next value. */
function copyPiece(
  { block, start }: Piece,
  slots: Int32Array,
  target: Int32Array,
  columns: Columns,
  firstRow: number,
): number {
  const { epochs, width, values, lli } = block;
  let row = firstRow;
  for (let column = 0; column < slots.length; column++) {
    const toValues = columns.values[column];
    const toLli = columns.lli[column];
    const isAbsent = slots[column] < 0;
    let carried = columns.carried[column];
    row = firstRow;
    for (let i = 0, from = block.offset + start + slots[column]; i < epochs.length; i++, from += width) {
      const value = isAbsent ? Number.NaN : values[from];
      const flags = carried | (isAbsent ? 0 : lli[from]);
      const isKept = target[epochs[i]] >= 0;
      const isTaken = isKept && !Number.isNaN(value);
      carried = isTaken ? 0 : flags & columns.carriedBits[column];
      if (isTaken) {
        toLli[row] = flags;
        columns.isFilled[column] = 1;
      }
      if (isKept) toValues[row++] = value;
    }
    columns.carried[column] = carried;
  }
  return row;
}
