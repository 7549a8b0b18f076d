import type { Diagnostic } from "../core/base/diagnostics.ts";
import type { IngestOutcome } from "../core/pipeline/ingest/context.ts";
import type { RunOutcome } from "../core/pipeline/tasks.ts";

const MAX_WARNINGS = 20;
const MAX_CHARACTERS = 1000;

/** Cuts the middle, where a message lists things, and keeps the file at its start and the remedy at its end. */
function brief({ code, message }: Diagnostic): Diagnostic {
  if (message.length <= MAX_CHARACTERS) return { code, message };
  return { code, message: `${message.slice(0, MAX_CHARACTERS / 2)} [...] ${message.slice(-MAX_CHARACTERS / 2)}` };
}

/** A hundred warnings that each name 500 stations would not fit the 256 KiB of a state. The log has them in full. */
export const briefOutcome = (outcome: RunOutcome): RunOutcome & { moreWarnings: number } => ({
  ...outcome,
  reason: outcome.reason && brief(outcome.reason),
  warnings: outcome.warnings.slice(0, MAX_WARNINGS).map(brief),
  moreWarnings: Math.max(0, outcome.warnings.length - MAX_WARNINGS),
});

/** The sums of the ingest step's calls so far. */
export type Ingested = IngestOutcome;

export const NOTHING_INGESTED: Ingested = {
  done: false,
  fetched: 0,
  present: 0,
  missing: 0,
  failed: 0,
  bytes: 0,
  diagnostics: [],
};

export function addIngested(before: Ingested, call: IngestOutcome): Ingested {
  // A call lists its failures first, and they matter more than the files that earlier calls found unpublished.
  const [first, second] = call.failed > 0 && before.failed === 0 ? [call, before] : [before, call];
  return {
    done: call.done,
    next: call.next,
    fetched: before.fetched + call.fetched,
    present: before.present + call.present,
    missing: before.missing + call.missing,
    failed: before.failed + call.failed,
    bytes: before.bytes + call.bytes,
    diagnostics: [...first.diagnostics, ...second.diagnostics].slice(0, MAX_WARNINGS).map(brief),
  };
}
