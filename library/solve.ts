import { openStore } from "../cli/open-store.ts";
import { originOf } from "../cli/origins.ts";
import { type Diagnostic, ZerodiffError } from "../core/base/diagnostics.ts";
import { parseDay } from "../core/base/time.ts";
import { SOLUTION, stationFolder } from "../core/pipeline/layout.ts";
import { createMemoryStore } from "../core/pipeline/memory-store.ts";
import { listAll, requireRecord } from "../core/pipeline/records.ts";
import type { Job } from "../core/pipeline/run-record.ts";
import { planDay, planJob, runStationTask } from "../core/pipeline/stages.ts";
import { parseStrategy, settingsOf } from "../core/pipeline/strategy.ts";
import type { StageContext } from "../core/pipeline/tasks.ts";
import type { BulkyOutput, StationSettings } from "../core/station/settings.ts";
import type { StationSolution } from "../core/station/solution.ts";

/** The station stage's options, named and checked as in a `--config` file. */
interface StationStrategy {
  preset?: "default" | "thesis";
  setup?: StationSettings["setup"];
  /** Letters of `GRECJ`. */
  systems?: string;
  /** A list is of names such as `G1C`. */
  signals?: "all" | "dual" | string[];
  /** Seconds. */
  interval?: number;
  kinematic?: boolean;
  ambiguities?: "float" | "fixed";
  /** Degrees. */
  cutoff?: number;
  weighting?: "robust" | "thesis";
  /** Metres. */
  codeSigma?: number;
  phaseSigma?: number;
  /** Seconds. */
  zenithInterval?: number;
  gradientInterval?: number;
  outputs?: "all" | "none" | BulkyOutput[];
  /** Analysis centres whose products alone may be used, best first. */
  centres?: string[];
}

/** Each path is a file, a folder, or either under `s3://`. */
export interface StationRequest {
  observations: string | string[];
  /** Orbits, clocks, ANTEX and whatever else there is. */
  products: string | string[];
  tables?: string | string[];
  /** Needed when the observations hold several stations. */
  station?: string;
  /** `2016-01-05` or `2016-005`. Needed when the observations hold several days. */
  date?: string;
  strategy?: StationStrategy;
}

interface Outcome {
  station: string;
  date: string;
  warnings: Diagnostic[];
  inputs: { name: string; sha256: string }[];
  /** By name, the files that `zerodiff ppp` would write, such as `epochs.csv`. */
  files: Record<string, Uint8Array>;
}

export type SolvedStationDay = Outcome & StationSolution & { status: "solved" };
export type StationDay = SolvedStationDay | (Outcome & { status: "rejected"; reason: Diagnostic });

/** Stands for the store in memory, and can be no user's path. */
const OUT = "\0results";
const RUN = "library";

function jobOf({ observations, products, tables = [], station, date, strategy = {} }: StationRequest): Job {
  const day = date === undefined ? undefined : parseDay(date);
  if (date !== undefined && day === undefined) {
    throw new ZerodiffError("invalid-option", `date: "${date}" is not a date like 2016-01-05 or 2016-005`);
  }
  const origins = (["observations", "products", "tables"] as const).flatMap((holds) =>
    [{ observations, products, tables }[holds]].flat().map((path) => originOf(path, holds)),
  );
  const settings = settingsOf({ ...parseStrategy(strategy), estimate: undefined });
  const stations = station === undefined ? undefined : [station.toUpperCase()];
  return { origins, out: OUT, from: day, to: day, stations, overwrite: false, stationsOnly: true, settings };
}

/**
 * Solves one station-day as `zerodiff ppp` does, on the calling thread, and writes nothing. Data that cannot be solved
 * give a rejection; a request that cannot be followed throws a `ZerodiffError`.
 */
export async function solveStation(request: StationRequest): Promise<StationDay> {
  const job = jobOf(request);
  const results = createMemoryStore();
  const context: StageContext = {
    cache: new Map(),
    open: async (location) => (location === OUT ? results : openStore(location)),
  };
  let plan = await planJob(context, RUN, job);
  while (!plan.done) plan = await planJob(context, RUN, job);
  if (plan.stationDays > 1) {
    throw new ZerodiffError(
      "invalid-option",
      `the observations hold ${plan.stationDays} station-days: choose one with station and date`,
    );
  }
  const ref = { out: OUT, run: RUN, day: plan.days[0] };
  const [station] = (await planDay(context, ref)).stations;
  await runStationTask(context, { ...ref, station });

  const folder = stationFolder(ref.day, station);
  const files: Outcome["files"] = {};
  for (const { key } of await listAll(results, folder))
    files[key.slice(folder.length)] = (await results.get(key)) as Uint8Array;
  return { ...(await requireRecord<StationDay>(results, folder + SOLUTION)), files };
}
