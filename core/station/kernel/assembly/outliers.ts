import { Bytes, square } from "../../../base/assembly/portable";
import { reducedM } from "./back-substitution";
import {
  fitLink,
  geometryShare,
  leftM,
  rangePriorWeight,
  rangeWeight,
  redundancy,
  weight,
  weightedRangeM,
} from "./link-fit";
import { linkCount, observationStart, passOf } from "./table";

/** In sigmas of the residual itself. */
const REJECT_OBSERVATION = 5.0;
const SOFTEN_RANGE = 5.0;
const REJECT_RANGE = 7.0;
/** A rejected observation keeps this much of its weight, so that its ambiguity stays near and it can come back. */
const REJECTED_SHARE = 1e-6;

/** 1 for each observation that was found an outlier. */
export declare const rejected: Bytes;

/** Lowers one weight of a link, and returns false when none needs it. */
function downweightWorst(link: i32): bool {
  const start = observationStart[link];
  const end = observationStart[link + 1];
  fitLink(link, reducedM);
  let worst = -1;
  let worstSquare = square(REJECT_OBSERVATION);
  for (let o = start; o < end; o++) {
    const weightedSquare = weight[o] * square(leftM(o, reducedM));
    const shown = max(redundancy(o), 1e-6);
    if (weightedSquare > worstSquare * shown && !rejected[o]) {
      worst = o;
      worstSquare = weightedSquare / shown;
    }
  }
  const misfitWeight = rangeWeight * geometryShare;
  const rangeSquare = misfitWeight > 0 ? square(geometryShare * weightedRangeM) / misfitWeight : 0;
  // With two frequencies a phase's outlier and the range's are the same test: then the range takes it.
  if (worst >= 0 && worstSquare > 1.1 * rangeSquare) {
    rejected[worst] = 1;
    weight[worst] *= REJECTED_SHARE / worstSquare;
    return true;
  }
  if (!(rangeSquare > 1.01 * square(SOFTEN_RANGE))) return false;
  const gross = rangeSquare > square(REJECT_RANGE);
  const inflation = ((gross ? 100 : 1) * rangeSquare) / square(SOFTEN_RANGE);
  rangePriorWeight[link] = 1 / (1 / rangePriorWeight[link] + (inflation - 1) / misfitWeight);
  if (gross) for (let o = start; o < end; o++) if (passOf[o] >= 0) rejected[o] = 1;
  return true;
}

/**
 * Lowers the weights where the estimate shows outliers, and returns how many observations it rejected. Within a link
 * the worst signal goes first, until the rest agree. A link whose signals agree with each other but not with the other
 * satellites loses weight gradually, as under a heavy-tailed distribution.
 */
export function downweightOutliers(): i32 {
  let count = 0;
  for (let link = 0; link < linkCount; link++) {
    const start = observationStart[link];
    const end = observationStart[link + 1];
    let changes = 0;
    while (changes <= end - start && downweightWorst(link)) changes++;
    if (changes > 0) for (let o = start; o < end; o++) count += rejected[o];
  }
  return count;
}

/** The thesis's screening (5.4): an observation goes when its residual exceeds a multiple of its own sigma. */
export function rejectBeyond(sigmas: f64): i32 {
  let count = 0;
  for (let link = 0; link < linkCount; link++) {
    fitLink(link, reducedM);
    for (let o = observationStart[link]; o < observationStart[link + 1]; o++) {
      if (weight[o] * square(leftM(o, reducedM)) <= square(sigmas)) continue;
      rejected[o] = 1;
      weight[o] *= REJECTED_SHARE;
      count++;
    }
  }
  return count;
}
