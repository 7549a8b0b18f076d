import { median } from "../base/statistics.ts";
import type { Track } from "./tracks.ts";

/** The epochs that are solved, and where each track has them. */
export interface EpochGrid {
  secondOfDay: Float64Array;
  /** Per track and epoch: the index of the track's sample, or −1. */
  samples: Int32Array[];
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

export function createEpochGrid(tracks: readonly Track[], secondOfDay: Float64Array, intervalS: number): EpochGrid {
  const kept = nearestToGrid(secondOfDay, intervalS);
  const position = new Int32Array(secondOfDay.length).fill(-1);
  for (const [index, epoch] of kept.entries()) position[epoch] = index;
  const samples = tracks.map(({ epoch }) => {
    const sample = new Int32Array(kept.length).fill(-1);
    for (let i = 0; i < epoch.length; i++) if (position[epoch[i]] >= 0) sample[position[epoch[i]]] = i;
    return sample;
  });
  return { secondOfDay: Float64Array.from(kept, (epoch) => secondOfDay[epoch]), samples };
}
