import type { Diagnostic } from "../../core/base/diagnostics.ts";
import { type Day, formatDay } from "../../core/base/time.ts";
import type { DayPlan, RoundPlan, RunOutcome, RunPlan, StationOutcome } from "../../core/pipeline/tasks.ts";

/** Up to this many station-days each get a line. A longer run gets one a day. */
const MAX_LISTED = 200;

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

function duration(seconds: number): string {
  if (seconds < 100) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** File names and headers end up in messages, and must not steer the terminal. */
const printable = (text: string) => text.replace(/\p{Cc}/gu, "?");

/** Writes to standard error: a line for each event, and on a terminal a running count below them. */
export class Progress {
  private total = 0;
  private done = 0;
  private worked = 0;
  private readonly startMs = performance.now();
  private readonly warned = new Map<string, { first: Diagnostic; count: number }>();
  /** By day under way, the codes of the rejections that have been printed. */
  private readonly days = new Map<Day, Set<string>>();

  started(plan: RunPlan): void {
    this.total = plan.stationDays;
    this.print(`${plural(plan.stationDays, "station-day")} on ${plural(plan.days.length, "day")}`);
  }

  skipped(current: number): void {
    this.done += current;
  }

  planned({ day, current }: DayPlan): void {
    this.done += current;
    this.days.set(day, new Set());
  }

  station(day: Day, { station, reason, reused, warnings }: StationOutcome): void {
    this.done++;
    if (!reused) this.worked++;
    this.warn(warnings);
    const head = `${this.count()} ${formatDay(day)} ${station}`;
    if (reason) {
      this.days.get(day)?.add(reason.code);
      this.print(`${head} rejected: ${reason.message} [${reason.code}]`);
    } else if (this.total <= MAX_LISTED) {
      this.print(
        `${head} ${reused ? "is current" : "solved"}${warnings.length > 0 ? `, with warnings: ${warnings.map(({ code }) => code).join(", ")}` : ""}`,
      );
    } else this.print();
  }

  /** They are printed at the end, the first of each code with a count of the others. */
  warn(warnings: readonly Diagnostic[]): void {
    for (const warning of warnings) {
      const { first, count } = this.warned.get(warning.code) ?? { first: warning, count: 0 };
      this.warned.set(warning.code, { first, count: count + 1 });
    }
  }

  finished({ day, reason }: RoundPlan, solvedNetwork: boolean): void {
    const printed = this.days.get(day);
    this.days.delete(day);
    const head = `${this.count()} ${formatDay(day)}`;
    if (reason && !printed?.has(reason.code))
      this.print(`${head} has no network products: ${reason.message} [${reason.code}]`);
    else if (solvedNetwork) this.print(`${head} network solved${this.total > MAX_LISTED ? this.timeLeft() : ""}`);
    else this.print();
  }

  lost(what: string, message: string): void {
    this.print(`${what} failed: ${message}`);
  }

  ended({ solved, rejected, reused, reasons, networks, warnings, out }: RunOutcome): void {
    const counted = (counts: [string, number][]) => counts.map(([code, count]) => `${code} (${count})`).join(", ");
    const shown = [...warnings.map((first) => ({ first, count: 1 })), ...this.warned.values()];
    const lines = shown.map(({ first: { code, message }, count }) => {
      return `warning: ${message} [${code}${count > 1 ? `; also in ${plural(count - 1, "other solution")}` : ""}]`;
    });
    const parts = [
      `${solved} solved`,
      `${rejected} rejected${rejected > 0 ? `: ${counted(Object.entries(reasons))}` : ""}`,
    ];
    if (reused > 0) parts.push(`${reused} already current`);
    if (networks > 0) parts.push(`network products for ${plural(networks, "day")}`);
    lines.push(`${parts.join("; ")}. ${duration(process.uptime())}. Results are in ${out}`);
    this.clear();
    console.error(lines.map(printable).join("\n"));
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
  }

  private count(): string {
    const total = String(Math.max(this.done, this.total));
    return `[${String(this.done).padStart(total.length)}/${total}]`;
  }

  private timeLeft(): string {
    const left = this.total - this.done;
    const elapsedS = (performance.now() - this.startMs) / 1000;
    return this.worked > 0 && left > 0 ? `, about ${duration((elapsedS / this.worked) * left)} left` : "";
  }

  private print(line?: string): void {
    this.clear();
    if (line) process.stderr.write(`${printable(line)}\n`);
    if (process.stderr.isTTY) process.stderr.write(`${this.count()} working${this.timeLeft()}`);
  }
}
