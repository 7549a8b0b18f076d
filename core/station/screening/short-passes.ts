import type { Kernel } from "../kernel/kernel.ts";
import type { StationTable } from "../station-table.ts";

const MIN_PASS_S = 600;
/** The test for a step needs three other changes to compare with. */
const MIN_PASS_EPOCHS = 5;
/** At coarse intervals that many epochs would be hours; a pass of this length stays. */
const ALWAYS_ENOUGH_S = 1800;

/** The first and the last epoch of each pass, among the observations that take part; −1 when it has none. */
export interface PassSpans {
  first: Int32Array;
  last: Int32Array;
}

/** A short pass adds an unknown and next to no information, and its slips cannot be told from noise. */
export function excludeShortPasses(kernel: Kernel, table: StationTable): PassSpans {
  const { secondOfDay } = table.epochs;
  const none = new Int32Array(table.passes.length).fill(-1);
  kernel.put({ passFirstEpoch: none, passLastEpoch: none });
  kernel.routines.measurePasses();
  const [first, last] = [kernel.view("passFirstEpoch").slice(), kernel.view("passLastEpoch").slice()];
  const minimumS = Math.min(MIN_PASS_S, (secondOfDay[secondOfDay.length - 1] - secondOfDay[0]) / 10);
  const minimumEpochs = Math.max(
    2,
    Math.min(MIN_PASS_EPOCHS, secondOfDay.length / 4, 1 + ALWAYS_ENOUGH_S / table.intervalS),
  );
  const isShortPass = first.map((epoch, pass) =>
    Number(last[pass] - epoch + 1 < minimumEpochs || secondOfDay[last[pass]] - secondOfDay[epoch] < minimumS - 1),
  );
  kernel.put({ isShortPass });
  kernel.routines.excludePasses();
  table.observations.excluded.set(kernel.view("excluded"));
  const unlessShort = (epoch: number, pass: number) => (isShortPass[pass] ? -1 : epoch);
  return { first: first.map(unlessShort), last: last.map(unlessShort) };
}
