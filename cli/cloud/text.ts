import { CATALOGUE, type DiagnosticCode } from "../../core/base/catalogue/index.ts";
import type { Work } from "../../core/pipeline/tasks.ts";
import type { Cost } from "./cost.ts";
import type { Execution } from "./executions.ts";
import type { Status } from "./status.ts";

const whole = (value: number) => Math.round(value).toLocaleString("en-US");
const counted = (count: number, noun: string) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
const dollars = (value: number) => `$${value.toFixed(value < 1 ? 4 : 2)}`;
const timeOf = (date: Date) => `${date.toISOString().slice(0, 16).replace("T", " ")} UTC`;

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.round(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

const lengthOf = ({ started, ended = new Date() }: Execution) => duration((ended.getTime() - started.getTime()) / 1000);

export function formatProgress({ progress, secondsLeft }: Status): string {
  if (!progress?.planned) return "Preparing: fetching files, or listing the archive.";
  const { solved, rejected, reused, stationDays, days, daysDone } = progress;
  const counts = `${whole(solved)} solved, ${whole(rejected)} rejected, of ${counted(stationDays, "station-day")}`;
  const left = secondsLeft === undefined ? "" : `; about ${duration(secondsLeft)} left`;
  return `${whole(daysDone)} of ${counted(days, "day")} done: ${counts}${reused ? ` (${whole(reused)} were current)` : ""}${left}`;
}

export function formatStatus(status: Status): string {
  const { name, state, started, out, progress, reason, ingested, warnings = [] } = status;
  const lines = [`${name}: ${state}, started ${timeOf(started)}, ${lengthOf(status)}`];
  if (progress?.planned || state === "running") lines.push(formatProgress(status));
  for (const [code, count] of Object.entries(progress?.reasons ?? {}).sort((a, b) => b[1] - a[1])) {
    lines.push(`${whole(count).padStart(9)}  ${code}  ${CATALOGUE[code as DiagnosticCode]?.meaning ?? ""}`.trimEnd());
  }
  if (ingested && ingested.fetched + ingested.present + ingested.missing + ingested.failed > 0) {
    const { fetched, present, missing, failed } = ingested;
    lines.push(
      `Ingest: ${whole(fetched)} files fetched, ${whole(present)} present, ${whole(missing)} not published, ${whole(failed)} failed`,
    );
  }
  for (const { code, message } of [...(ingested?.diagnostics ?? []), ...warnings])
    lines.push(`warning: ${message} [${code}]`);
  if (reason) lines.push(`error: ${reason.message} [${reason.code}]`);
  if (out) lines.push(`Results: ${out}`);
  return lines.join("\n");
}

export function formatExecutions(executions: Execution[]): string {
  if (executions.length === 0) return "Nothing has been submitted yet.";
  const rows = executions.map(
    (it) => `${timeOf(it.started)}  ${it.state.padEnd(9)}  ${lengthOf(it).padStart(7)}  ${it.name}`,
  );
  return rows.join("\n");
}

export function formatEstimate(work: Work, cost: Cost): string {
  const lines = [
    `The archive holds ${counted(work.stationDays, "station-day")} on ${counted(work.days, "day")}.`,
    `To do: ${counted(work.stationDaysToDo, "station-day")} on ${counted(work.daysToDo, "day")}, ${whole(Math.ceil(work.bytesToDo / 1e6))} MB of observations.`,
  ];
  if (work.stationDaysWithoutProducts > 0) {
    lines.push(`${whole(work.stationDaysWithoutProducts)} station-days have no products, and would be rejected.`);
  }
  lines.push("", "Estimate for 30 s data of three systems, at us-east-1 list prices and without the free tier:");
  for (const { item, amount, unit, usd } of cost.items) {
    lines.push(`  ${item.padEnd(16)}${whole(amount).padStart(13)} ${unit.padEnd(12)}${dollars(usd).padStart(10)}`);
  }
  lines.push(
    `  ${"Total".padEnd(42)}${dollars(cost.usd).padStart(10)}`,
    `Keeping the new results, ${cost.storage.gb.toFixed(cost.storage.gb < 10 ? 2 : 0)} GB, costs ${dollars(cost.storage.usdPerMonth)} a month.`,
    `About ${duration(cost.seconds)}. Nothing was started.`,
  );
  return lines.join("\n");
}
