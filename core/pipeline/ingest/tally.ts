import { type Diagnostic, diagnostic, ZerodiffError } from "../../base/diagnostics.ts";
import type { IngestContext, IngestEvent, IngestOutcome } from "./context.ts";

/** The outcome passes through Step Functions, so it must stay small. */
const MAX_DIAGNOSTICS = 20;

/** Counts what happens, and passes it on. */
export class Tally {
  private readonly counts = { fetched: 0, present: 0, missing: 0, failed: 0, bytes: 0 };
  private readonly kept: Record<"failed" | "warning" | "missing", Diagnostic[]> = {
    failed: [],
    warning: [],
    missing: [],
  };

  constructor(private readonly context: IngestContext) {}

  note(event: IngestEvent): void {
    if (event.type !== "warning") this.counts[event.type]++;
    if (event.type === "fetched") this.counts.bytes += event.bytes;
    if (!("message" in event)) return void this.context.onEvent?.(event);
    // A message may quote a server's answer, and that may quote the request.
    const token = this.context.earthdataToken?.trim();
    const message = token
      ? event.message.replaceAll(new RegExp(`${startOf(token)}[!#-~]*`, "g"), "[token]")
      : event.message;
    if (this.kept[event.type].length < MAX_DIAGNOSTICS) this.kept[event.type].push({ code: event.code, message });
    this.context.onEvent?.({ ...event, message });
  }

  missing(cause: string): void {
    this.note({ type: "missing", ...diagnostic("not-published", cause) });
  }

  /** Records a fault of a source. Anything else is a defect, and is thrown again. */
  readonly fail = (error: unknown): undefined => {
    if (!(error instanceof ZerodiffError)) throw error;
    this.note({ type: "failed", ...error.toDiagnostic() });
  };

  outcome(next?: string): IngestOutcome {
    const diagnostics = Object.values(this.kept).flat().slice(0, MAX_DIAGNOSTICS);
    return { done: next === undefined, ...(next && { next }), ...this.counts, diagnostics };
  }
}

/** As a pattern. Quotations are cut short, so the whole token would not be found. */
const startOf = (token: string) => token.slice(0, 8).replace(/\W/g, "\\$&");
