import { collectInto, type Diagnostic, ZerodiffError } from "../../base/diagnostics.ts";
import { describeFormat, type FileFormat, identify } from "../identify.ts";
import type { Source } from "../source.ts";
import { openHead, openSource, packingOf } from "../unpack.ts";
import { type Contents, csvLine, type Facts, type Inspector, NOT_READ } from "./contents.ts";
import { listObservations, summariseObservations } from "./observations.ts";
import * as satellites from "./satellite-products.ts";
import * as sites from "./site-products.ts";
import * as tables from "./tables.ts";

export interface Inspection extends Facts {
  schema: 1;
  file: string;
  format: FileFormat;
  /** For Compact RINEX, that of the RINEX inside. Empty for a format without versions. */
  version: string;
  description: string;
  compression?: string;
  warnings: Diagnostic[];
}

const INSPECTORS: Partial<Record<FileFormat, Inspector>> = {
  "rinex-meteorological": sites.meteorology,
  "rinex-navigation": satellites.navigation,
  "rinex-clock": satellites.clocks,
  antex: sites.antex,
  ionex: satellites.ionex,
  sp3: satellites.sp3,
  sinex: sites.sinex,
  "bias-sinex": satellites.biasSinex,
  "troposphere-sinex": sites.troposphere,
  orbex: satellites.orbex,
  "code-dcb": satellites.codeDcb,
  erp: satellites.erp,
  "iers-finals": satellites.finals,
  "site-log": sites.siteLog,
  ssc: sites.ssc,
  "post-seismic": sites.postSeismic,
  blq: sites.blq,
  vmf: tables.vmf,
  gpt3: tables.gpt3,
  orography: tables.orography,
  "gravity-field": tables.gravityField,
  "ocean-tide-field": tables.oceanTideField,
  spk: tables.spk,
  "iers-table": tables.iersTable,
  "atmospheric-tides": tables.atmosphericTides,
};

const isObservations = (format: FileFormat) => format === "rinex-observation" || format === "compact-rinex";

function contentsOf(format: FileFormat, { name, bytes, warn }: Source): Contents {
  const source = openSource(name, bytes, warn);
  return INSPECTORS[format]?.(source) ?? { facts: { note: NOT_READ } };
}

/** Reads a stored file through, and says what it is and what is wrong with it. Throws when it cannot be used. */
export function inspect(name: string, fileBytes: Uint8Array): Inspection {
  const warnings: Diagnostic[] = [];
  const stored = { name, bytes: fileBytes, warn: collectInto(warnings, name) };
  const { format, version } = identify(openHead(name, fileBytes));
  const facts = isObservations(format) ? summariseObservations(stored) : contentsOf(format, stored).facts;
  const [description, compression] = [describeFormat(format), packingOf(fileBytes)];
  return { schema: 1, file: name, format, version, description, compression, ...facts, warnings };
}

/** The records of a stored file as CSV, in pieces of whole lines. */
export function* listAsCsv(stored: Source): Generator<string> {
  const { format } = identify(openHead(stored.name, stored.bytes));
  if (isObservations(format)) return yield* listObservations(stored);
  const { columns, rows } = contentsOf(format, stored);
  if (!rows) {
    const cause = `it is ${describeFormat(format)}, which has no listing: leave out --csv`;
    throw new ZerodiffError("invalid-option", cause, { file: stored.name });
  }
  yield `${columns}\n`;
  for (const row of rows()) yield csvLine(row);
}
