import { createHash } from "node:crypto";
import { CATALOGUE } from "../../base/catalogue/index.ts";
import { type Warn, ZerodiffError } from "../../base/diagnostics.ts";
import { describeFormat, type FileFormat, identify } from "../../formats/identify.ts";
import { readOrography } from "../../formats/tables/vmf.ts";
import { openHead, openSource, unpackChunks } from "../../formats/unpack.ts";
import type { Kind } from "../archive/file.ts";
import type { Listed } from "./listings.ts";

const FORMATS: Record<Kind, FileFormat[]> = {
  observations: ["rinex-observation", "compact-rinex"],
  navigation: ["rinex-navigation"],
  orbits: ["sp3"],
  clocks: ["rinex-clock"],
  rotation: ["erp"],
  biases: ["bias-sinex"],
  "code-biases": ["code-dcb"],
  ionex: ["ionex"],
  attitude: ["orbex"],
  antex: ["antex"],
  "ocean-loading": ["blq"],
  sinex: ["sinex"],
  "site-log": ["site-log"],
  "post-seismic": ["post-seismic", "sinex"],
  finals: ["iers-finals"],
  gpt3: ["gpt3"],
  vmf: ["vmf"],
  orography: ["orography"],
  "atmospheric-tides": ["atmospheric-tides"],
  "orbit-table": ["iers-table", "gravity-field", "ocean-tide-field", "spk"],
};

const damaged = (cause: string, file: string) => new ZerodiffError("download-damaged", cause, { file });

export function verifyBytes(
  file: string,
  bytes: Uint8Array,
  { size, checksum }: Pick<Listed, "size" | "checksum">,
): void {
  if (size !== undefined && size !== bytes.length) {
    throw damaged(`it has ${bytes.length} bytes, and is listed with ${size}`, file);
  }
  if (checksum && createHash(checksum.algorithm).update(bytes).digest("hex") !== checksum.hex) {
    throw damaged(`it fails its published ${checksum.algorithm.toUpperCase()} checksum`, file);
  }
}

function checkContent(name: string, bytes: Uint8Array, kind: Kind): string | undefined {
  let fault: string | undefined;
  const warn: Warn = (code, cause) => {
    if (code === "truncated-file") fault ??= cause;
  };
  // The orography of VMF3 is a bare column of numbers, which only its reader can tell.
  if (kind === "orography") readOrography(openSource(name, bytes, warn));
  else {
    const { format } = identify(openHead(name, bytes));
    if (!FORMATS[kind].includes(format))
      return `it is ${describeFormat(format)}, not ${describeFormat(FORMATS[kind][0])}`;
    for (const _ of unpackChunks({ name, bytes, warn }));
  }
  return fault;
}

/** The file must unpack to its end, and be of its kind. Faults in its records are for the run to weigh. */
export function verifyContent(file: string, bytes: Uint8Array, kind: Kind): void {
  let fault: string | undefined;
  try {
    fault = checkContent(file, bytes, kind);
  } catch (error) {
    if (!(error instanceof ZerodiffError)) throw error;
    fault = error.message.replace(`${file}: `, "").replace(` ${CATALOGUE[error.code].remedy}`, "");
  }
  if (fault) throw damaged(fault, file);
}
