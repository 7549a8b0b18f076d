import { SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import type { Warn } from "../base/diagnostics.ts";
import { carrierHz } from "../base/signals.ts";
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

/**
 * What a pass's mean may hold that no residual shows, tried in turn: nothing; the error of a sparse network's clocks, in
 * the range; and that of codes in another receiver type or in multipath, in the wide lane. Each fixing checks its
 * covariance against the scatter of the fractions, so the model that fits best fixes most.
 */
const LASTING_ERRORS = [
  { rangeM: 0, wideLaneM: 0 },
  { rangeM: 0.003, wideLaneM: 0 },
  { rangeM: 0.003, wideLaneM: 0.1 },
];
/** With this share fixed, no further model is tried. */
const ENOUGH_FIXED = 0.95;
/** Of any wrong integer, over all models together. */
const MAX_RISK = 0.001;
/** The product of the frequencies of L1 and L2: a wide lane's error moves a phase by this over its frequency squared. */
const WIDE_LANE_HZ2 = carrierHz("G", 1) * carrierHz("G", 2);

/** A pass's ambiguity less that of a pivot pass of the same signal. */
type Difference = readonly [pass: number, pivot: number];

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
  biases: readonly ChannelBias[];
  /** Turns the formal covariance into a realistic one. */
  varianceFactor: number;
}

/** Fixes as many integer combinations of the raw ambiguities as is safe. */
export function fixAmbiguities(input: FixingInput, warn: Warn): { estimate: Estimate; counts: AmbiguityCounts } {
  const { unknownOfPass } = input.adjustment.estimate.design;
  const { estimate, noise } = input.adjustment;
  const { satellites } = estimate.design.table;
  const found = integersByConstellation(input);
  if (found.size === 0) warn("no-phase-biases", "no phase biases go with the clocks");

  const differences: Difference[] = [];
  let notFixable = 0;
  for (const [name, integers] of found) {
    const errorM = Math.sqrt(median(noise.satelliteM2.filter((_, s) => constellationOf(satellites[s]) === name)));
    if (errorM <= MAX_RANGE_ERROR_M) differences.push(...integers);
    else {
      notFixable += integers.length;
      warn(
        "system-not-fixable",
        `the ranges of ${name} are off by ${(1000 * errorM).toFixed(0)} mm, so ${integers.length} ambiguities stay float`,
      );
    }
  }
  if (differences.length === 0) return { estimate, counts: { candidates: 0, fixed: 0, notFixable } };

  const { channels, passes } = estimate.design.table;
  const candidates = differences.map(([pass, pivot]): LinearFunction => {
    const perM = channels[passes[pass].channel].frequencyHz / SPEED_OF_LIGHT_M_S;
    return [
      [unknownOfPass[pass], perM],
      [unknownOfPass[pivot], -perM],
    ];
  });
  const floats = Float64Array.from(candidates, (terms) => evaluate(terms, estimate.values));
  const covariance = covarianceOf(estimate, candidates).map((value) => value * input.varianceFactor);
  let best: ReturnType<typeof fixIntegers> = { combinations: [], successRate: 1 };
  for (const errors of LASTING_ERRORS) {
    const widened = lastingCovariance(estimate, differences, errors).map((value, i) => value + covariance[i]);
    const result = fixIntegers(floats, widened, { minSuccess: 1 - MAX_RISK / LASTING_ERRORS.length });
    if (result.combinations.length > best.combinations.length) best = result;
    if (best.combinations.length >= ENOUGH_FIXED * candidates.length) break;
  }
  const { combinations, successRate } = best;
  const conditions = combinations.map(({ indices, coefficients, value }) => ({
    value,
    terms: [...indices].flatMap((candidate, i) =>
      candidates[candidate].map(([parameter, perM]) => [parameter, perM * coefficients[i]] as const),
    ),
  }));
  const counts = { candidates: candidates.length, fixed: conditions.length, successRate, notFixable };
  return { estimate: constrain(estimate, conditions), counts };
}

/** In cycles squared. The passes of one satellite share these errors as far as they overlap. */
function lastingCovariance(
  { design }: Estimate,
  differences: readonly Difference[],
  { rangeM, wideLaneM }: (typeof LASTING_ERRORS)[number],
): Float64Array {
  const { first, last } = design.passSpans;
  const channelOf = design.table.passes.map(({ channel }) => design.table.channels[channel]);
  const ofPasses = (a: number, b: number) => {
    if (channelOf[a].satellite !== channelOf[b].satellite) return 0;
    const shared = Math.max(0, Math.min(last[a], last[b]) - Math.max(first[a], first[b]) + 1);
    const correlation = shared / Math.sqrt((last[a] - first[a] + 1) * (last[b] - first[b] + 1));
    const productHz2 = channelOf[a].frequencyHz * channelOf[b].frequencyHz;
    const varianceM2 = rangeM ** 2 + ((wideLaneM * WIDE_LANE_HZ2) / productHz2) ** 2;
    return (correlation * varianceM2 * productHz2) / SPEED_OF_LIGHT_M_S ** 2;
  };
  const n = differences.length;
  const covariance = new Float64Array(n * n);
  for (const [i, [a, b]] of differences.entries()) {
    for (let j = 0; j <= i; j++) {
      const [c, d] = differences[j];
      covariance[i * n + j] = covariance[j * n + i] = ofPasses(a, c) - ofPasses(a, d) - ofPasses(b, c) + ofPasses(b, d);
    }
  }
  return covariance;
}

/**
 * The independent integers of one receiver: differences between passes of the same signal whose satellites
 * have a phase bias. The difference removes the receiver's own bias. Passes that no chain of overlaps connects are not
 * differenced, because the clock between them is known from the code alone.
 */
function integersByConstellation({ adjustment, biases }: FixingInput): Map<string, Difference[]> {
  const { table } = adjustment.estimate.design;
  const { first, last } = adjustment.estimate.design.passSpans;
  const chains = new Map<string, { pivot: number; end: number }>();
  const integers = new Map<string, Difference[]>();
  for (const pass of [...table.passes.keys()].sort((a, b) => first[a] - first[b])) {
    const { channel: index, halfCycle } = table.passes[pass];
    const channel = table.channels[index];
    if (first[pass] < 0 || halfCycle || !biases[index].satelliteKnown) continue;
    if (systemOfChannel(table, channel) === "R" || driftRate(table, channel) !== undefined) continue;
    const constellation = constellationOf(table.satellites[channel.satellite]);
    const chain = chains.get(constellation + channel.code);
    if (chain && first[pass] <= chain.end) {
      integers.set(constellation, [...(integers.get(constellation) ?? []), [pass, chain.pivot]]);
    }
    if (!chain || last[pass] > chain.end) chains.set(constellation + channel.code, { pivot: pass, end: last[pass] });
  }
  return integers;
}
