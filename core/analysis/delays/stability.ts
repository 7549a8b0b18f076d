import { mean, median } from "../../base/statistics.ts";
import { formatDay } from "../../base/time.ts";
import { sortedGroups } from "../group.ts";
import { findSteps, type Step, sampleSigma } from "../steps.ts";
import { type BiasHistory, isSatellite } from "./histories.ts";

/** Site records often date a change a day or two off. */
const NEAR_DAYS = 2;

function scatterAboutLevels(values: readonly number[], steps: readonly Step[]): number {
  const edges = [0, ...steps.map(({ index }) => index), values.length];
  let squares = 0;
  for (const [k, to] of edges.slice(1).entries()) {
    const stretch = values.slice(edges[k], to);
    const level = mean(stretch);
    for (const value of stretch) squares += (value - level) ** 2;
  }
  return Math.sqrt(squares / (values.length - steps.length - 1));
}

/** Each series' scatter about its levels, its steps with the changes near them, and the changes that made no step. */
export function describeStability(histories: readonly BiasHistory[], minStepM: number) {
  const all = histories.flatMap(({ owner, series, changes }) =>
    series.map((one) => ({ ...one, owner, changes, group: isSatellite(owner) ? "satellites" : "receivers" })),
  );
  const kinds = sortedGroups(all, ({ signals, group }) => `${signals} ${group}`).map(([, peers]) => {
    const usualSigmaM = median(peers.map(({ valuesM }) => sampleSigma(valuesM, minStepM)).filter(Number.isFinite)) || 0;
    return peers.map((one) => {
      const steps = findSteps(one.valuesM, minStepM, usualSigmaM);
      return { ...one, steps, stdM: scatterAboutLevels(one.valuesM, steps) };
    });
  });
  const analysed = sortedGroups(kinds.flat(), ({ owner }) => owner).flatMap(([, own]) => own);
  const steps = analysed.flatMap(({ owner, signals, days, steps, changes }) =>
    steps.map(({ index, size, sigma }) => ({
      row: { owner, signals, date: formatDay(days[index]), stepM: size, sigmaM: sigma },
      near: changes.filter(({ day }) => day > days[index - 1] - NEAR_DAYS && day <= days[index] + NEAR_DAYS),
    })),
  );
  const explained = new Set(steps.flatMap(({ near }) => near));
  return {
    details: analysed.map(({ owner, signals, valuesM, stdM, steps }) => ({
      owner,
      signals,
      days: valuesM.length,
      meanM: mean(valuesM),
      stdM,
      steps: steps.length,
    })),
    summary: kinds.map((peers) => ({
      signals: peers[0].signals,
      group: peers[0].group,
      count: peers.length,
      medianStdM: median(peers.map(({ stdM }) => stdM).filter(Number.isFinite)),
      steps: peers.flatMap((one) => one.steps).length,
    })),
    steps: steps.map(({ row, near }) => ({ ...row, change: near.map(({ what }) => what).join("; ") || "unexplained" })),
    changesWithoutStep: histories.flatMap(({ owner, changes }) =>
      changes
        .filter((change) => !explained.has(change))
        .map(({ day, what }) => ({ owner, date: formatDay(day), change: what })),
    ),
  };
}
