import { SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import type { Warn } from "../base/diagnostics.ts";
import { median } from "../base/statistics.ts";
import { fixIntegers } from "../estimation/integer.ts";
import type { Adjustment } from "./adjustment/adjust.ts";
import { constrain, covarianceOf, evaluate, type LinearFunction } from "./adjustment/covariance.ts";
import type { Estimate } from "./adjustment/estimate.ts";
import type { ChannelBias } from "./channel-biases.ts";
import { driftRate } from "./families/phase-drift.ts";
import { constellationOf, systemOfChannel } from "./station-table.ts";

/**
 * Ambiguities absorb the mean of an orbit or antenna error, which is several times what is left in the residuals. Once
 * that remainder passes a tenth of the narrow lane, they can lie near wrong integers.
 */
const MAX_RANGE_ERROR_M = 0.011;

export interface AmbiguityCounts {
  /** The independent integers of the signals that have phase biases. */
  candidates: number;
  fixed: number;
  /** The probability that all fixed integers are right. */
  successRate?: number;
  /** Further integers, not among the candidates, of systems whose ranges fit too badly to try. */
  notFixable?: number;
}

interface FixingInput {
  adjustment: Adjustment;
  ambiguityOfPass: readonly number[];
  biases: readonly ChannelBias[];
  /** Turns the formal covariance into a realistic one. */
  varianceFactor: number;
}

/** Fixes as many integer combinations of the raw ambiguities as is safe. */
export function fixAmbiguities(input: FixingInput, warn: Warn): { estimate: Estimate; counts: AmbiguityCounts } {
  const { estimate, noise } = input.adjustment;
  const { satellites } = estimate.design.table;
  const found = integersByConstellation(input);
  if (found.size === 0) warn("no-phase-biases", "no phase biases go with the clocks");

  const candidates: LinearFunction[] = [];
  let notFixable = 0;
  for (const [name, integers] of found) {
    const errorM = Math.sqrt(median(noise.satelliteM2.filter((_, s) => constellationOf(satellites[s]) === name)));
    if (errorM <= MAX_RANGE_ERROR_M) candidates.push(...integers);
    else {
      notFixable += integers.length;
      warn(
        "system-not-fixable",
        `the ranges of ${name} are off by ${(1000 * errorM).toFixed(0)} mm, so ${integers.length} ambiguities stay float`,
      );
    }
  }
  if (candidates.length === 0) return { estimate, counts: { candidates: 0, fixed: 0, notFixable } };

  const floats = Float64Array.from(candidates, (terms) => evaluate(terms, estimate.values));
  const covariance = covarianceOf(estimate, candidates).map((value) => value * input.varianceFactor);
  const { combinations, successRate } = fixIntegers(floats, covariance);
  const conditions = combinations.map(({ indices, coefficients, value }) => ({
    value,
    terms: [...indices].flatMap((candidate, i) =>
      candidates[candidate].map(([parameter, perM]) => [parameter, perM * coefficients[i]] as const),
    ),
  }));
  const counts = { candidates: candidates.length, fixed: conditions.length, successRate, notFixable };
  return { estimate: constrain(estimate, conditions), counts };
}

/**
 * The independent integers of one receiver, in cycles: differences between passes of the same signal whose satellites
 * have a phase bias. The difference removes the receiver's own bias. Passes that no chain of overlaps connects are not
 * differenced, because the clock between them is known from the code alone.
 */
function integersByConstellation({ adjustment, ambiguityOfPass, biases }: FixingInput): Map<string, LinearFunction[]> {
  const { table } = adjustment.estimate.design;
  const { first, last } = adjustment.estimate.design.passSpans;
  const chains = new Map<string, { pivot: number; end: number }>();
  const integers = new Map<string, LinearFunction[]>();
  for (const pass of [...table.passes.keys()].sort((a, b) => first[a] - first[b])) {
    const { channel: index, halfCycle } = table.passes[pass];
    const channel = table.channels[index];
    if (first[pass] < 0 || halfCycle || !biases[index].satelliteKnown) continue;
    if (systemOfChannel(table, channel) === "R" || driftRate(table, channel) !== undefined) continue;
    const constellation = constellationOf(table.satellites[channel.satellite]);
    const chain = chains.get(constellation + channel.code);
    if (chain && first[pass] <= chain.end) {
      const perM = channel.frequencyHz / SPEED_OF_LIGHT_M_S;
      const difference: LinearFunction = [
        [ambiguityOfPass[pass], perM],
        [ambiguityOfPass[chain.pivot], -perM],
      ];
      integers.set(constellation, [...(integers.get(constellation) ?? []), difference]);
    }
    if (!chain || last[pass] > chain.end) chains.set(constellation + channel.code, { pivot: pass, end: last[pass] });
  }
  return integers;
}
