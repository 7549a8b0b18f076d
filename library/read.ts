import { readBytes } from "../cli/input-file.ts";
import { collectInto, type Diagnostic } from "../core/base/diagnostics.ts";
import { type BiasFile, readBiasSinex } from "../core/formats/bias-sinex.ts";
import { readObservations as readRinex } from "../core/formats/observations/read.ts";
import type { ObservationFile, ReadObservationOptions } from "../core/formats/observations/types.ts";
import { type ClockFile, readClocks as readRinexClocks } from "../core/formats/rinex-clock.ts";
import type { Source } from "../core/formats/source.ts";
import { readSp3, type Sp3 } from "../core/formats/sp3.ts";
import { openSource } from "../core/formats/unpack.ts";

/** A path, or a file's bytes with a name for messages. Plain, or packed as `.gz`, `.Z` or `.zip`. */
export type InputFile = string | { name: string; bytes: Uint8Array };

/** The content, and what was wrong with the file short of making it useless. */
type Read<Content> = Promise<Content & { warnings: Diagnostic[] }>;

async function readStored<Content>(file: InputFile, read: (stored: Source) => Content): Read<Content> {
  const { name, bytes } = typeof file === "string" ? { name: file, bytes: await readBytes(file) } : file;
  const warnings: Diagnostic[] = [];
  return { ...read({ name, bytes, warn: collectInto(warnings, name) }), warnings };
}

const readProduct = <Content>(file: InputFile, read: (source: Source) => Content) =>
  readStored(file, ({ name, bytes, warn }) => read(openSource(name, bytes, warn)));

/** RINEX 2 to 4, or Compact RINEX. */
export const readObservations = (
  file: InputFile,
  options?: Omit<ReadObservationOptions, "day">,
): Read<ObservationFile> => readStored(file, ({ name, bytes, warn }) => readRinex(name, bytes, warn, options));

/** SP3 a to d. */
export const readOrbits = (file: InputFile): Read<Omit<Sp3, "comments">> => readProduct(file, readSp3);

/** RINEX clock 2 and 3. */
export const readClocks = (file: InputFile): Read<Omit<ClockFile, "reference" | "frame" | "comments">> =>
  readProduct(file, readRinexClocks);

/** Bias-SINEX. */
export const readBiases = (file: InputFile): Read<Omit<BiasFile, "samplingS">> => readProduct(file, readBiasSinex);
