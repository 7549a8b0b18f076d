import { type Diagnostic, diagnostic, ZerodiffError } from "../../base/diagnostics.ts";
import { type Day, dayOf } from "../../base/time.ts";
import { orbitTableKind } from "../../orbits/table-names.ts";
import type { Job, Listing, Origin } from "../run-record.ts";
import type { StoreEntry } from "../store.ts";
import type { StageContext } from "../tasks.ts";
import { type ArchiveFile, fetchFile, type Identity, nameOf } from "./file.ts";
import { looksLikeData, recognise } from "./names.ts";
import { OWN_CENTRE } from "./series.ts";
import { stationFilter } from "./stations.ts";

/** A step ends after this many keys: 250 requests to S3, about a minute. */
const KEYS_PER_STEP = 250_000;
/** Reading a file to learn what it is takes as long as listing this many keys. */
const KEYS_PER_READ = 2000;
const MAX_WARNINGS = 50;
/** One absurd date in a name or a record must not make a run of centuries. */
const MAX_DAYS_PER_FILE = 368;

const HIDDEN = /(^|\/)(\.|__MACOSX\/)/;
const RESULT = /(^|\/)(\d{4}\/\d{3}\/network|series\/monthly)\/ZDF[^/]*$/;
const STATION_PRODUCT = /(^|\/)ZDF\w{7}_\d{11}_\w{3}_\w{3}_\w{4,}_\w{3}\.\w{3}\.gz$/;

export const emptyListing = (): Listing => ({
  origin: 0,
  after: "",
  done: false,
  files: 0,
  parts: [],
  stationCounts: {},
  longNames: {},
  found: [],
  orbitTables: [],
  refused: [],
  warnings: [],
});

/** The days that a file touches, within the job's range widened by `margin`. */
export function daysTouched([fromS, untilS]: [number, number], job: Job, margin = 0): Day[] {
  const first = Math.max(dayOf(fromS) - margin, job.from ?? 0);
  const last = Math.min(dayOf(untilS - 0.5) + margin, job.to ?? Number.POSITIVE_INFINITY);
  return Array.from(
    { length: Math.max(0, Math.min(last - first + 1, MAX_DAYS_PER_FILE)) },
    (_, index) => first + index,
  );
}

/** Lists from just before a named file, because a store lists by folder only. */
export async function findEntry(context: StageContext, location: string, file: string): Promise<StoreEntry> {
  for await (const entry of (await context.open(location)).list("", file.slice(0, -1))) {
    if (entry.key === file) return entry;
    if (entry.key > file) break;
  }
  throw new ZerodiffError("path-not-found", "there is no such file", { file: `${location}/${file}` });
}

async function* entriesOf(context: StageContext, { location, file }: Origin, after: string) {
  if (file === undefined) yield* (await context.open(location)).list("", after);
  else if (after === "") yield await findEntry(context, location, file);
}

/** Results that lie inside an archive are no input of it, unless the user asks for our own products. */
function isPassedOver(key: string, origin: Origin, job: Job): boolean {
  if (origin.file !== undefined) return false;
  if (HIDDEN.test(key) || STATION_PRODUCT.test(key)) return true;
  const wantsOwn = origin.holds === "products" || job.settings.centres.includes(OWN_CENTRE);
  return RESULT.test(key) && (!wantsOwn || origin.location === job.out);
}

async function identifyByContent(context: StageContext, file: ArchiveFile): Promise<Identity | Diagnostic> {
  const { describeContent } = await import("./content.ts");
  try {
    return describeContent(nameOf(file), await fetchFile(context, file));
  } catch (error) {
    if (error instanceof ZerodiffError) return error.toDiagnostic();
    throw error;
  }
}

/** Takes the listing one step further, and returns the files of that step which the job may need. */
export async function listStep(context: StageContext, job: Job, listing: Listing, budget = KEYS_PER_STEP) {
  const files: ArchiveFile[] = [];
  let spent = 0;
  for (; listing.origin < job.origins.length; listing.origin++, listing.after = "") {
    const origin = job.origins[listing.origin];
    const mustBeObservations = origin.file !== undefined && origin.holds === "observations";
    for await (const entry of entriesOf(context, origin, listing.after)) {
      if (spent++ >= budget) return count(files, job, listing);
      listing.after = entry.key;
      listing.files++;
      if (isPassedOver(entry.key, origin, job)) continue;
      const place = { ...entry, location: origin.location };
      let identity: Identity | Diagnostic | undefined = recognise(entry.key);
      if (mustBeObservations && identity?.kind !== "observations") identity = undefined;
      if (!identity && (origin.file !== undefined || looksLikeData(entry.key))) {
        spent += KEYS_PER_READ;
        identity = await identifyByContent(context, { ...place, kind: "observations" });
      }
      if (!identity) continue;
      if (mustBeObservations && "kind" in identity && identity.kind !== "observations") {
        identity = diagnostic("wrong-format", `it holds ${identity.kind}, not observations`, entry.key);
      }
      if ("code" in identity) {
        if (mustBeObservations) listing.refused.push(identity);
        else if (listing.warnings.length < MAX_WARNINGS) listing.warnings.push(identity);
      } else if (
        origin.holds === "anything" ||
        (origin.holds === "observations") === (identity.kind === "observations")
      ) {
        files.push({ ...identity, ...place });
      }
    }
  }
  listing.done = true;
  return count(files, job, listing);
}

function count(files: ArchiveFile[], job: Job, listing: Listing): ArchiveFile[] {
  const stationDays = new Set<string>();
  const found = new Set(listing.found);
  const isWanted = stationFilter(job.stations);
  for (const { kind, key, station = "", spanS } of files) {
    if (kind === "orbit-table") listing.orbitTables.push(orbitTableKind(key) ?? "");
    if (kind !== "observations" || !spanS) continue;
    const code = station.slice(0, 4);
    // Whatever the range of this run, so that a station's name does not depend on it.
    if (station.length > 4 && !listing.longNames[code]?.includes(station)) {
      listing.longNames[code] = [...(listing.longNames[code] ?? []), station];
    }
    if (!isWanted(station)) continue;
    for (const day of daysTouched(spanS, job)) {
      found.add(station);
      if (stationDays.has(`${day}${code}`)) continue;
      stationDays.add(`${day}${code}`);
      listing.stationCounts[day] = (listing.stationCounts[day] ?? 0) + 1;
    }
  }
  listing.found = [...found];
  return files;
}
