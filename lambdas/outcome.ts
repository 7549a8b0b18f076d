import type { Diagnostic } from "../core/base/diagnostics.ts";
import type { RunOutcome } from "../core/pipeline/tasks.ts";

const MAX_WARNINGS = 20;
const MAX_CHARACTERS = 1000;

/** Cuts the middle, where a message lists things, and keeps the file at its start and the remedy at its end. */
export function brief({ code, message }: Diagnostic): Diagnostic {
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
