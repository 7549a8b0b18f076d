import { ZerodiffError } from "../../base/diagnostics.ts";
import { mean } from "../../base/statistics.ts";
import type { Source } from "../../formats/source.ts";
import { intervalIndex } from "../../models/interval-index.ts";
import { sortedGroups } from "../group.ts";
import { TableReader } from "../table-reader.ts";
import { type Arc, cutAtJumps, type Difference } from "./differences.ts";
import { nameOf } from "./figures.ts";

/** A satellite that saw a steadier temperature than this gives no slope worth having. */
const MIN_SPREAD_K = 0.1;
const MAX_GAP_S = 2 * 3600;

/** Linear between the rows of a CSV file with `time` and `temperature`; NaN outside it and in gaps. */
export function readTemperature(source: Source): (timeS: number) => number {
  const table = new TableReader(source);
  const [timeS, celsius] = [table.times(/^(time|date)/i, "time"), table.numbers(/^temp/i, "temperature_c")];
  const order = [...timeS.keys()].filter((i) => !Number.isNaN(celsius[i])).sort((a, b) => timeS[a] - timeS[b]);
  if (order.length < 2)
    throw new ZerodiffError("table-unreadable", "it has under two temperatures", { file: source.name });
  const nodesS = order.map((i) => timeS[i]);
  return (atS) => {
    const i = intervalIndex(nodesS, atS);
    const share = (atS - nodesS[i]) / (nodesS[i + 1] - nodesS[i]);
    const covered = share >= 0 && share <= 1 && nodesS[i + 1] - nodesS[i] <= MAX_GAP_S;
    return covered ? celsius[order[i]] * (1 - share) + celsius[order[i + 1]] * share : Number.NaN;
  };
}

/** Least squares with a level for each arc. */
function fitSlope(arcs: readonly Arc[], temperatureAt: (timeS: number) => number) {
  let [product, square, count] = [0, 0, 0];
  for (const { timeS, valueM } of arcs) {
    const pairs = timeS.map((atS, i) => [temperatureAt(atS), valueM[i]]).filter(([celsius]) => !Number.isNaN(celsius));
    const [meanC, meanM] = [0, 1].map((column) => mean(pairs.map((pair) => pair[column])));
    for (const [celsius, value] of pairs) {
      product += (celsius - meanC) * (value - meanM);
      square += (celsius - meanC) ** 2;
    }
    count += pairs.length;
  }
  return { slope: (1e3 * product) / square, weight: square, spreadK: Math.sqrt(square / count) };
}

/** A fast change of temperature can hide a small slip, which shows once the first fit is taken off. */
function regress({ arcs, kind, ionosphere }: Difference, temperatureAt: (timeS: number) => number) {
  const first = fitSlope(arcs, temperatureAt);
  if (kind !== "phase" || ionosphere || Number.isNaN(first.slope)) return first;
  const rest = arcs.flatMap(({ timeS, valueM }) => {
    const restM = valueM.map((value, i) => value - (first.slope * temperatureAt(timeS[i])) / 1e3);
    const known = (_: number, i: number) => !Number.isNaN(restM[i]);
    return cutAtJumps({ timeS: timeS.filter(known), valueM: restM.filter(known) });
  });
  const second = fitSlope(rest, temperatureAt);
  return { ...second, slope: first.slope + second.slope };
}

/** The drift of each difference with temperature: the mean over the satellites, and their scatter (thesis table 6.8). */
export function regressOnTemperature(differences: readonly Difference[], temperatureAt: (timeS: number) => number) {
  const fits = differences
    .map((difference) => ({ ...difference, ...regress(difference, temperatureAt) }))
    .filter(({ spreadK }) => spreadK >= MIN_SPREAD_K);
  return sortedGroups(fits, (fit) => `${fit.satellite[0]} ${fit.kind} ${fit.signals}`).map(([, own]) => {
    const weighted = (value: (slope: number) => number) =>
      mean(own.map(({ slope, weight }) => weight * value(slope))) / mean(own.map(({ weight }) => weight));
    const driftMmPerKelvin = weighted((slope) => slope);
    return {
      signals: nameOf(own[0]),
      kind: own[0].kind,
      ionosphere: own[0].ionosphere ? "yes" : "no",
      satellites: own.length,
      driftMmPerKelvin,
      stdMmPerKelvin: Math.sqrt(weighted((slope) => (slope - driftMmPerKelvin) ** 2)),
    };
  });
}
