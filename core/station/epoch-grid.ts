import { firstAtLeast } from "../base/columns.ts";
import { median } from "../base/statistics.ts";
import type { Track } from "./tracks.ts";

/** The epochs that are solved. */
export interface EpochGrid {
  secondOfDay: Float64Array;
  /** Their indices among the file's epochs, and for each of those its place here, or −1. */
  kept: number[];
  position: Int32Array;
}

/** The usual spacing of time tags, to the millisecond. */
export function spacingS(secondOfDay: Float64Array): number {
  return Math.round(1000 * median(secondOfDay.subarray(1).map((second, i) => second - secondOfDay[i]))) / 1000;
}

/** The index of the tag nearest to each multiple of `intervalS`, if it is within half the data's own spacing of it. */
export function nearestToGrid(secondOfDay: Float64Array, intervalS: number): number[] {
  const dataSpacingS = spacingS(secondOfDay);
  if (intervalS <= dataSpacingS) return Array.from(secondOfDay.keys());
  const kept: number[] = [];
  const slotOf = (epoch: number) => Math.round(secondOfDay[epoch] / intervalS);
  const distanceS = (epoch: number) => Math.abs(secondOfDay[epoch] - slotOf(epoch) * intervalS);
  for (let epoch = 0; epoch < secondOfDay.length; epoch++) {
    const last = kept.length - 1;
    if (distanceS(epoch) > dataSpacingS / 2 + 1e-3) continue;
    if (last < 0 || slotOf(kept[last]) !== slotOf(epoch)) kept.push(epoch);
    else if (distanceS(epoch) < distanceS(kept[last])) kept[last] = epoch;
  }
  return kept;
}

export function createEpochGrid(secondOfDay: Float64Array, intervalS: number): EpochGrid {
  const kept = nearestToGrid(secondOfDay, intervalS);
  const position = new Int32Array(secondOfDay.length).fill(-1);
  kept.forEach((epoch, index) => {
    position[epoch] = index;
  });
  return { secondOfDay: new Float64Array(kept.map((epoch) => secondOfDay[epoch])), kept, position };
}

/** The index of the track's sample at an epoch of the grid, or −1. */
export function sampleAt({ epoch }: Track, { kept }: EpochGrid, at: number): number {
  const sample = firstAtLeast(epoch, kept[at]);
  return sample < epoch.length && epoch[sample] === kept[at] ? sample : -1;
}
