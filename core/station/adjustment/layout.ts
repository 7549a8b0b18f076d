import { nearestToGrid } from "../epoch-grid.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Design } from "./design.ts";

/** Epochs are eliminated in batches, within which few unknowns come or go. */
const BATCH_S = 1800;
const MAX_BATCH_EPOCHS = 120;
const SAMPLE_S = 300;
/** Unknowns that live longer than a pass go last, so that their long rows lie together. */
const LASTING_S = 8 * 3600;
/** The kernel's profile matrix keeps its rows in groups of this many. */
const GROUP = 4;

/** The order of elimination, which depends on the design but not on the weights. */
export interface Layout {
  /** Each unknown's row in the normal equations: the earlier its last observation, the earlier its row. */
  row: Int32Array;
  /** With those that fill up the last group. */
  rowCount: number;
  /** Per row: where its column 0 would lie among the entries. */
  rowOffset: Int32Array;
  entryCount: number;
  batches: { firstEpoch: number; endEpoch: number }[];
}

/** Also gives the kernel the layout, and the room that it needs. */
export function createLayout(kernel: Kernel, design: Design): Layout {
  const { secondOfDay } = design.table.epochs;
  const { satellites, channels, passes } = design.table;
  const count = design.names.length;
  const batches = batchesOf(secondOfDay);
  kernel.count({ unknownCount: count });
  kernel.reserve({ involved: batches.length * count });
  const spans = satellites.length + channels.length + passes.length;
  kernel.room({ spanFirst: spans, spanLast: spans });
  kernel.put({
    unknownOfPass: design.unknownOfPass,
    firstEpochOf: new Int32Array(count).fill(secondOfDay.length),
    lastEpochOf: new Int32Array(count).fill(-1),
  });
  const sizes = batches.map(({ firstEpoch, endEpoch }, batch) =>
    kernel.routines.surveyBatch(batch, firstEpoch, endEpoch),
  );
  const [first, last] = [kernel.view("firstEpochOf"), kernel.view("lastEpochOf")];

  const unknownOfRow = orderOfElimination(secondOfDay, first, last);
  const row = new Int32Array(count);
  for (let at = 0; at < count; at++) row[unknownOfRow[at]] = at;
  const firstColumn = firstAliveRows(unknownOfRow, first, last, secondOfDay.length);
  for (const { from, to } of design.ties) {
    const later = Math.max(row[from], row[to]);
    firstColumn[later] = Math.min(firstColumn[later], row[from], row[to]);
  }
  const { rowOffset, entryCount } = packRows(firstColumn);

  // A quick solution takes one epoch every few minutes, and each where an unknown first appears.
  const sampled = new Uint8Array(secondOfDay.length);
  for (const epoch of [...nearestToGrid(secondOfDay, SAMPLE_S), ...first]) sampled[epoch] = 1;
  const width = Math.max(...sizes) + 1;
  const perEpoch = design.epochColumns.length;
  kernel.count({ rowCount: firstColumn.length });
  kernel.put({ unknownOfRow, firstColumn, rowOffset, sampled });
  kernel.reserve({
    placeOfUnknown: count,
    rowOfPlace: width,
    batchProducts: GROUP * (width + GROUP),
    batchNormals: width * width,
    epochCoupling: width * perEpoch,
  });
  kernel.reserve({ batchCoupling: (width + GROUP) * MAX_BATCH_EPOCHS * perEpoch });
  return { row, rowCount: firstColumn.length, rowOffset, entryCount, batches };
}

function batchesOf(secondOfDay: Float64Array): Layout["batches"] {
  const batches: Layout["batches"] = [];
  for (let firstEpoch = 0, endEpoch = 0; firstEpoch < secondOfDay.length; firstEpoch = endEpoch) {
    const limit = Math.min(secondOfDay.length, firstEpoch + MAX_BATCH_EPOCHS);
    while (endEpoch < limit && secondOfDay[endEpoch] - secondOfDay[firstEpoch] < BATCH_S) endEpoch++;
    batches.push({ firstEpoch, endEpoch });
  }
  return batches;
}

function orderOfElimination(secondOfDay: Float64Array, first: Int32Array, last: Int32Array): Int32Array {
  const count = first.length;
  const keys = new Float64Array(count);
  for (let unknown = 0; unknown < count; unknown++) {
    const lasting = last[unknown] >= 0 && secondOfDay[last[unknown]] - secondOfDay[first[unknown]] > LASTING_S;
    keys[unknown] = (1 + (lasting ? secondOfDay.length + first[unknown] : last[unknown])) * count + unknown;
  }
  return new Int32Array(keys.sort().map((key) => key % count));
}

/** Per row, the first that is alive at the same time. Rows that only fill up a group meet no other. */
function firstAliveRows(unknownOfRow: Int32Array, first: Int32Array, last: Int32Array, epochs: number): Int32Array {
  const count = unknownOfRow.length;
  const firstAlive = new Int32Array(epochs + 1).fill(count);
  for (let at = count - 1; at >= 0; at--) if (last[unknownOfRow[at]] >= 0) firstAlive[last[unknownOfRow[at]]] = at;
  for (let epoch = epochs - 1; epoch >= 0; epoch--)
    firstAlive[epoch] = Math.min(firstAlive[epoch], firstAlive[epoch + 1]);
  const rows = new Int32Array(GROUP * Math.ceil(count / GROUP));
  return rows.map((_, at) => (at < count ? Math.min(at, firstAlive[first[unknownOfRow[at]]]) : at));
}

/** Gives the rows of each group a common and even first column, and lays them end to end. */
function packRows(firstColumn: Int32Array): Pick<Layout, "rowOffset" | "entryCount"> {
  const rowOffset = new Int32Array(firstColumn.length);
  let entryCount = 0;
  for (let group = 0; group < firstColumn.length; group += GROUP) {
    let column = group;
    for (let row = group; row < group + GROUP; row++) column = Math.min(column, firstColumn[row] & ~1);
    for (let row = group; row < group + GROUP; row++) {
      firstColumn[row] = column;
      rowOffset[row] = entryCount - column;
      entryCount += group + GROUP - column;
    }
  }
  return { rowOffset, entryCount };
}
