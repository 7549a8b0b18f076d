import type { StationTable } from "../station-table.ts";

/** Errors are averaged over this long to see how much they fail to cancel. */
const WINDOW_S = 3600;

/**
 * How many times the formal variance of a slowly changing unknown is too small. The weights take every epoch as
 * independent, but multipath, troposphere and orbit errors last. This is the variance of the links' normalised
 * residuals summed over an hour, over what independent ones would give.
 */
export function varianceFactor({ links, epochs, satellites }: StationTable, normalisedRange: Float64Array): number {
  const window = new Int32Array(satellites.length).fill(-1);
  const sums = new Float64Array(satellites.length);
  let squares = 0;
  let count = 0;
  for (let link = 0; link < normalisedRange.length; link++) {
    if (Number.isNaN(normalisedRange[link])) continue;
    const satellite = links.satellite[link];
    const current = Math.floor(epochs.secondOfDay[links.epoch[link]] / WINDOW_S);
    if (window[satellite] !== current) {
      squares += sums[satellite] ** 2;
      sums[satellite] = 0;
      window[satellite] = current;
    }
    sums[satellite] += normalisedRange[link];
    count++;
  }
  for (const sum of sums) squares += sum ** 2;
  return Math.max(1, count > 0 ? squares / count : 1);
}
