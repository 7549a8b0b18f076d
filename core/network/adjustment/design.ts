import { ionosphereMPerTecu } from "../../base/signals.ts";
import type { AddPartial } from "../extension.ts";
import type { Signal, Site } from "../site.ts";
import type { Terms, Unknowns } from "./unknowns.ts";

/** The partials of one kind of unknown at one station. All are in metres. */
export interface Family {
  /** Those that all signals of a link share. */
  range?(link: number, add: AddPartial): void;
  /** Those that all observations of a signal share in an arc. Returns what is known of that constant. */
  constant?(signal: Signal, add: AddPartial): number;
  /** For a signal whose own partials change from link to link. */
  varying?(signal: Signal): ((link: number, add: AddPartial) => void) | undefined;
}

/** Declares the family's unknowns and constraints for a station. */
export type FamilyFactory = (site: Site, unknowns: Unknowns) => Family;

/** Sparse rows: row `r` has the terms from `start[r]` up to `start[r + 1]`. */
export interface Rows extends Terms {
  start: Int32Array;
  indices: Int32Array;
  coefficients: Float64Array;
}

/** A station's observation equations, apart from each link's slant TEC and range error. */
export interface Design {
  site: Site;
  /** Per link. */
  range: Rows;
  /** Per signal. */
  constants: Rows;
  knownM: Float64Array;
  /** Per signal: its delay per TECU, which is negative for a phase. */
  mPerTecu: Float64Array;
  /** Per observation. */
  varying: Rows;
}

export function createDesign(site: Site, families: readonly Family[]): Design {
  const { signals, arcOf, signalOf } = site;
  const { observationStart } = site.contribution.table.links;
  const ranging = families.filter((family) => family.range);
  const range = collect(arcOf.length, (link, add) => {
    if (arcOf[link] >= 0) for (const family of ranging) family.range?.(link, add);
  });
  const knownM = new Float64Array(signals.length);
  const constants = collect(signals.length, (signal, add) => {
    for (const family of families) knownM[signal] += family.constant?.(signals[signal], add) ?? 0;
  });
  const changes = signals.map((signal) => families.flatMap((family) => family.varying?.(signal) ?? []));
  let link = 0;
  const varying = collect(signalOf.length, (o, add) => {
    if (signalOf[o] < 0 || changes[signalOf[o]].length === 0) return;
    while (o >= observationStart[link + 1]) link++;
    for (const change of changes[signalOf[o]]) change(link, add);
  });
  const mPerTecu = Float64Array.from(
    signals,
    ({ frequencyHz, pass }) => (pass < 0 ? 1 : -1) * ionosphereMPerTecu(frequencyHz),
  );
  return { site, range, constants, knownM, mPerTecu, varying };
}

/** Rows grow here, and are then copied. It is kept, since fresh buffers of this size keep the garbage collector busy. */
const scratch = { indices: new Int32Array(4096), coefficients: new Float64Array(4096) };

function collect(rowCount: number, fill: (row: number, add: AddPartial) => void): Rows {
  const start = new Int32Array(rowCount + 1);
  let { indices, coefficients } = scratch;
  let size = 0;
  const add: AddPartial = (index, partial) => {
    if (size === indices.length) {
      const [oldIndices, oldCoefficients] = [indices, coefficients];
      [indices, coefficients] = [new Int32Array(4 * size), new Float64Array(4 * size)];
      indices.set(oldIndices);
      coefficients.set(oldCoefficients);
      Object.assign(scratch, { indices, coefficients });
    }
    indices[size] = index;
    coefficients[size++] = partial;
  };
  for (let row = 0; row < rowCount; row++) {
    fill(row, add);
    start[row + 1] = size;
  }
  return { start, indices: indices.slice(0, size), coefficients: coefficients.slice(0, size) };
}

export function rowTimes({ start, indices, coefficients }: Rows, row: number, values: Float64Array): number {
  let sum = 0;
  for (let i = start[row]; i < start[row + 1]; i++) sum += coefficients[i] * values[indices[i]];
  return sum;
}

export function addRow({ start, indices, coefficients }: Rows, row: number, factor: number, out: Float64Array): void {
  for (let i = start[row]; i < start[row + 1]; i++) out[indices[i]] += factor * coefficients[i];
}
