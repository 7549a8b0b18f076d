import { existsSync } from "node:fs";
import { ZerodiffError } from "../core/base/diagnostics.ts";
import { type IngestEvent, type IngestOutcome, ingest } from "../core/pipeline/ingest/index.ts";
import { type IngestRequest, parseIngestRequest, placesOf } from "../core/pipeline/ingest/request.ts";
import { SCHEMA } from "../core/pipeline/records.ts";
import { isS3, openStore } from "./open-store.ts";
import { originOf } from "./origins.ts";
import { stationsFrom } from "./station-list.ts";

export interface IngestFlags {
  source?: string[];
  stations?: string;
  dryRun?: boolean;
  json?: boolean;
}

async function requestOf({ source, stations, ...options }: IngestFlags): Promise<IngestRequest> {
  const request = parseIngestRequest({
    ...options,
    sources: source?.flatMap((list) => (list.includes("/") && existsSync(list) ? list : list.split(","))),
    stations: stations === undefined ? undefined : await stationsFrom(stations),
  });
  for (const place of placesOf(request).filter((place) => !isS3(place))) {
    if (originOf(place, "anything").file) throw new ZerodiffError("invalid-option", "it is no folder", { file: place });
  }
  return request;
}

function print(event: IngestEvent, dryRun?: boolean): void {
  if (event.type === "fetched") console.error(`${dryRun ? "to fetch" : "fetched"}: ${event.key} from ${event.source}`);
  else if (event.type !== "present") console.error(`${event.type}: ${event.message} [${event.code}]`);
}

function summaryOf({ fetched, bytes, present, missing, failed }: IngestOutcome, dryRun?: boolean): string {
  const first = dryRun ? `${fetched} to fetch` : `${fetched} fetched (${(bytes / 1e6).toFixed(1)} MB)`;
  return `${first}, ${present} already there, ${missing} missing, ${failed} failed`;
}

export async function runIngest({ dryRun, json, ...flags }: IngestFlags): Promise<void> {
  const context = {
    open: openStore,
    fetch,
    earthdataToken: process.env.EARTHDATA_TOKEN,
    earthdataOrigin: process.env.EARTHDATA_ORIGIN || undefined,
    onEvent: (event: IngestEvent) => print(event, dryRun),
    dryRun,
  };
  const outcome = await ingest(context, await requestOf(flags));
  console.log(json ? JSON.stringify({ schema: SCHEMA, ...outcome }, null, 2) : summaryOf(outcome, dryRun));
  if (outcome.failed > 0)
    throw new ZerodiffError("ingest-incomplete", `${outcome.failed} of the files and listings failed`);
}
