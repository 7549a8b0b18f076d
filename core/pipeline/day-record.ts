import { groupBy } from "../base/collections.ts";
import type { Diagnostic } from "../base/diagnostics.ts";
import type { Day } from "../base/time.ts";
import type { Receipt } from "./day-work.ts";
import { dayFolder, SOLUTION } from "./layout.ts";
import { digest, listAll } from "./records.ts";
import type { DaySummary } from "./results.ts";
import type { Store } from "./store.ts";
import type { Tally } from "./tasks.ts";

/** How one day of one run ended. */
export interface DayOutcome extends Tally {
  hasNetwork: boolean;
  /** Why it has no network products. */
  reason?: Diagnostic;
  /** What makes the run fail. */
  failure?: Diagnostic;
  warnings: Diagnostic[];
}

/**
 * What the last run knew of a day, so that the next can tell from two listings alone what is still current. It is
 * only a short cut: without it, the keys in the solutions give the same answer, after the inputs have been read.
 */
export interface DayRecord {
  /** That of the `DayWork`; absent when a rerun has something to try again. */
  fingerprint?: string;
  stored: string;
  stations: Record<string, { fingerprint: string; stored: string; receipt: Receipt }>;
  outcome: DayOutcome;
  summary: DaySummary;
}

/** What lies in a day's folder. Each digest changes when a file under it is written or removed. */
export interface Stored {
  whole: string;
  /** Those that have a solution.json. */
  stations: Map<string, string>;
}

export async function listStored(out: Store, day: Day): Promise<Stored> {
  const folder = dayFolder(day);
  const entries = await listAll(out, folder);
  const byStation = groupBy(entries, ({ key }) => /^stations\/([^/]+)\//.exec(key.slice(folder.length))?.[1] ?? "");
  const stations = [...byStation].filter(
    ([station, own]) => station && own.some(({ key }) => key.endsWith(`/${SOLUTION}`)),
  );
  return { whole: digest(entries), stations: new Map(stations.map(([station, own]) => [station, digest(own)])) };
}

export const emptyTally = (): Tally => ({ solved: 0, rejected: 0, reused: 0, reasons: {} });

export function sumTallies(tallies: readonly Tally[]): Tally {
  const sum = emptyTally();
  for (const { solved, rejected, reused, reasons } of tallies) {
    sum.solved += solved;
    sum.rejected += rejected;
    sum.reused += reused;
    for (const [code, count] of Object.entries(reasons)) sum.reasons[code] = (sum.reasons[code] ?? 0) + count;
  }
  return sum;
}

export const tallyOf = (outcomes: readonly { reason?: { code: string }; reused?: boolean }[]): Tally =>
  sumTallies(
    outcomes.map(({ reason, reused }) => ({
      solved: reason ? 0 : 1,
      rejected: reason ? 1 : 0,
      reused: reused ? 1 : 0,
      reasons: reason ? { [reason.code]: 1 } : {},
    })),
  );
