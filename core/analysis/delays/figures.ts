import { mean, median, rms } from "../../base/statistics.ts";
import type { StationSolution } from "../../station/solution.ts";
import { sortedGroups } from "../group.ts";
import type { Arc, Difference } from "./differences.ts";

/** Long enough to average multipath, short against half a revolution. */
const BIN_S = 1800;
/** Samples each way that tell how noisy the neighbourhood is. */
const NOISE_REACH = 10;

export const nameOf = ({ satellite, signals }: Pick<Difference, "satellite" | "signals">): string =>
  `${satellite[0]} ${signals}`;
const valuesOf = ({ arcs }: Difference) => arcs.flatMap(({ valueM }) => valueM);

/** Weighted by the local noise, which stands in for the elevation that is unknown without orbits. */
function weightedMeanM(values: readonly number[]): number {
  const squares = values.map((value, i) => (value - values[i > 0 ? i - 1 : 1]) ** 2);
  const floor = Math.max(1e-8, median(squares));
  let [sum, total] = [0, 0];
  for (const [i, value] of values.entries()) {
    const weight = 1 / (floor + mean(squares.slice(Math.max(0, i - NOISE_REACH), i + NOISE_REACH + 1)));
    sum += weight * value;
    total += weight;
  }
  return sum / total;
}

/**
 * Per satellite, and per system over its satellites. Only differences of codes have a level, `meanM`. Given the
 * receiver's PPP solution, `pppM` is the same combination of its code delays (thesis table 6.4).
 */
export function describeDifferences(differences: readonly Difference[], codeDelays?: StationSolution["codeDelays"]) {
  const delaysM = new Map(codeDelays?.map(({ satellite, code, delayM }) => [satellite + code, delayM]));
  const details = differences.map((difference) => {
    const { satellite, kind, signals, ionosphere, terms } = difference;
    const values = valuesOf(difference);
    const meanM = kind === "code" ? weightedMeanM(values) : Number.NaN;
    const pppM = terms.reduce(
      (sum, { code, factor }) => sum + factor * (delaysM.get(satellite + code) ?? Number.NaN),
      0,
    );
    const row = {
      satellite,
      signals,
      kind,
      ionosphere: ionosphere ? "yes" : "no",
      count: values.length,
      meanM,
      stdM: rms(values, mean(values)),
    };
    return { ...row, pppM: codeDelays && (ionosphere ? Number.NaN : pppM) };
  });
  const summary = sortedGroups(details, (row) => `${row.satellite[0]} ${row.kind} ${row.signals}`).map(([, rows]) => {
    const solved = rows.filter(({ pppM }) => Number.isFinite(pppM));
    const levels = (solved.length > 0 ? solved : rows).map(({ meanM }) => meanM);
    return {
      signals: nameOf(rows[0]),
      kind: rows[0].kind,
      ionosphere: rows[0].ionosphere,
      satellites: levels.length,
      meanM: mean(levels),
      spreadM: rms(levels, mean(levels)),
      stdM: median(rows.map(({ stdM }) => stdM)),
      pppM: codeDelays && mean(solved.map(({ pppM = 0 }) => pppM)),
      pppRmsM: codeDelays && rms(solved.map(({ meanM, pppM = 0 }) => meanM - pppM)),
    };
  });
  return { details, summary };
}

/** Medians of the half hours that are at least half full. */
function smoothed({ timeS, valueM }: Arc): number[] {
  const bins = sortedGroups(timeS.keys(), (i) => String(Math.floor((timeS[i] - timeS[0]) / BIN_S))).map(
    ([, bin]) => bin,
  );
  const full = Math.max(...bins.map((bin) => bin.length));
  return bins.filter((bin) => 2 * bin.length >= full).map((bin) => median(bin.map((i) => valueM[i])));
}

/** How far the phase delays wander within an arc, from the phase differences that hold no ionosphere. */
export function describeVariation(differences: readonly Difference[]) {
  const details = differences
    .filter(({ kind, ionosphere }) => kind === "phase" && !ionosphere)
    .map(({ satellite, signals, arcs }) => {
      const courses = arcs.map(smoothed);
      return {
        satellite,
        signals,
        hours: arcs.reduce((sum, { timeS }) => sum + timeS[timeS.length - 1] - timeS[0], 0) / 3600,
        peakToPeakMm: 1e3 * Math.max(...courses.map((course) => Math.max(...course) - Math.min(...course))),
        stdMm: 1e3 * rms(courses.flat()),
      };
    });
  const summary = sortedGroups(details, nameOf).map(([signals, rows]) => {
    const [worst] = rows.toSorted((a, b) => b.peakToPeakMm - a.peakToPeakMm);
    const medianMm = median(rows.map(({ peakToPeakMm }) => peakToPeakMm));
    return { signals, satellites: rows.length, medianMm, largestMm: worst.peakToPeakMm, largestOn: worst.satellite };
  });
  return { details, summary };
}
