// Finds the slips that show only against the other satellites: steps in a link's ionosphere-free residual. The
// ionosphere plays no part in this test, however active it is.

import { Doubles, Ints } from "../../../base/assembly/portable";
import { select } from "../../../base/select";
import { reducedM } from "./back-substitution";
import { delayOf } from "./link-fit";
import { addSample, clearSeries, seriesCount, seriesSource, stepM } from "./series";
import {
  channelOf,
  epochCount,
  excluded,
  isDatum,
  linkCount,
  linkEpoch,
  linkSatellite,
  linkStart,
  observationStart,
  passCount,
  passOf,
  productSigmaM,
  satelliteCount,
  secondOfDay,
} from "./table";

/** Below the 10.7 cm that one cycle on both L1 and L2 leaves in the range. */
const RANGE_FLOOR_M = 0.06;

/** Per link: the residual, the earlier link whose passes it continues, its satellite's next link, and its slip. */
declare const misfitM: Doubles;
declare const previousLink: Ints;
declare const nextLink: Ints;
declare const slipM: Doubles;
/** Per epoch. */
declare const commonM: Doubles;
/** Room for a value per pass, and per satellite. */
declare const linkOfPass: Ints;
declare const renamedPass: Ints;
declare const linkOfSatellite: Ints;
declare const changesM: Doubles;
/** Per new pass, the one that it was split from. */
declare const parentPass: Ints;

function isUsedDatum(o: i32): bool {
  return !excluded[o] && isDatum[channelOf[o]] !== 0;
}

function findMisfit(link: i32): void {
  const end = observationStart[link + 1];
  let o = observationStart[link];
  while (o < end && passOf[o] < 0) o++;
  misfitM[link] = f64.NaN;
  previousLink[link] = -1;
  if (o === end || !isUsedDatum(o)) return;
  const delay = delayOf(o);
  if (delay === 0) misfitM[link] = reducedM[o];
  else if (o + 1 < end && isUsedDatum(o + 1)) {
    misfitM[link] = reducedM[o] - (delay * (reducedM[o + 1] - reducedM[o])) / (delayOf(o + 1) - delay);
  } else return;
  previousLink[link] = linkOfPass[passOf[o]];
  linkOfPass[passOf[o]] = link;
}

/** A slip drags the epoch's clock along, and so shows in every link. This finds what they share. */
function findMisfits(): void {
  linkOfPass.fill(-1, passCount);
  let sumM: f64 = 0;
  for (let epoch = 0; epoch < epochCount; epoch++) {
    let count = 0;
    for (let link = linkStart[epoch]; link < linkStart[epoch + 1]; link++) {
      findMisfit(link);
      const before = previousLink[link];
      if (before >= 0 && linkEpoch[before] === epoch - 1) changesM[count++] = misfitM[link] - misfitM[before];
    }
    if (count >= 3) sumM += select(changesM, count, count >> 1);
    commonM[epoch] = sumM;
  }
}

/** Fills `slipM`, and returns the largest. */
export function findResidualSteps(): f64 {
  findMisfits();
  slipM.clear(linkCount);
  linkOfSatellite.fill(-1, satelliteCount);
  for (let link = linkCount - 1; link >= 0; link--) {
    if (Number.isNaN(misfitM[link])) continue;
    nextLink[link] = linkOfSatellite[linkSatellite[link]];
    linkOfSatellite[linkSatellite[link]] = link;
  }
  for (let satellite = 0; satellite < satelliteCount; satellite++) {
    clearSeries();
    for (let link = linkOfSatellite[satellite]; link >= 0; link = nextLink[link]) {
      const epoch = linkEpoch[link];
      addSample(link, secondOfDay[epoch], misfitM[link] - commonM[epoch], previousLink[link] < 0);
    }
    for (let at = 1; at < seriesCount; at++) {
      const link = seriesSource[at];
      slipM[link] = stepM(at, RANGE_FLOOR_M + 3 * productSigmaM[link], f64.POSITIVE_INFINITY);
    }
  }
  // A slip drags a kinematic position along too, which no median removes: much smaller steps wait for the next round.
  let largestM: f64 = 0;
  for (let epoch = 0; epoch < epochCount; epoch++) {
    let ownM: f64 = 0;
    for (let link = linkStart[epoch]; link < linkStart[epoch + 1]; link++) ownM = max(ownM, slipM[link]);
    for (let link = linkStart[epoch]; link < linkStart[epoch + 1]; link++)
      if (slipM[link] <= 0.2 * ownM) slipM[link] = 0;
    largestM = max(largestM, ownM);
  }
  return largestM;
}

/** Gives every phase of a slipped link's satellite a new pass from that link on. Returns the number of new passes. */
export function splitPasses(): i32 {
  let added = 0;
  linkOfPass.fill(linkCount, passCount);
  linkOfSatellite.fill(-1, satelliteCount);
  for (let pass = 0; pass < passCount; pass++) renamedPass[pass] = pass;
  for (let link = 0; link < linkCount; link++) {
    if (slipM[link] > 0) linkOfSatellite[linkSatellite[link]] = link;
    const slipped = linkOfSatellite[linkSatellite[link]];
    for (let o = observationStart[link], end = observationStart[link + 1]; o < end; o++) {
      const pass = passOf[o];
      if (pass < 0) continue;
      if (slipped > linkOfPass[pass]) {
        renamedPass[pass] = passCount + added;
        parentPass[added++] = pass;
      }
      linkOfPass[pass] = link;
      passOf[o] = renamedPass[pass];
    }
  }
  return added;
}
