import type { ObservationCode } from "../../base/signals.ts";
import type { ArcFix } from "../families/ambiguities.ts";
import { bootstrap, type Candidate, type GroupSolution, Ranges } from "./bootstrap.ts";
import type { FloatArc, FloatStation } from "./floats.ts";
import { fixFurtherPhases, type Settled } from "./further.ts";
import { type Integers, type Lanes, minus } from "./lanes.ts";
import { expectedBias, type View, type Views } from "./views.ts";

/** What the covariance does not know of: multipath, antenna patterns and troposphere that last for much of an arc. */
const FLOOR_M2 = { range: 0.004 ** 2, wide: 0.03 ** 2 };
const COVARIANCE_SCALE = 2;
/** By chance alone, half of the tested arcs would pass. A receiver and system with more failures than this stays float. */
const MAX_FAILED_SHARE = 0.25;

export interface ReceiverPhaseBias extends Lanes {
  /** One of its arcs. */
  arc: FloatArc;
  furtherM: Record<ObservationCode, number>;
  fixedArcs: number;
}

interface StationFixes {
  /** Per arc of the site. */
  fixes: (ArcFix | undefined)[];
  /** Lone views of other stations that gave way to a better one of this station. */
  dropped: View[];
  biases: ReceiverPhaseBias[];
  minSuccess: number;
}

/**
 * Fixes a station against the views that other stations have of its satellites. With `mayStartViews` it adds its
 * own, and an arc of a node that has no view yet gets arbitrary integers and becomes the first; that constrains nothing.
 */
export function fixStation(station: FloatStation, views: Views, mayStartViews: boolean): StationFixes {
  const result: StationFixes = { fixes: [], dropped: [], biases: [], minSuccess: 1 };
  const groups = new Map<string, number[]>();
  for (const [index, { group }] of station.arcs.entries()) groups.set(group, [...(groups.get(group) ?? []), index]);
  let ranges = Ranges.of(
    station.arcs,
    station.covarianceM2.map((value) => value * COVARIANCE_SCALE),
  );
  const othersOf = (index: number) => views[station.arcs[index].node] ?? [];

  for (const indices of [...groups.values()].sort((a, b) => b.length - a.length)) {
    const candidates = indices
      .filter((index) => othersOf(index).length > 0)
      .map((index) => candidate(station, index, othersOf(index)));
    let solution: GroupSolution | undefined = candidates.length > 0 ? bootstrap(ranges, candidates) : undefined;
    if (solution && solution.failed > MAX_FAILED_SHARE * (solution.failed + solution.integers.size - 1))
      solution = undefined;
    // A station that fits no one may still be the better start, as long as no two others agree.
    if (!solution && !(mayStartViews && indices.every((index) => othersOf(index).length <= 1))) continue;
    if (solution) result.minSuccess = Math.min(result.minSuccess, solution.minSuccess);
    ranges = solution?.ranges ?? ranges.seeded(indices[0], ranges.valuesM[indices[0]], 0);
    const bias = solution?.bias ?? { rangeM: 0, wideM: 0 };
    const fixed = new Map([...(solution?.integers ?? [])].map(([{ index }, integers]) => [index, integers]));

    const settled: Settled[] = [];
    for (const index of [...fixed.keys(), ...(mayStartViews ? indices.filter((index) => !fixed.has(index)) : [])]) {
      const arc = station.arcs[index];
      const lanes = minus({ rangeM: ranges.valuesM[index], wideM: arc.wideM }, bias);
      const integers = fixed.get(index) ?? arc.pair.round(lanes);
      const view = viewOf(station, arc, arc.pair.less(lanes, integers), ranges.varianceM2(index));
      const others = othersOf(index);
      if (!fixed.has(index) && others.length > 0) {
        const [only] = others;
        if (others.length > 1 || only.station === station.name || (solution && doubt(view) > 1.5 * doubt(only)))
          continue;
        result.dropped.push(...others.splice(0));
      }
      if (mayStartViews) views[arc.node] = [...others, view];
      settled.push({ arc, integers, view, cycles: mainCycles(arc, integers) });
    }
    const furtherM = fixFurtherPhases(settled, views, mayStartViews);
    for (const { arc, cycles } of settled) result.fixes[arc.arc] = { node: arc.node, group: arc.group, cycles };
    result.biases.push({ ...bias, arc: station.arcs[indices[0]], furtherM, fixedArcs: fixed.size });
  }
  return result;
}

function candidate(station: FloatStation, index: number, views: readonly View[]): Candidate {
  const arc = station.arcs[index];
  const { range, wide } = expectedBias(views, station, arc);
  return {
    index,
    arc,
    bias: { rangeM: range.valueM, wideM: wide.valueM },
    rangeVarianceM2: range.varianceM2 + FLOOR_M2.range,
    wideVarianceM2: wide.varianceM2 + arc.wideVarianceM2 + FLOOR_M2.wide,
  };
}

const viewOf = ({ name, positionM }: FloatStation, arc: FloatArc, lanes: Lanes, varianceM2: number): View => ({
  ...lanes,
  station: name,
  positionM,
  arc: arc.arc,
  fromS: arc.fromS,
  untilS: arc.untilS,
  rangeVarianceM2: varianceM2 + FLOOR_M2.range,
  wideVarianceM2: arc.wideVarianceM2 + FLOOR_M2.wide,
  further: {},
});

const doubt = ({ wideVarianceM2, fromS, untilS }: View) => wideVarianceM2 / (untilS - fromS);

function mainCycles({ signalCount }: FloatArc, { first, wide }: Integers): number[] {
  return [first, first - wide, ...new Array<number>(signalCount - 2).fill(Number.NaN)];
}
