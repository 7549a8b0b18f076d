import { Doubles, Ints, square } from "../../../base/assembly/portable";
import { reducedM } from "./back-substitution";
import { delayOf, fitLink, geometryShare, rangeWeight, tecu, weightedRangeM } from "./link-fit";
import { rejected } from "./outliers";
import {
  azimuthRad,
  channelOf,
  elevationRad,
  excluded,
  linkCount,
  linkEpoch,
  linkSatellite,
  observationStart,
  secondOfDay,
  signalOf,
} from "./table";
import { tecPrior } from "./terms";

/** Errors are averaged over this long to see how much they fail to cancel. */
const WINDOW_S = 3600.0;
/** A range of less weight has no phases. */
const PHASE_WEIGHT = 100.0;

declare const slantTecu: Doubles;
/** Per satellite. */
declare const windowOf: Doubles;
declare const windowSum: Doubles;

/**
 * Takes each link's TEC off `reducedM`, which leaves the residuals.
 *
 * Returns how many times the formal variance of a slowly changing unknown is too small. The weights take every epoch as
 * independent, but multipath, troposphere and orbit errors last. So this is the variance of the links' normalised
 * misfits summed over an hour, over what independent ones would give.
 */
export function finishResiduals(): f64 {
  let squares: f64 = 0;
  let count = 0;
  for (let link = 0; link < linkCount; link++) {
    fitLink(link, reducedM);
    slantTecu[link] = tecPrior[link] + tecu;
    for (let o = observationStart[link], end = observationStart[link + 1]; o < end; o++)
      reducedM[o] -= delayOf(o) * tecu;
    if (!(rangeWeight > PHASE_WEIGHT)) continue;
    const satellite = linkSatellite[link];
    const window = floor(secondOfDay[linkEpoch[link]] / WINDOW_S);
    const before = windowOf[satellite] === window ? windowSum[satellite] : 0;
    windowOf[satellite] = window;
    windowSum[satellite] = before + weightedRangeM * sqrt(geometryShare / rangeWeight);
    squares += square(windowSum[satellite]) - square(before);
    count++;
  }
  return count > 0 ? max(1, squares / count) : 1;
}

/** Per ring of the sky, and one more. */
declare const firstCell: Ints;
/** Per signal and cell. */
declare const cellCounts: Ints;
declare const cellSums: Doubles;
declare const cellSquares: Doubles;
/** Per signal, and per channel. */
declare const unusedCounts: Ints;
declare const channelCounts: Ints;

function cellOf(link: i32): i32 {
  const rings = firstCell.length - 1;
  const ring = max(0, min(rings - 1, i32((elevationRad[link] * rings) / (Math.PI / 2))));
  const sectors = firstCell[ring + 1] - firstCell[ring];
  return firstCell[ring] + (i32((azimuthRad[link] * sectors) / (2 * Math.PI)) % sectors);
}

/** `reducedM` holds the residuals. */
export function sumResiduals(): void {
  const cells = firstCell[firstCell.length - 1];
  for (let link = 0; link < linkCount; link++) {
    const cell = cellOf(link);
    for (let o = observationStart[link], end = observationStart[link + 1]; o < end; o++) {
      const signal = signalOf[channelOf[o]];
      channelCounts[channelOf[o]] += 1;
      if (rejected[o] || excluded[o]) unusedCounts[signal] += 1;
      else {
        const at = signal * cells + cell;
        cellCounts[at] += 1;
        cellSums[at] += reducedM[o];
        cellSquares[at] += square(reducedM[o]);
      }
    }
  }
}
