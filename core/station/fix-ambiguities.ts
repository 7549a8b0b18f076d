import { SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import { fixIntegers } from "../estimation/integer.ts";
import { constrain, covarianceOf, evaluate, type LinearFunction } from "./adjustment/covariance.ts";
import type { Estimate } from "./adjustment/estimate.ts";
import type { ChannelBias } from "./channel-biases.ts";
import { driftRate } from "./families/phase-drift.ts";
import { passSpans, signalName, systemOfChannel } from "./station-table.ts";

/**
 * The independent integers of one receiver, in cycles: differences between passes of the same signal whose satellites
 * have a phase bias. The difference removes the receiver's own bias. Passes that no chain of overlaps connects are not
 * differenced, because the clock between them is known from the code alone.
 */
export function integerCandidates(
  estimate: Estimate,
  ambiguityOfPass: readonly number[],
  biases: readonly ChannelBias[],
) {
  const { table } = estimate.design;
  const { first, last } = passSpans(table);
  const chains = new Map<string, { pivot: number; end: number }>();
  const candidates: LinearFunction[] = [];
  for (const pass of [...table.passes.keys()].sort((a, b) => first[a] - first[b])) {
    const { channel: index, halfCycle } = table.passes[pass];
    const channel = table.channels[index];
    if (first[pass] < 0 || halfCycle || !biases[index].satelliteKnown) continue;
    if (systemOfChannel(table, channel) === "R" || driftRate(table, channel) !== undefined) continue;
    const group = signalName(table, channel) + table.satellites[channel.satellite].block.startsWith("BEIDOU-2");
    const chain = chains.get(group);
    if (chain && first[pass] <= chain.end) {
      const perM = channel.frequencyHz / SPEED_OF_LIGHT_M_S;
      candidates.push([
        [ambiguityOfPass[pass], perM],
        [ambiguityOfPass[chain.pivot], -perM],
      ]);
    }
    if (!chain || last[pass] > chain.end) chains.set(group, { pivot: pass, end: last[pass] });
  }
  return candidates;
}

/** Fixes as many integer combinations as is safe. `varianceFactor` turns the formal covariance into a realistic one. */
export function fixAmbiguities(estimate: Estimate, candidates: readonly LinearFunction[], varianceFactor: number) {
  const floats = Float64Array.from(candidates, (terms) => evaluate(terms, estimate.values));
  const covariance = covarianceOf(estimate, candidates).map((value) => value * varianceFactor);
  const { combinations, successRate } = fixIntegers(floats, covariance);
  const conditions = combinations.map(({ indices, coefficients, value }) => ({
    value,
    terms: [...indices].flatMap((candidate, i) =>
      candidates[candidate].map(([parameter, perM]) => [parameter, perM * coefficients[i]] as const),
    ),
  }));
  return { estimate: constrain(estimate, conditions), fixed: conditions.length, successRate };
}
