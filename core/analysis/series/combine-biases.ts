import { isPhase } from "../../base/signals.ts";
import { mean, median, robustSigma } from "../../base/statistics.ts";
import type { Bias, BiasFile } from "../../formats/bias-sinex.ts";
import { sortedGroups } from "../group.ts";
import { findSteps } from "../steps.ts";

const MIN_STEP_NS = 0.5;
const OUTLIER_SIGMAS = 5;
const MIN_OUTLIER_NS = 0.3;
/** For a bias that the datum sets, and that has no sigma. */
const MIN_SIGMA_NS = 0.001;

const keyOf = ({ station, satellite, vehicle, code }: Bias) => `${station.padEnd(9)} ${satellite} ${code} ${vehicle}`;

/** Each day's datum rests on that day's satellites. This moves it to where the satellites agree with their medians. */
function aligned(rows: readonly Bias[]): Bias[] {
  const satellites = sortedGroups(
    rows.filter(({ station }) => !station),
    keyOf,
  );
  const departures = satellites.flatMap(([, own]) => {
    const levelNs = median(own.map(({ valueNs }) => valueNs));
    return own.map((row) => ({ ...row, valueNs: row.valueNs - levelNs }));
  });
  const datumOf = ({ satellite, code, fromS }: Bias) => `${satellite[0]} ${code} ${fromS}`;
  const shiftsNs = new Map(
    sortedGroups(departures, datumOf).map(([key, own]) => [key, median(own.map(({ valueNs }) => valueNs))]),
  );
  return rows.map((row) => ({
    ...row,
    valueNs: row.valueNs + (row.station ? 1 : -1) * (shiftsNs.get(datumOf(row)) ?? 0),
  }));
}

/** Weighted, since a day of few stations may be many times worse than the next. */
function average(days: readonly Bias[]): Bias {
  const all = days.map(({ valueNs }) => valueNs);
  const centreNs = median(all);
  const limitNs = Math.max(MIN_OUTLIER_NS, OUTLIER_SIGMAS * robustSigma(all, centreNs));
  const kept = days.filter(({ valueNs }) => Math.abs(valueNs - centreNs) <= limitNs);
  const weights = kept.map(({ sigmaNs }) => Math.max(sigmaNs, MIN_SIGMA_NS) ** -2);
  const weighted = (values: number[]) => mean(values.map((value, i) => value * weights[i])) / mean(weights);
  const valueNs = weighted(kept.map((day) => day.valueNs));
  const formalNs = 1 / Math.sqrt(kept.length * mean(weights));
  const scatterNs = Math.sqrt(weighted(kept.map((day) => (day.valueNs - valueNs) ** 2)) / Math.max(1, kept.length - 1));
  return { ...days[0], untilS: days[days.length - 1].untilS, valueNs, sigmaNs: Math.max(formalNs, scatterNs) };
}

/**
 * One set of code biases from daily ones in time order. An owner whose biases step gets a row for each stretch. Phase
 * biases belong to one day's clocks, and are left out.
 */
export function combineBiases(files: readonly BiasFile[]): BiasFile {
  const rows = aligned(
    files.flatMap(({ biases }) => biases.filter(({ kind, code }) => kind === "OSB" && !isPhase(code))),
  );
  const biases = sortedGroups(
    rows,
    ({ station, satellite, vehicle }) => `${station.padEnd(9)} ${satellite} ${vehicle}`,
  ).flatMap(([, own]) => {
    const signals = sortedGroups(own, ({ code }) => code).map(([, days]) => days);
    // All signals of an owner are cut together, so that their differences stay meaningful.
    const cutsS = signals.flatMap((days) =>
      findSteps(
        days.map(({ valueNs }) => valueNs),
        MIN_STEP_NS,
      ).map(({ index }) => days[index].fromS),
    );
    const stretchOf = ({ fromS }: Bias) => String(cutsS.filter((cutS) => fromS >= cutS).length).padStart(3);
    return signals.flatMap((days) => sortedGroups(days, stretchOf).map(([, stretch]) => average(stretch)));
  });
  const { agency, antennaModel, clockReferences } = files[files.length - 1];
  const comments = [`Mean code biases of ${files.length} daily solutions, aligned on their common satellites.`];
  return { agency, antennaModel, clockReferences, comments, biases };
}
