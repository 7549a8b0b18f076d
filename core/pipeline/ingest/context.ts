import type { Diagnostic } from "../../base/diagnostics.ts";
import type { Store } from "../store.ts";

export type IngestEvent =
  | { type: "fetched"; key: string; source: string; bytes: number }
  | { type: "present"; key: string }
  | ({ type: "missing" | "failed" | "warning" } & Diagnostic);

export interface IngestContext {
  open(location: string): Promise<Store>;
  fetch: typeof fetch;
  earthdataToken?: string;
  /** The one origin that the token goes to; by default that of CDDIS. Whoever owns the token sets it, not a request. */
  earthdataOrigin?: string;
  /** Asked between files. After a yes, the files under way are finished. */
  shouldStop?(): boolean;
  onEvent?(event: IngestEvent): void;
  /** Lists the sources and reports files as fetched, but fetches and writes nothing. */
  dryRun?: boolean;
}

/** The counts of one call. */
export interface IngestOutcome {
  done: boolean;
  /** Where to go on, when it is not done. */
  next?: string;
  fetched: number;
  present: number;
  /** What no source offers, or not yet. */
  missing: number;
  /** Files and listings that are offered but could not be had. */
  failed: number;
  bytes: number;
  /** The first few, failures before the rest. */
  diagnostics: Diagnostic[];
}

/** A piece of work that makes one request at a time. Tasks come in the order of their positions. */
export interface Task {
  position: string;
  run(): Promise<unknown>;
}
