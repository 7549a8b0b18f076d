export const FUNCTION_NAMES = ["ingest", "plan", "station", "network", "summary"] as const;
export type FunctionName = (typeof FUNCTION_NAMES)[number];

/** Of the stack, and of its state machine. */
export const DEFAULT_NAME = "zerodiff";

/** The first state. Its parameters hold the `Deployment`, and its output names the run. */
export const FIRST_STATE = "Accept";

export const METRICS_NAMESPACE = "zerodiff";
export type MetricName = "StationsSolved" | "StationsRejected" | "DaysFinished" | "MissingDays" | "IngestFailures";

/** A run's working data carries this tag, by which a lifecycle rule finds it under any results prefix. */
export const WORKING_DATA_TAG = { key: "zerodiff", value: "working-data" };

/** What a stack was deployed with. It stands in the state machine's definition, where `submit` reads it too. */
export interface Deployment {
  version: 1;
  /** Of the code that makes the results. Only a command with the same one can tell which results are current. */
  algorithm: string;
  archive: string;
  /** Whether the ingest step may add to the archive. */
  ingest: boolean;
  /** Results may go anywhere under this prefix. */
  results: string;
  /** Further prefixes that the functions may read. */
  readable: string[];
  memoryMb: Record<FunctionName, number>;
  dayConcurrency: number;
  stationConcurrency: number;
}
