import { isPhase, type ObservationCode, type SatelliteId } from "../../base/signals.ts";
import type { Layout } from "./layout.ts";
import { FILLED, FLAGGED_GAP, type Part } from "./page.ts";
import { type SatelliteObservations, SLIP } from "./types.ts";

/** One satellite, while its file is being read. */
export class Track {
  /** Of its latest record that had a code to read. */
  layout?: Layout;
  /** The number of the latest list of satellites that had it. */
  listedIn = -1;
  /** The codes that slipped since the last kept row. */
  readonly slipped = new Set<string>();
  private readonly parts: (Part & { codes: ObservationCode[] })[] = [];

  constructor(readonly satellite: SatelliteId) {}

  /** Of records with the current layout. */
  add(part: Part): void {
    this.parts.push({ ...part, codes: (this.layout as Layout).codes });
  }

  /** `target` maps epoch indices to those of the result, or to −1; without it all stay. Codes without values are left out. */
  toColumns(target?: Int32Array): SatelliteObservations {
    const marks = new Map<ObservationCode, number>();
    for (const part of this.parts)
      for (const [slot, code] of part.codes.entries()) marks.set(code, (marks.get(code) ?? 0) | part.marks[slot]);
    const codes = [...marks.keys()].filter((code) => (marks.get(code) as number) & FILLED);
    const { epoch, values, lli } = this.join(codes);
    for (const [column, code] of codes.entries()) {
      if (target || (marks.get(code) as number) & FLAGGED_GAP)
        settle(values[column], lli[column], epoch, target, isPhase(code) ? SLIP : 0);
    }
    const { satellite } = this;
    if (!target) return { satellite, epoch, codes, values, lli };
    const kept = epoch.map((index) => target[index]).filter((index) => index >= 0);
    const cut = values.map((column) => column.subarray(0, kept.length));
    const isFilled = (_: unknown, column: number) => cut[column].some((value) => !Number.isNaN(value));
    return {
      satellite,
      epoch: kept,
      codes: codes.filter(isFilled),
      values: cut.filter(isFilled),
      lli: lli.map((column) => column.subarray(0, kept.length)).filter(isFilled),
    };
  }

  private join(codes: readonly ObservationCode[]) {
    const rows = this.parts.reduce((sum, { epoch }) => sum + epoch.length, 0);
    const epoch = new Int32Array(rows);
    const values = new Float64Array(codes.length * rows);
    const lli = new Uint8Array(codes.length * rows);
    let row = 0;
    for (const part of this.parts.splice(0)) {
      const { length } = part.epoch;
      epoch.set(part.epoch, row);
      for (let column = 0, to = row; column < codes.length; column++, to += rows) {
        const from = part.codes.indexOf(codes[column]) * length;
        if (from < 0) values.fill(Number.NaN, to, to + length);
        else {
          values.set(part.values.subarray(from, from + length), to);
          lli.set(part.lli.subarray(from, from + length), to);
        }
      }
      row += length;
    }
    return {
      epoch,
      values: codes.map((_, column) => values.subarray(column * rows, (column + 1) * rows)),
      lli: codes.map((_, column) => lli.subarray(column * rows, (column + 1) * rows)),
    };
  }
}

/** Closes up the rows of dropped epochs. The `carriedBits` of those, and of missing values, go to the next value. */
function settle(
  values: Float64Array,
  lli: Uint8Array,
  epoch: Int32Array,
  target: Int32Array | undefined,
  carriedBits: number,
): void {
  for (let row = 0, to = 0, carried = 0; row < epoch.length; row++) {
    const stays = !target || target[epoch[row]] >= 0;
    const hasValue = stays && !Number.isNaN(values[row]);
    const flags = carried | lli[row];
    carried = hasValue ? 0 : flags & carriedBits;
    if (!stays) continue;
    values[to] = values[row];
    lli[to++] = hasValue ? flags : 0;
  }
}
