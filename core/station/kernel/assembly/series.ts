// A series that should be smooth, apart from its known breaks. It is refilled for each satellite.
import { Bytes, Doubles, Ints } from "../../../base/assembly/portable";
import { select } from "../../../base/select";

const NEIGHBOURS = 7;

/** The caller's own index of each sample. */
export declare const seriesSource: Ints;
declare const seriesM: Doubles;
declare const seriesS: Doubles;
declare const seriesBroken: Bytes;
export let seriesCount = 0;

const rates = changetype<Doubles>(memory.data(16 * NEIGHBOURS, 8));
/** The usual rate of change near a sample, and how far the change at it could stray from that without a step. */
let usualRate: f64 = 0;
let scatterM: f64 = 0;

export function clearSeries(): void {
  seriesCount = 0;
}

/** `broken` says that the sample is not expected to continue the one before. */
export function addSample(source: i32, timeS: f64, valueM: f64, broken: bool): void {
  const at = seriesCount++;
  seriesSource[at] = source;
  seriesS[at] = timeS;
  seriesM[at] = valueM;
  seriesBroken[at] = u8(broken || at === 0);
}

function excessM(at: i32): f64 {
  return seriesM[at] - seriesM[at - 1] - usualRate * (seriesS[at] - seriesS[at - 1]);
}

/** False when there are too few samples around to tell. */
function measureSurroundings(at: i32): bool {
  let count = 0;
  for (let i = max(1, at - NEIGHBOURS); i < min(seriesCount, at + NEIGHBOURS + 1); i++) {
    if (i !== at && !seriesBroken[i]) rates[count++] = (seriesM[i] - seriesM[i - 1]) / (seriesS[i] - seriesS[i - 1]);
  }
  if (count < 3) return false;
  usualRate = select(rates, count, count >> 1);
  for (let i = 0; i < count; i++) rates[i] = abs(rates[i] - usualRate);
  // The second largest ignores one other step nearby; the median keeps a cluster of steps from hiding each other.
  const scatter = min(2.5 * select(rates, count, count - 2), 12 * select(rates, count, count >> 1));
  scatterM = scatter * (seriesS[at] - seriesS[at - 1]);
  return true;
}

/**
 * The size of a lasting step just before sample `at`, or 0. A step must exceed `floorM` and stand out from the changes
 * around it, so the limit rises by itself under an active ionosphere or multipath, up to `ceilingM`. A spike is no step.
 */
export function stepM(at: i32, floorM: f64, ceilingM: f64): f64 {
  if (seriesBroken[at] || abs(seriesM[at] - seriesM[at - 1]) < 0.6 * floorM) return 0;
  if (!measureSurroundings(at)) {
    usualRate = 0;
    scatterM = 3 * floorM;
  }
  const limitM = min(ceilingM, max(floorM, scatterM));
  const sizeM = excessM(at);
  if (abs(sizeM) < limitM) return 0;
  const toleranceM = min(limitM, 0.5 * abs(sizeM));
  for (let i = at - 1; i <= at + 1; i += 2) {
    if (i < seriesCount && !seriesBroken[i] && abs(sizeM + excessM(i)) < toleranceM) return 0;
  }
  return abs(sizeM);
}

/** Whether the series is quiet enough around `at` to rule out a step of `floorM` there, and shows none. */
export function continues(at: i32, floorM: f64): bool {
  return !seriesBroken[at] && measureSurroundings(at) && scatterM < floorM && abs(excessM(at)) < floorM / 2;
}
