import type { Weights } from "./design.ts";
import type { Estimate } from "./estimate.ts";
import { LinkFit } from "./link-fit.ts";

/** In sigmas of the residual itself. */
const REJECT_OBSERVATION = 5;
const SOFTEN_RANGE = 5;
const REJECT_RANGE = 7;
/** A rejected observation keeps this much of its weight, so that its ambiguity stays near and it can come back. */
const REJECTED_SHARE = 1e-6;

/**
 * Lowers `weights` where the estimate shows outliers, and returns 1 for each rejected observation. Within a link the
 * worst signal goes first, until the rest agree. A link whose signals agree with each other but not with the other
 * satellites loses weight gradually, as under a heavy-tailed distribution.
 */
export function downweightOutliers({ design, reducedM }: Estimate, weights: Weights): Uint8Array {
  const { links, observations } = design.table;
  const rejected = new Uint8Array(reducedM.length);
  const fit = new LinkFit(design);
  for (let link = 0; link < links.epoch.length; link++) {
    const start = links.observationStart[link];
    fit.load(link, reducedM, weights);
    for (let tries = 0; tries <= fit.count; tries++) {
      let worst = -1;
      let worstSquare = REJECT_OBSERVATION ** 2;
      for (let i = 0; i < fit.count; i++) {
        const weightedSquare = fit.weight[i] * fit.residualM(i) ** 2;
        const redundancy = Math.max(fit.redundancy(i), 1e-6);
        if (weightedSquare > worstSquare * redundancy && !rejected[start + i]) {
          worst = i;
          worstSquare = weightedSquare / redundancy;
        }
      }
      const misfitWeight = fit.rangeWeight * fit.geometryShare;
      const rangeSquare = misfitWeight > 0 ? (fit.geometryShare * fit.weightedRangeM) ** 2 / misfitWeight : 0;
      // With two frequencies a phase's outlier and the range's are the same test: then the range takes it.
      if (worst >= 0 && worstSquare > 1.1 * rangeSquare) {
        rejected[start + worst] = 1;
        fit.weight[worst] *= REJECTED_SHARE / worstSquare;
      } else if (rangeSquare > 1.01 * SOFTEN_RANGE ** 2) {
        const gross = rangeSquare > REJECT_RANGE ** 2;
        const inflation = (gross ? 100 : 1) * (rangeSquare / SOFTEN_RANGE ** 2);
        fit.rangePriorWeight = 1 / (1 / fit.rangePriorWeight + (inflation - 1) / misfitWeight);
        if (gross) for (let i = 0; i < fit.count; i++) if (observations.pass[start + i] >= 0) rejected[start + i] = 1;
      } else break;
      fit.reduce();
    }
    for (let i = 0; i < fit.count; i++) weights.observation[start + i] = fit.weight[i];
    weights.range[link] = fit.rangePriorWeight;
  }
  return rejected;
}

/** The thesis's screening (5.4): an observation goes when its residual exceeds a multiple of its own sigma. */
export function rejectBeyond({ design, reducedM }: Estimate, weights: Weights, sigmas: number): Uint8Array {
  const { observationStart } = design.table.links;
  const rejected = new Uint8Array(reducedM.length);
  const fit = new LinkFit(design);
  for (let link = 0; link + 1 < observationStart.length; link++) {
    fit.load(link, reducedM, weights);
    for (let i = 0, o = observationStart[link]; i < fit.count; i++, o++) {
      if (fit.weight[i] * fit.residualM(i) ** 2 <= sigmas ** 2) continue;
      rejected[o] = 1;
      weights.observation[o] *= REJECTED_SHARE;
    }
  }
  return rejected;
}
