import { pick } from "../base/columns.ts";
import type { Vec3 } from "../base/vector.ts";
import type { StationTable } from "./station-table.ts";

/** The rows of a table that go into the contribution, and where those of each kept epoch and link start among them. */
export class KeptRows {
  readonly epochs: number[] = [];
  readonly links: number[] = [];
  readonly observations: number[] = [];
  readonly linkStart = [0];
  readonly observationStart = [0];

  constructor(
    private readonly table: StationTable,
    private readonly rejected: Uint8Array,
  ) {}

  addEpoch(epoch: number): void {
    const { linkStart } = this.table.epochs;
    const { observationStart } = this.table.links;
    const { excluded } = this.table.observations;
    const linksBefore = this.links.length;
    for (let link = linkStart[epoch]; link < linkStart[epoch + 1]; link++) {
      const before = this.observations.length;
      for (let o = observationStart[link]; o < observationStart[link + 1]; o++) {
        if (!this.rejected[o] && !excluded[o]) this.observations.push(o);
      }
      if (this.observations.length === before) continue;
      this.links.push(link);
      this.observationStart.push(this.observations.length);
    }
    if (this.links.length === linksBefore) return;
    this.epochs.push(epoch);
    this.linkStart.push(this.links.length);
  }
}

export function pickIndices(column: Int32Array, rows: number[]): Int32Array {
  const picked = new Int32Array(rows.length);
  for (let row = 0; row < rows.length; row++) picked[row] = column[rows[row]];
  return picked;
}

export function sigmas(weights: Float64Array, rows: number[]): Float64Array {
  const picked = pick(weights, rows);
  for (let row = 0; row < picked.length; row++) picked[row] = 1 / Math.sqrt(picked[row]);
  return picked;
}

/** Numbers the passes in place, in the order in which they appear, and returns their old numbers. */
export function renumber(pass: Int32Array, passCount: number): number[] {
  const rank = new Int32Array(passCount).fill(-1);
  const old: number[] = [];
  for (let o = 0; o < pass.length; o++) {
    if (pass[o] < 0) continue;
    if (rank[pass[o]] < 0) rank[pass[o]] = old.push(pass[o]) - 1;
    pass[o] = rank[pass[o]];
  }
  return old;
}

/** Moves the point of linearisation of one kept epoch. */
export function shiftResiduals(
  kept: KeptRows,
  epoch: number,
  [x, y, z]: Vec3,
  sight: Float64Array,
  residualM: Float64Array,
): void {
  for (let link = kept.linkStart[epoch]; link < kept.linkStart[epoch + 1]; link++) {
    const nearerM = x * sight[3 * link] + y * sight[3 * link + 1] + z * sight[3 * link + 2];
    for (let o = kept.observationStart[link]; o < kept.observationStart[link + 1]; o++) residualM[o] += nearerM;
  }
}
