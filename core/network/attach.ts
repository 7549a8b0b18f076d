import type { SatelliteId } from "../base/signals.ts";
import type { Contribution } from "../station/contribution.ts";
import { single } from "./adjustment/unknowns.ts";
import { MIN_LINKS, type SatelliteState } from "./core.ts";
import type { Fixes } from "./families/ambiguities.ts";
import { positionName } from "./families/position.ts";
import { type FloatStation, floatAmbiguities, MIN_SPAN_S } from "./fixing/floats.ts";
import { countDoubleDifferences, distanceM, overlapS } from "./fixing/graph.ts";
import { without } from "./fixing/network.ts";
import { fixStation } from "./fixing/station.ts";
import type { Views } from "./fixing/views.ts";
import { solveWeighted, suspectArcs } from "./joint.ts";
import { type NetworkModel, siteOptions, stationAdjustment } from "./model.ts";
import { estimatesClocks } from "./settings.ts";
import { createSite, usedLinks } from "./site.ts";
import { ownResult, type StationResult, stationResult } from "./station-result.ts";
import { RangeWeighting } from "./weighting.ts";

/** Solves one more station, with clocks, orbits and biases of the satellites held as the core found them. */
export function attachStation(model: NetworkModel, state: SatelliteState, contribution: Contribution): StationResult {
  const { settings } = model;
  const epochOf = new Map(state.epochs.map((second, index) => [second, index]));
  const hasClock = (id: SatelliteId, secondOfDay: number) =>
    state.clockStations[id]?.[epochOf.get(Math.round(secondOfDay)) ?? -1] > 0;
  const site = createSite(contribution, {
    ...siteOptions(settings),
    usable: estimatesClocks(settings) ? hasClock : undefined,
  });
  if (usedLinks(site) < MIN_LINKS) return ownResult(contribution);

  const weighting =
    state.rangeVariancesM2 && new RangeWeighting(state.epochs, !model.extension, state.rangeVariancesM2);
  weighting?.start(site);
  const fixes: Fixes = new Map();
  let adjustment = solveWeighted(stationAdjustment(model, site, fixes, state.values), weighting, 2);
  let fixing: StationResult["fixing"];
  if (settings.ambiguities === "fixed") {
    const floats = floatAmbiguities(adjustment);
    const start = adjustment.unknowns.named(adjustment.values);
    joinNodes(floats, state.views, 1000 * settings.maxBaselineKm);
    const released = new Set<number>();
    let minSuccess = 1;
    for (let before = -1; before < released.size; ) {
      before = released.size;
      const result = fixStation(
        without(floats, (arc) => released.has(arc)),
        state.views,
        false,
      );
      minSuccess = result.minSuccess;
      fixes.set(site.name, result.fixes);
      adjustment = stationAdjustment(model, site, fixes, { ...start, ...state.values }).solve();
      for (const { arc } of suspectArcs(adjustment, fixes)) released.add(arc);
    }
    const arcs = floats.arcs
      .filter(({ node }) => node !== "")
      .map((arc) => ({ arc, fix: fixes.get(site.name)?.[arc.arc] }));
    fixing = { counts: countDoubleDifferences(arcs, true), unsuitable: floats.unsuitable, minSuccess };
  }

  const details = {
    role: "attached" as const,
    fixes: fixes.get(site.name) ?? [],
    rejectedLinks: weighting?.rejectedLinks(site) ?? 0,
  };
  const result = { ...stationResult(model, adjustment, adjustment.designs[0], details), fixing };
  const first = adjustment.unknowns.find(positionName(site.name));
  if (first !== undefined)
    result.covarianceM2 = [...adjustment.covariance([0, 1, 2].map((axis) => single(first + axis)))];
  return result;
}

/** Gives each arc the node of the core with which it has the most common view. */
function joinNodes(station: FloatStation, views: Views, maxBaselineM: number): void {
  const nodes = Object.keys(views);
  for (const arc of station.arcs) {
    let most = 0;
    for (const node of nodes.filter((name) => name.startsWith(`${arc.satellite} ${arc.bands} `))) {
      const shared = views[node].filter(
        (view) => overlapS(view, arc) >= MIN_SPAN_S - 1 && distanceM(view, station) <= maxBaselineM,
      );
      if (shared.length > most) [most, arc.node] = [shared.length, node];
    }
  }
}
