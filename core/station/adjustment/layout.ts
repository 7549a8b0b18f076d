import { nearestToGrid } from "../epoch-grid.ts";
import { type Design, SIGNAL_SLOTS } from "./design.ts";

/** Epochs are eliminated in batches, within which few unknowns come or go. */
const BATCH_S = 1800;
const MAX_BATCH_EPOCHS = 120;
const SAMPLE_S = 300;
/** Unknowns that live longer than a pass go last, so that their long rows lie together. */
const LASTING_S = 8 * 3600;

export interface Batch {
  firstEpoch: number;
  endEpoch: number;
  /** The unknowns that its observations involve, in the order of elimination. */
  parameters: Int32Array;
}

/** The order of elimination, which depends on the design but not on the weights. */
export interface Layout {
  /** Each unknown's row in the normal equations: the earlier its last observation, the earlier its row. */
  row: Int32Array;
  /** Per row, the first that is alive at the same time. */
  firstColumn: Int32Array;
  batches: Batch[];
  /** 1 for the epochs of a quick solution: one every few minutes, and each where an unknown first appears. */
  sampled: Uint8Array;
}

export function createLayout(design: Design): Layout {
  const { secondOfDay, linkStart } = design.table.epochs;
  const { observationStart } = design.table.links;
  const { excluded } = design.table.observations;
  const { signalCount, signalParameter } = design;
  const count = design.names.length;
  const first = new Int32Array(count).fill(secondOfDay.length);
  const last = new Int32Array(count).fill(-1);
  const batches: { firstEpoch: number; endEpoch: number; parameters: number[] }[] = [];

  for (let epoch = 0; epoch < secondOfDay.length; epoch++) {
    const open = batches.at(-1)?.firstEpoch;
    if (open === undefined || epoch - open >= MAX_BATCH_EPOCHS || secondOfDay[epoch] - secondOfDay[open] >= BATCH_S) {
      batches.push({ firstEpoch: epoch, endEpoch: epoch, parameters: [] });
    }
    const batch = batches[batches.length - 1];
    batch.endEpoch++;
    const touch = (parameter: number) => {
      if (last[parameter] < batch.firstEpoch) batch.parameters.push(parameter);
      if (last[parameter] < 0) first[parameter] = epoch;
      last[parameter] = epoch;
    };
    for (const { parameter } of design.rangeColumns) {
      for (let link = linkStart[epoch]; link < linkStart[epoch + 1]; link++) {
        if (parameter[link] >= 0 && last[parameter[link]] !== epoch) touch(parameter[link]);
      }
    }
    for (let o = observationStart[linkStart[epoch]]; o < observationStart[linkStart[epoch + 1]]; o++) {
      if (excluded[o]) continue;
      for (let slot = 0; slot < signalCount[o]; slot++) touch(signalParameter[o * SIGNAL_SLOTS + slot]);
    }
  }

  const spanS = (parameter: number) => secondOfDay[last[parameter]] - secondOfDay[first[parameter]];
  const lasting = last.map((_, parameter) => Number(spanS(parameter) > LASTING_S));
  const rank = last.map((epoch, parameter) => (lasting[parameter] ? secondOfDay.length + first[parameter] : epoch));
  const order = Int32Array.from(last.keys()).sort((a, b) => rank[a] - rank[b] || a - b);
  const row = new Int32Array(count);
  const firstAlive = new Int32Array(secondOfDay.length + 1).fill(count);
  for (let at = count - 1; at >= 0; at--) {
    row[order[at]] = at;
    if (last[order[at]] >= 0) firstAlive[last[order[at]]] = at;
  }
  for (let epoch = secondOfDay.length - 1; epoch >= 0; epoch--) {
    firstAlive[epoch] = Math.min(firstAlive[epoch], firstAlive[epoch + 1]);
  }
  const firstColumn = order.map((parameter, at) => Math.min(at, firstAlive[first[parameter]]));
  for (const { from, to } of design.ties) {
    const later = Math.max(row[from], row[to]);
    firstColumn[later] = Math.min(firstColumn[later], row[from], row[to]);
  }
  const sampled = new Uint8Array(secondOfDay.length);
  for (const epoch of [...nearestToGrid(secondOfDay, SAMPLE_S), ...first]) sampled[epoch] = 1;
  return {
    sampled,
    row,
    firstColumn,
    batches: batches.map((batch) => ({
      ...batch,
      parameters: Int32Array.from(batch.parameters).sort((a, b) => row[a] - row[b]),
    })),
  };
}
