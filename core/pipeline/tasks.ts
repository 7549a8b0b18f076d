import type { Diagnostic } from "../base/diagnostics.ts";
import type { Day } from "../base/time.ts";
import type { Store } from "./store.ts";

/**
 * What the stages take and return. All of it is small JSON; work lists and results stay in the store.
 *
 *     repeat planRun until done
 *     for each day, in parallel:
 *       planDay
 *       for each station, in parallel: runStationTask
 *       from round 0, repeat advanceDay until done; after each, for each task, in parallel: runNetworkStep
 *     repeat summarize until done
 *
 * Every call may be repeated. Bad data is an outcome, never an exception: a stage throws for wrong usage (`planRun`
 * only) and for faults of the store. A runner that gives up on a call just carries on, and the next stage records
 * the loss.
 */

/** Keep one for the life of a worker: it holds the products of the day that the worker is on. */
export interface StageContext {
  open(location: string): Promise<Store>;
  cache: Map<string, unknown>;
  /** Set when one thread runs the whole run. Its working data then stays here, and prepared days in `cache`. */
  memory?: Store;
}

export interface RunRef {
  /** Where the results go. */
  out: string;
  /** Unique to this execution: up to 80 letters, digits, `_` and `-`. */
  run: string;
}

export interface DayRef extends RunRef {
  day: Day;
}

export interface StationRef extends DayRef {
  station: string;
}

export interface RoundRef extends DayRef {
  round: number;
}

export interface NetworkTaskRef extends DayRef {
  task: string;
}

export interface RunPlan extends RunRef {
  /** False while a long listing of the archive has more to go. */
  done: boolean;
  days: Day[];
  stationDays: number;
}

export interface DayPlan extends DayRef {
  /** Those that may need solving. Stations whose results are current are left out. */
  stations: string[];
  /** How many were left out for that reason. */
  current: number;
}

export interface StationOutcome {
  station: string;
  status: "solved" | "rejected";
  /** The result was current, and was kept. */
  reused: boolean;
  reason?: Diagnostic;
  /** The first of each code. */
  warnings: Diagnostic[];
}

export interface RoundPlan extends DayRef {
  /** The day is finished, and `tasks` is empty. */
  done: boolean;
  tasks: string[];
  /** What to pass as `round` after these tasks. */
  round: number;
  /** Why a finished day has no network products. */
  reason?: Diagnostic;
}

export interface NetworkOutcome {
  task: string;
  status: "done" | "rejected";
  reason?: Diagnostic;
  /** The first of each code, from the task that gives the result. */
  warnings: Diagnostic[];
}

/** Counts of station-days, over the days of one run. */
export interface Tally {
  solved: number;
  rejected: number;
  /** Of both kinds, those that were current. */
  reused: number;
  /** Rejections by their code. */
  reasons: Record<string, number>;
}

export interface RunOutcome extends RunRef, Tally {
  /** False while there are more days to take into the summary; the other fields count only when it is true. */
  done: boolean;
  status: "succeeded" | "failed";
  /** Why it failed. */
  reason?: Diagnostic;
  days: number;
  /** Days that have network products. */
  networks: number;
  /** What concerns the run as a whole, such as listed stations without data; at most 100. */
  warnings: Diagnostic[];
}

/** What a dry run reports. */
export interface Work {
  days: number;
  stationDays: number;
  /** Those that are not known to be current. */
  daysToDo: number;
  stationDaysToDo: number;
  /** Packed size of the observation files of `stationDaysToDo`. */
  bytesToDo: number;
  /** Station-days that would be rejected for want of products. */
  stationDaysWithoutProducts: number;
  filesListed: number;
}

export interface RunProgress extends Tally {
  /** False while the archive is being listed. */
  planned: boolean;
  days: number;
  daysDone: number;
  stationDays: number;
}
