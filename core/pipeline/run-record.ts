import { type Diagnostic, ZerodiffError } from "../base/diagnostics.ts";
import type { Day } from "../base/time.ts";
import type { ArchiveFile } from "./archive/file.ts";
import { cached } from "./cache.ts";
import { runKeys } from "./layout.ts";
import { requireRecord } from "./records.ts";
import { ALGORITHM } from "./software.ts";
import type { Store } from "./store.ts";
import type { Settings } from "./strategy.ts";
import type { RunRef, StageContext } from "./tasks.ts";

/** A place to take files from. */
export interface Origin {
  location: string;
  /** Only this file of it, which the user has named. */
  file?: string;
  holds: "anything" | "observations" | "products" | "tables";
}

/** A run, whether `zerodiff run`, `zerodiff ppp` or the state machine asked for it. */
export interface Job {
  origins: Origin[];
  out: string;
  from?: Day;
  to?: Day;
  stations?: string[];
  overwrite: boolean;
  /** No contributions, no network stage, no time series and no report. */
  stationsOnly: boolean;
  settings: Settings;
}

/** How far the listing of the origins has come, and what it has found. */
export interface Listing {
  origin: number;
  /** The last key taken from that origin. */
  after: string;
  done: boolean;
  files: number;
  /** For each part of the index, the blocks that it has files in. */
  parts: string[][];
  /** By day, how many of the wanted stations have observations. */
  stationCounts: Record<Day, number>;
  /** By four-character code, every long name under it. */
  longNames: Record<string, string[]>;
  /** Those of the wanted stations that have observations. */
  found: string[];
  /** The kinds of table for orbit determination that are there. */
  orbitTables: string[];
  /** Files that were given as observations, and are none. */
  refused: Diagnostic[];
  warnings: Diagnostic[];
}

export interface RunRecord {
  /** Of the release that planned the run. */
  algorithm: string;
  job: Job;
  /** The file that `settings.frame` names. */
  frame?: ArchiveFile;
  listing: Listing;
}

export const daysOf = ({ stationCounts }: Listing): Day[] => Object.keys(stationCounts).map(Number);

export const workStore = async (context: StageContext, { out }: { out: string }): Promise<Store> =>
  context.memory ?? context.open(out);

/** Products that one release prepared must not go into a result that bears the key of another. */
export function ofThisRelease(record: RunRecord): RunRecord {
  if (record.algorithm === ALGORITHM) return record;
  throw new ZerodiffError("release-changed", "Another release of zerodiff started this run");
}

/** For the stages after planning, when the record no longer changes. */
export const loadRun = (context: StageContext, ref: RunRef): Promise<RunRecord> =>
  cached(context, "run", `${ref.out} ${ref.run}`, async () =>
    ofThisRelease(await requireRecord<RunRecord>(await workStore(context, ref), runKeys(ref.run).record)),
  );
