import { createHash } from "node:crypto";
import * as z from "zod/mini";
import { ZerodiffError } from "../core/base/diagnostics.ts";
import { type Day, formatDay, parseDay } from "../core/base/time.ts";
import {
  type IngestRequest,
  parseIngestOptions,
  parseIngestRequest,
  placesOf,
} from "../core/pipeline/ingest/request.ts";
import { parseRequest, type RunRequest } from "../core/pipeline/request.ts";
import { numberIn, parseOptions } from "../core/pipeline/schema.ts";
import type { Deployment } from "./deployment.ts";
import { type Ingested, NOTHING_INGESTED } from "./outcome.ts";
import { isWithin } from "./s3-url.ts";

const wholeDays = (least: number) => numberIn(least, 366, "days").check(z.multipleOf(1, { error: "whole days" }));
const latestSchema = z.partial(z.object({ days: wholeDays(1), delay: wholeDays(0), due: wholeDays(0) }));

/** Final IGS products of a day follow within about 20 days, rapid ones within 41 hours of its start. */
const DEFAULT_LATEST = { days: 28, delay: 2, due: 4 };

/** The days that must have products by now. */
export interface DueDays {
  from: Day;
  to: Day;
}

export interface AcceptedRun {
  run: string;
  request: RunRequest;
  due?: DueDays;
  ingest?: IngestRequest;
}

export type Places = Pick<Deployment, "archive" | "ingest" | "results" | "readable">;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const defaultPlaces = ({ archive, results }: Places) => ({ archive, out: `${results}main/` });

function latestDays(value: unknown, startTime: string): { from: string; to: string; due: DueDays } {
  const { days, delay, due } = { ...DEFAULT_LATEST, ...parseOptions(latestSchema, value, "latest") };
  const today = parseDay(startTime.slice(0, 10));
  if (today === undefined) throw new Error(`the execution's start is no time: ${startTime}`);
  const [from, to] = [today - delay - days + 1, today - delay];
  return { from: formatDay(from), to: formatDay(to), due: { from, to: Math.min(to, today - due) } };
}

/** Refuses at the start what IAM would otherwise refuse in each of a million tasks. */
function checkPlaces({ request, ingest }: Omit<AcceptedRun, "run">, places: Places): void {
  const { archive, results, readable } = places;
  const check = (url: string, roots: string[], verb: string) => {
    if (url.startsWith("s3://") && roots.some((root) => isWithin(url, root))) return;
    throw new ZerodiffError("outside-deployment", `the pipeline can ${verb} only under ${roots.join(", ")}`, {
      file: url,
    });
  };
  check(request.out, [results], "write");
  for (const url of [request.archive, ...(request.tables ?? []), request.strategy.frame ?? []].flat()) {
    check(url, [archive, results, ...readable], "read");
  }
  if (!ingest) return;
  if (!places.ingest)
    throw new ZerodiffError("outside-deployment", "the archive was deployed as read-only", { file: archive });
  check(ingest.archive, [archive], "ingest");
  for (const url of placesOf(ingest)) check(url, [archive, ...readable], "read");
}

/** The ingest step takes its archive, days, stations and centres from the run. */
function ingestFor({ archive, from, to, stations, strategy }: RunRequest, options: unknown): IngestRequest | undefined {
  if (options === undefined || options === false) return undefined;
  if (!from || !to) throw new ZerodiffError("invalid-option", `"ingest" needs "from" and "to", or "latest"`);
  const own = parseIngestOptions(options === true ? {} : options);
  return parseIngestRequest({ centres: strategy.centres, ...own, archive, from, to, stations });
}

/** A name may hold any letters and be used again after 90 days, so the start goes into the run's id. */
function runId(name: string, startTime: string): string {
  const digest = createHash("sha256").update(`${name} ${startTime}`).digest("hex").slice(0, 10);
  return `${name.replace(/[^\w-]/g, "_").slice(0, 60)}-${digest}`;
}

function parseInput(input: unknown, defaults: object, startTime: string): Omit<AcceptedRun, "run"> {
  if (!isRecord(input)) throw new ZerodiffError("invalid-option", "the input is not a JSON object");
  const { latest, ingest, ...options } = input;
  if (latest !== undefined && ("from" in options || "to" in options)) {
    throw new ZerodiffError("invalid-option", `"latest" cannot go with "from" or "to"`);
  }
  const { due, ...dates } = latest === undefined ? { due: undefined } : latestDays(latest, startTime);
  const request = parseRequest({ ...defaults, ...options, ...dates });
  return { request, due, ingest: ingestFor(request, ingest) };
}

/** Finds a mistake in a schedule's input at deployment, when the buckets have no names yet. */
export function checkInput(input: unknown): Omit<AcceptedRun, "run"> {
  return parseInput(input, { archive: "s3://archive", out: "s3://results" }, new Date().toISOString());
}

/** Checks the state machine's input, and fills in what the deployment and the date imply. */
export function acceptInput(
  input: unknown,
  places: Places,
  name: string,
  startTime: string,
): AcceptedRun & { ingested: Ingested } {
  const accepted = parseInput(input, defaultPlaces(places), startTime);
  checkPlaces(accepted, places);
  return { run: runId(name, startTime), ...accepted, ingested: { ...NOTHING_INGESTED, done: !accepted.ingest } };
}
