import type { Fixes } from "../families/ambiguities.ts";
import type { FixCount } from "../solution.ts";
import type { FloatStation } from "./floats.ts";
import { countDoubleDifferences, growthOrder, labelNodes } from "./graph.ts";
import { fixStation, type ReceiverPhaseBias } from "./station.ts";
import type { Views } from "./views.ts";

/** In the first sweep a station meets only those before it. */
const SWEEPS = 3;

export interface NetworkFixes {
  fixes: Fixes;
  views: Views;
  receiverBiases: Map<string, ReceiverPhaseBias[]>;
  counts: Record<string, FixCount>;
  minSuccess: number;
}

export const totalFixed = ({ counts }: NetworkFixes): number =>
  Object.values(counts).reduce((sum, { fixed }) => sum + fixed, 0);

/** Fixes the double differences of a network, station by station, each against all the others. */
export function fixNetwork(
  stations: readonly FloatStation[],
  maxBaselineM: number,
  isBarred: (station: string, arc: number) => boolean,
): NetworkFixes {
  labelNodes(stations, maxBaselineM);
  const fixes: Fixes = new Map();
  const views: Views = {};
  const receiverBiases = new Map<string, ReceiverPhaseBias[]>();
  const successes = new Map<string, number>();
  const order = growthOrder(stations).map((station) => without(station, (arc) => isBarred(station.name, arc)));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const station of order) {
      for (const { node } of station.arcs)
        views[node] = views[node]?.filter((view) => view.station !== station.name) ?? [];
      const result = fixStation(station, views, true);
      for (const view of result.dropped) (fixes.get(view.station) ?? [])[view.arc] = undefined;
      fixes.set(station.name, result.fixes);
      receiverBiases.set(station.name, result.biases);
      successes.set(station.name, result.minSuccess);
    }
  }
  const arcs = stations.flatMap(({ name, arcs }) => arcs.map((arc) => ({ arc, fix: fixes.get(name)?.[arc.arc] })));
  return {
    fixes,
    views,
    receiverBiases,
    counts: countDoubleDifferences(arcs),
    minSuccess: Math.min(...successes.values()),
  };
}

export function without(station: FloatStation, isDropped: (arc: number) => boolean): FloatStation {
  const kept = [...station.arcs.keys()].filter((index) => !isDropped(station.arcs[index].arc));
  const n = station.arcs.length;
  if (kept.length === n) return station;
  const covarianceM2 = Float64Array.from(kept.flatMap((i) => kept.map((j) => station.covarianceM2[i * n + j])));
  return { ...station, arcs: kept.map((index) => station.arcs[index]), covarianceM2 };
}
