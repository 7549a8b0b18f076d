import type { Diagnostic } from "../base/diagnostics.ts";
import { type Day, formatDay } from "../base/time.ts";
import type { StationDayPlots } from "../report/pages.ts";
import { stationDayPlots } from "../report/station-day.ts";
import { encodeContribution, makeContribution } from "../station/contribution.ts";
import type { PreparedDay } from "../station/day.ts";
import { stationFiles } from "../station/outputs/index.ts";
import type { StationSettings } from "../station/settings.ts";
import { solveStation } from "../station/solve.ts";
import { CONTRIBUTION } from "./layout.ts";
import { reasonOf } from "./reason.ts";
import type { RejectedStation, SolvedStation } from "./results.ts";
import type { NamedBytes } from "./store.ts";

export interface Attempt {
  solution: SolvedStation | RejectedStation;
  files: NamedBytes[];
  plots?: StationDayPlots;
  warnings: Diagnostic[];
}

export const rejection = (station: string, day: Day, reason: Diagnostic, warnings: Diagnostic[] = []): Attempt => ({
  solution: { station, date: formatDay(day), status: "rejected", reason },
  files: [],
  warnings,
});

/** Solves a station from one choice of its files. It does no input or output, so any exception is a rejection. */
export function attemptStation(
  station: string,
  inputs: NamedBytes[],
  day: PreparedDay,
  settings: StationSettings,
  contributes: boolean,
): Attempt {
  const warnings: Diagnostic[] = [];
  try {
    const result = solveStation({ station, files: inputs, day, settings, warnings });
    const files = stationFiles(result, settings);
    if (contributes) files.push({ name: CONTRIBUTION, bytes: encodeContribution(makeContribution(result)) });
    const { station: _, date, ...computed } = result.solution;
    // With a network stage to fix the ambiguities, a station that cannot is nothing to warn of.
    const kept = warnings.filter(({ code }) => !contributes || code !== "no-phase-biases");
    const plots = stationDayPlots(result);
    result.raw.estimate.kernel.release();
    return { solution: { station, date, status: "solved", ...computed }, files, plots, warnings: kept };
  } catch (error) {
    return rejection(station, day.products.day, reasonOf(error, inputs.map(({ name }) => name).join(", ")), warnings);
  }
}
