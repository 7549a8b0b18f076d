import type { Sinex } from "../formats/sinex/index.ts";
import type { Adjustment } from "./adjustment/adjustment.ts";
import { linkEstimates } from "./adjustment/links.ts";
import type { NamedValues } from "./adjustment/unknowns.ts";
import type { Fixes } from "./families/ambiguities.ts";
import { addNamedConstraints, fixAcrossSystems, type NamedConstraint } from "./fixing/cross-system.ts";
import { type FloatStation, floatAmbiguities } from "./fixing/floats.ts";
import { fixNetwork, type NetworkFixes, totalFixed } from "./fixing/network.ts";
import { chooseDatum, constrainToClocks, constrainToDatum, type InnerDatum } from "./inner-datum.ts";
import { jointAdjustment, type NetworkModel, stationAdjustment } from "./model.ts";
import { estimatesClocks } from "./settings.ts";
import type { Site } from "./site.ts";
import type { FixCount } from "./solution.ts";
import { RangeWeighting } from "./weighting.ts";

const WEIGHTING_ROUNDS = 3;
/** Residuals for weighting need no more than this. */
const ROUGH_SIGMAS = 3;
const FIXING_ROUNDS = 3;
/** Another adjustment is worth its time when the fixes have grown by this factor. */
const WORTHWHILE_GROWTH = 1.005;
/** A fixed arc is released when its mean residual exceeds a third of a narrow-lane cycle, and its orbit's error. */
const MAX_MEAN_RESIDUAL_M = 0.035;

export interface Joint {
  adjustment: Adjustment;
  weighting?: RangeWeighting;
  datum?: InnerDatum;
  fixing?: { network: NetworkFixes; floats: FloatStation[]; crossSystem: FixCount };
}

export function solveWeighted(
  adjustment: Adjustment,
  weighting?: RangeWeighting,
  rounds = WEIGHTING_ROUNDS,
): Adjustment {
  if (!weighting) return adjustment.solve();
  for (let round = 0; round < rounds; round++) {
    weighting.learn(adjustment.solve(ROUGH_SIGMAS));
    if (round === rounds - 1 || adjustment.isFactorStale()) adjustment.weightsChanged();
  }
  return adjustment.solve();
}

/** Adjusts the core stations together. */
export function solveJoint(model: NetworkModel, sites: readonly Site[], frame?: Sinex): Joint {
  const joint = adjustAndFix(model, sites, frame);
  const { adjustment, datum } = joint;
  if (datum?.source !== "none" || model.extension || !constrainToClocks(adjustment, model)) return joint;
  adjustment.weightsChanged();
  return { ...joint, adjustment: adjustment.solve(), datum: { source: "clocks", points: [] } };
}

/** Float first, then in rounds of fixing and adjusting again. */
function adjustAndFix(model: NetworkModel, sites: readonly Site[], frame?: Sinex): Joint {
  const weighting = estimatesClocks(model.settings) ? new RangeWeighting(model.epochs, !model.extension) : undefined;
  for (const site of sites) weighting?.start(site);
  let datum = weighting && chooseDatum(model, sites, frame);
  let start: NamedValues = {};
  // A new adjustment has no factor yet, so the old one's is free to go before the next is computed.
  const build = (fixes: Fixes, constraints: NamedConstraint[] = []) => {
    const built = jointAdjustment(model, sites, fixes, start);
    if (datum) constrainToDatum(built, datum, model);
    addNamedConstraints(built, constraints);
    return built;
  };
  let adjustment = solveWeighted(build(new Map()), weighting);
  const keep = () => {
    start = { ...start, ...adjustment.unknowns.named(adjustment.values) };
  };

  const before = datum;
  if (datum?.source === "frame") datum = chooseDatum(model, sites, frame, adjustment);
  const names = (chosen?: InnerDatum) => chosen?.points.map(({ station }) => station).join();
  if (model.settings.ambiguities === "float") {
    if (names(datum) === names(before)) return { adjustment, weighting, datum };
    keep();
    adjustment = build(new Map());
    return { adjustment: adjustment.solve(), weighting, datum };
  }

  const maxBaselineM = 1000 * model.settings.maxBaselineKm;
  const released = new Set<string>();
  let fixing: Joint["fixing"];
  for (let round = 0; round < FIXING_ROUNDS; round++) {
    const suspects = fixing ? suspectArcs(adjustment, fixing.network.fixes) : [];
    for (const { station, arc } of suspects) released.add(`${station} ${arc}`);
    // With the satellites held from the start, the stations' float ambiguities stay what they were.
    const unchanged: FloatStation[] | undefined = weighting ? undefined : fixing?.floats;
    if (unchanged && suspects.length === 0) break;
    keep();
    const floats =
      unchanged ?? sites.map((site) => floatAmbiguities(stationAdjustment(model, site, new Map(), start).solve()));
    const network = fixNetwork(floats, maxBaselineM, (station, arc) => released.has(`${station} ${arc}`));
    if (fixing && suspects.length === 0 && totalFixed(network) <= WORTHWHILE_GROWTH * totalFixed(fixing.network)) break;
    const across = fixAcrossSystems(network, sites, adjustment, maxBaselineM);
    fixing = { network, floats, crossSystem: across.count };
    adjustment = build(network.fixes, across.constraints);
    solveWeighted(adjustment, weighting, 1);
  }
  return { adjustment, weighting, datum, fixing };
}

/** Fixed arcs whose residuals say that an integer is wrong. */
export function suspectArcs({ designs, values }: Adjustment, fixes: Fixes): { station: string; arc: number }[] {
  return designs.flatMap((design) => {
    const { name, arcs, rangeVarianceM2, contribution } = design.site;
    const { rangeResidualM } = linkEstimates(design, values);
    return [...arcs.entries()].flatMap(([arc, { links }]) => {
      if (!fixes.get(name)?.[arc]) return [];
      let [sum, weight, leastM2] = [0, 0, 1];
      for (const link of links) {
        // Not the adjustment's weights: a wrong integer makes outliers of its links.
        const share = contribution.table.links.wetMapping[link] ** -2;
        sum += share * rangeResidualM[link];
        weight += share;
        leastM2 = Math.min(leastM2, rangeVarianceM2[link]);
      }
      const limitM = Math.min(2 * MAX_MEAN_RESIDUAL_M, Math.max(MAX_MEAN_RESIDUAL_M, 3 * Math.sqrt(leastM2)));
      return Math.abs(sum / weight) > limitM ? [{ station: name, arc }] : [];
    });
  });
}
