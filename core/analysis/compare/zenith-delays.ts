import { mean, rms } from "../../base/statistics.ts";
import type { TroposphereSeries } from "../../formats/troposphere-sinex.ts";
import { intervalIndex } from "../../models/interval-index.ts";
import { sortedGroups } from "../group.ts";

export type ZenithDelays = Pick<TroposphereSeries, "station" | "timeS" | "zenithM">;

/** The commonest step of a series. Longer steps are gaps. */
function samplingS({ timeS }: ZenithDelays): number {
  const steps = timeS.slice(1).map((atS, i) => atS - timeS[i]);
  return steps.sort()[steps.length >> 1] ?? 0;
}

/** Ours, at the reference's epochs. Linear between our own, which is how the delay is modelled. */
function errorsMm(ours: ZenithDelays, reference: ZenithDelays): number[] {
  const { timeS, zenithM } = ours;
  const reachS = 1.5 * samplingS(ours);
  return [...reference.timeS].flatMap((atS, index) => {
    if (timeS.length < 2 || atS < timeS[0] || atS > timeS[timeS.length - 1]) return [];
    const i = intervalIndex(timeS, atS);
    const spanS = timeS[i + 1] - timeS[i];
    if (spanS > reachS && atS !== timeS[i] && atS !== timeS[i + 1]) return [];
    return 1e3 * (zenithM[i] + ((zenithM[i + 1] - zenithM[i]) * (atS - timeS[i])) / spanS - reference.zenithM[index]);
  });
}

const figures = (errors: number[]) => ({
  count: errors.length,
  meanMm: mean(errors),
  stdMm: rms(errors, mean(errors)),
  rmsMm: rms(errors),
});

/** Total zenith delays have no datum, so nothing is aligned. */
export function compareZenithDelays(ours: readonly ZenithDelays[], reference: readonly ZenithDelays[]) {
  const theirs = new Map(sortedGroups(reference, ({ station }) => station.slice(0, 4)));
  const stations = sortedGroups(ours, ({ station }) => station)
    .map(([station, parts]) => ({
      station,
      errors: parts.flatMap((part) =>
        (theirs.get(station.slice(0, 4)) ?? []).flatMap((other) => errorsMm(part, other)),
      ),
    }))
    .filter(({ errors }) => errors.length > 0);
  return {
    details: stations.map(({ station, errors }) => ({ station, ...figures(errors) })),
    summary: stations.length > 0 ? [figures(stations.flatMap(({ errors }) => errors))] : [],
  };
}
