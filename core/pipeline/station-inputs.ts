import { mapLimited } from "../base/collections.ts";
import { type Diagnostic, ZerodiffError } from "../base/diagnostics.ts";
import type { Day } from "../base/time.ts";
import { readObservationHeader } from "../formats/observations/index.ts";
import { readSiteLog } from "../formats/site-log.ts";
import type { DayProducts } from "../station/day.ts";
import { fetchFile, type Input, nameOf } from "./archive/file.ts";
import type { Choice } from "./archive/stations.ts";
import type { DayWork, StationJob } from "./day-work.ts";
import { ProductReader } from "./products/reader.ts";
import { sha256 } from "./records.ts";
import type { NamedBytes } from "./store.ts";
import type { StageContext } from "./tasks.ts";

/** What a station is solved from, beside the day's products. */
export interface StationInputs extends Pick<DayProducts, "equipment" | "glonassChannels"> {
  /** The parts of one choice that are observation files. */
  files: NamedBytes[];
  /** Why the others are not. */
  faults: Diagnostic[];
  inputs: Input[];
  warnings: Diagnostic[];
}

export async function readStationInputs(
  context: StageContext,
  day: Day,
  work: DayWork,
  job: StationJob,
  choice: Choice,
): Promise<StationInputs> {
  const parts = await mapLimited(choice, async (file) => {
    const name = nameOf(file);
    let bytes: Uint8Array = new Uint8Array();
    try {
      bytes = await fetchFile(context, file);
      return { name, bytes, header: readObservationHeader(name, bytes, () => {}) };
    } catch (error) {
      if (error instanceof ZerodiffError) return { name, bytes, fault: error.toDiagnostic() };
      throw error;
    }
  });
  const readable = parts.filter(({ header }) => header);
  const reader = new ProductReader(context, [], day);
  const log = await reader.first(job.siteLog ? [job.siteLog] : [], readSiteLog);

  const glonassChannels = {};
  if (
    work.navigation.length > 0 &&
    readable.some(({ header }) => Object.keys(header?.glonassChannels ?? {}).length === 0)
  ) {
    const { readNavigation } = await import("../formats/navigation.ts");
    // Taken as undated, so that a worker parses each once for all of the day's stations.
    const files = work.navigation.map((file) => ({ ...file, spanS: undefined }));
    const channels = await reader.all(files, (source) => readNavigation(source).glonassChannels);
    Object.assign(glonassChannels, ...channels.reverse());
  }
  return {
    files: readable.map(({ name, bytes }) => ({ name, bytes })),
    faults: parts.flatMap(({ fault }) => fault ?? []),
    equipment: log?.value ?? [],
    glonassChannels,
    inputs: [...parts.map(({ name, bytes }) => ({ name, sha256: sha256(bytes) })), ...reader.inputs],
    warnings: reader.warnings,
  };
}
