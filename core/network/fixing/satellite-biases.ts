import { SPEED_OF_LIGHT_M_S } from "../../base/constants.ts";
import { carrierHz, type SatelliteId } from "../../base/signals.ts";
import type { Adjustment } from "../adjustment/adjustment.ts";
import type { FloatArc, FloatStation } from "./floats.ts";
import { DisjointSets } from "./graph.ts";
import { type Lanes, minus } from "./lanes.ts";
import type { NetworkFixes } from "./network.ts";
import { type Estimate, type View, type Views, weightedMean } from "./views.ts";

/** Beyond this, in cycles, two nodes are not taken to have the same wide-lane bias. */
const MAX_WIDE_CYCLES = 0.35;

/** A satellite's phase bias for the day. Plain data. */
export interface PhaseBias extends Lanes {
  satellite: SatelliteId;
  /** The main two. */
  bands: number[];
  /** By further band: what it has beyond the two lanes. */
  furtherM: Record<number, number>;
  rangeVarianceM2: number;
  wideVarianceM2: number;
  /** By how much the range bias exceeds the daily one, in each arc that shows it. */
  excesses: { fromS: number; untilS: number; valueM: number }[];
}

/** The views, each showing its node's bias as the adjustment estimated it. */
export function adjustedViews(views: Views, stations: readonly FloatStation[], adjustment: Adjustment): Views {
  const adjusted: Views = {};
  for (const [node, { pair }] of arcsByNode(stations)) {
    if (!views[node]?.length) continue;
    const lanes = pair.lanes(adjustment.valueOf(`${node} range`), adjustment.valueOf(`${node} tec`));
    adjusted[node] = views[node].map((view) => {
      const further = Object.entries(view.further).map(([band, { varianceM2 }]) => [
        band,
        { valueM: adjustment.valueOf(`${node} L${band}`), varianceM2 },
      ]);
      return { ...view, ...lanes, further: Object.fromEntries(further) };
    });
  }
  return adjusted;
}

const arcsByNode = (stations: readonly FloatStation[]) =>
  new Map(stations.flatMap(({ arcs }) => arcs.map((arc) => [arc.node, arc])));

/** The views of one satellite, once whole cycles have brought its nodes next to each other. */
interface Tie {
  arc: FloatArc;
  views: View[];
}

/**
 * A sparse network loses sight of a satellite, so that it has several nodes. Within the largest connected part of the
 * network they share their receivers' biases, and so differ by whole cycles only.
 */
function ties(views: Views, { fixes }: NetworkFixes, stations: readonly FloatStation[]): Tie[] {
  const parts = new DisjointSets<string>();
  for (const fix of [...fixes.values()].flat()) if (fix) parts.join(fix.node, fix.group);
  const nodes = [...arcsByNode(stations)].filter(([node]) => views[node]?.length).map(([node, arc]) => ({ node, arc }));
  const sizes = new Map<string, number>();
  for (const { node } of nodes)
    sizes.set(parts.find(node), (sizes.get(parts.find(node)) ?? 0) + views[node].length - 1);
  const size = ({ node }: { node: string }) => sizes.get(parts.find(node)) as number;
  nodes.sort(
    (a, b) => size(b) - size(a) || meanOf(views[a.node]).wideVarianceM2 - meanOf(views[b.node]).wideVarianceM2,
  );

  const mainParts = new Map<string, string>();
  const bySatellite = new Map<SatelliteId, Tie>();
  for (const { node, arc } of nodes) {
    const kind = `${arc.system} ${arc.bands}`;
    if (!mainParts.has(kind)) mainParts.set(kind, parts.find(node));
    const tie = bySatellite.get(arc.satellite) ?? { arc, views: [] };
    if (parts.find(node) !== mainParts.get(kind) || tie.arc.bands !== arc.bands) continue;
    bySatellite.set(arc.satellite, tie);
    const own = meanOf(views[node]);
    const reference = tie.views.length > 0 ? meanOf(tie.views) : own;
    const { pair } = arc;
    const integers = pair.round(minus(own, reference));
    const moved = pair.less(own, integers);
    if (Math.abs(moved.wideM - reference.wideM) > MAX_WIDE_CYCLES * pair.wideLaneM) continue;

    const changesM: Record<number, number> = {};
    for (const band of Object.keys(own.furtherM).map(Number)) {
      const frequencyHz = carrierHz(arc.system, band);
      const wholeM = pair.rawM(minus(own, moved), frequencyHz);
      const wavelengthM = SPEED_OF_LIGHT_M_S / frequencyHz;
      const cycles = Math.round((own.furtherM[band] + wholeM - (reference.furtherM[band] ?? 0)) / wavelengthM);
      changesM[band] = wholeM - cycles * wavelengthM;
    }
    const move = (view: View): View => {
      const further = Object.entries(view.further).map(([band, estimate]) => [
        band,
        { ...estimate, valueM: estimate.valueM + changesM[Number(band)] },
      ]);
      return { ...view, ...pair.less(view, integers), further: Object.fromEntries(further) };
    };
    tie.views.push(...views[node].map(move));
  }
  return [...bySatellite.values()];
}

function meanOf(views: readonly View[]) {
  const range = weightedMean(views.map((view) => ({ valueM: view.rangeM, varianceM2: view.rangeVarianceM2 })));
  const wide = weightedMean(views.map((view) => ({ valueM: view.wideM, varianceM2: view.wideVarianceM2 })));
  const furtherM: Record<number, number> = {};
  for (const band of new Set(views.flatMap(({ further }) => Object.keys(further).map(Number)))) {
    furtherM[band] = weightedMean(views.flatMap(({ further }): Estimate | [] => further[band] ?? [])).valueM;
  }
  return {
    rangeM: range.valueM,
    wideM: wide.valueM,
    furtherM,
    rangeVarianceM2: range.varianceM2,
    wideVarianceM2: wide.varianceM2,
  };
}

/** One phase bias per satellite, from the adjusted views. */
export function dailyPhaseBiases(views: Views, network: NetworkFixes, stations: readonly FloatStation[]): PhaseBias[] {
  return ties(views, network, stations).map(({ arc, views: moved }) => {
    const daily = meanOf(moved);
    const excesses = moved.map(({ fromS, untilS, rangeM }) => ({ fromS, untilS, valueM: rangeM - daily.rangeM }));
    return { satellite: arc.satellite, bands: arc.bands.split("/").map(Number), ...daily, excesses };
  });
}
