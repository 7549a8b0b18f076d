import { collectInto, ZerodiffError } from "../base/diagnostics.ts";
import { type Day, SECONDS_PER_DAY } from "../base/time.ts";
import { type Adjustment, adjust } from "./adjustment/adjust.ts";
import type { Residuals } from "./adjustment/estimate.ts";
import { channelBiases, UNKNOWN_BIAS } from "./channel-biases.ts";
import { collectResults, type Results } from "./families/family.ts";
import { type AmbiguityCounts, fixAmbiguities } from "./fix-ambiguities.ts";
import { combineIonosphereFree } from "./iono-free.ts";
import { prepareTable, type StationInput } from "./prepare-table.ts";
import { codeSetup, familiesOf } from "./setups.ts";
import type { Site } from "./site.ts";
import { describeSolution, type StationSolution } from "./solution.ts";
import type { Trace } from "./trace.ts";

/** A position known no better than this is no solution. */
const MAX_SIGMA_M = 10;

export interface StationResult {
  solution: StationSolution;
  day: Day;
  site: Site;
  /** The adjustment of the raw observations. The `iono-free` setup uses it for screening. */
  raw: Adjustment;
  /** The setup's own adjustment, with its ambiguities fixed if they were. */
  final: Adjustment;
  results: Results;
  residuals: Residuals;
  /** Realistic over formal variance. */
  varianceFactor: number;
  /** 0 for an epoch whose kinematic position is not determined. */
  solvedEpochs: Uint8Array;
  trace?: Trace;
}

/** One station-day, from its files to its solution. A `ZerodiffError` is the station's rejection. */
export function solveStation(input: StationInput): StationResult {
  const { station, settings } = input;
  const { products } = input.day;
  const prepared = prepareTable(input);
  const { table, site, trace } = prepared;
  const warn = collectInto(input.warnings, prepared.name);

  const setup = codeSetup(settings);
  const biases =
    setup === "raw-link" ? table.channels.map(() => UNKNOWN_BIAS) : channelBiases(table, station, products);
  if (settings.setup === "raw-constrained" && !biases.some(({ satelliteKnown }) => satelliteKnown)) {
    warn("no-code-biases", "no bias file covers the day's satellites, so their code delays are estimated per link");
  }
  const known = {
    hasIonex: products.ionex !== undefined,
    zenithWetM: site.troposphere.at(SECONDS_PER_DAY / 2).zenithWetM,
  };
  const raw = adjust(table, familiesOf(settings, biases, known), settings, prepared.kernel);
  if (raw.astray.length > 0) {
    warn("satellite-astray", `the codes of ${raw.astray.join(" ")} are hundreds of metres off, and are left out`);
  }
  let final = raw;
  if (setup === "iono-free") {
    const combined = combineIonosphereFree(table, biases);
    final = adjust(combined.table, familiesOf(settings, combined.biases, known), settings);
  }

  let results = collectResults(final.reports, final.estimate);
  const factor = final.estimate.residuals.varianceFactor;
  let ambiguities: AmbiguityCounts = { candidates: 0, fixed: 0 };
  if (settings.ambiguities === "fixed" && final !== raw)
    warn("no-phase-biases", "the iono-free setup has no raw ambiguities to fix");
  else if (settings.ambiguities === "fixed") {
    const { estimate, counts } = fixAmbiguities({ adjustment: raw, biases, varianceFactor: factor }, warn);
    ambiguities = counts;
    final = { ...raw, estimate };
    results = collectResults(final.reports, estimate);
  }

  const solvedEpochs = Uint8Array.from(table.epochs.secondOfDay, (_, epoch) =>
    Number((results.motionEnuM ?? []).every(({ variance }) => variance[epoch] < MAX_SIGMA_M ** 2)),
  );
  const unsolved = solvedEpochs.filter((solved) => !solved).length;
  if (unsolved > 0) warn("epochs-unsolved", `${unsolved} of ${solvedEpochs.length} epochs give no position`);

  const result = {
    day: products.day,
    site,
    raw,
    final,
    results,
    residuals: final.estimate.residuals,
    varianceFactor: factor,
    solvedEpochs,
    trace,
  };
  const solution = describeSolution(input, prepared, result, ambiguities);
  const sigmaM = Math.sqrt(solution.covariance[0][0] + solution.covariance[1][1] + solution.covariance[2][2]);
  if (settings.kinematic ? unsolved === solvedEpochs.length : !(sigmaM < MAX_SIGMA_M)) {
    const cause = `its ${solution.epochs} epochs give no position better than ${MAX_SIGMA_M} m`;
    throw new ZerodiffError("too-few-observations", cause, { file: prepared.name });
  }
  return { ...result, solution };
}
