/**
 * Mutates sample files and gives them to every reader: `npm run fuzz -- [--seconds N] [--seed N] PATH...`.
 * A finding is an exception without a code, a run over the time limit, or a number that is not finite. Each is written
 * to .cache/fuzz/, where `zerodiff inspect` reproduces it.
 */
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { ZerodiffError } from "../core/base/diagnostics.ts";
import { identify } from "../core/formats/identify.ts";
import { inspect, listAsCsv } from "../core/formats/inspect/index.ts";
import { readObservations } from "../core/formats/observations/index.ts";
import { openSource, packingOf } from "../core/formats/unpack.ts";

const FINDINGS = ".cache/fuzz";
const SAMPLE_BYTES = 40_000;
const TIME_LIMIT_MS = 10_000;
const TOKENS = [
  "",
  " ",
  "\n",
  "0",
  "-",
  ".",
  "&",
  ">",
  "*",
  "-1",
  "60",
  "999",
  "99999999999999",
  "1e308",
  "1D+999",
  "NaN",
  "\0",
  "ÿ",
];
const ignore = () => {};

interface Sample {
  name: string;
  /** The start and the end of the content, as Latin-1. */
  text: string;
  /** The start of the file, if it is packed. */
  packed?: string;
}

function loadSamples(paths: string[]): Map<string, Sample[]> {
  const within = (path: string) =>
    readdirSync(path, { recursive: true, encoding: "utf8" }).map((name) => join(path, name));
  const files = paths
    .flatMap((path) => (statSync(path).isFile() ? path : within(path)))
    .filter((path) => statSync(path).isFile());
  const samples = new Map<string, Sample[]>();
  for (const path of files.sort()) {
    const stored = readFileSync(path);
    try {
      const source = openSource(path, stored, ignore);
      const { format } = identify(source);
      const whole = Buffer.from(source.bytes).toString("latin1");
      const tailFrom = whole.indexOf("\n", whole.length - SAMPLE_BYTES / 8);
      const text =
        whole.length <= SAMPLE_BYTES
          ? whole
          : whole.slice(0, whole.lastIndexOf("\n", SAMPLE_BYTES)) + whole.slice(tailFrom);
      const packed = packingOf(stored) && stored.toString("latin1", 0, SAMPLE_BYTES / 2);
      samples.set(format, [...(samples.get(format) ?? []), { name: basename(path), text, packed }]);
    } catch (error) {
      if (!(error instanceof ZerodiffError)) throw error;
      console.warn(`Not a sample: ${error.message}`);
    }
  }
  return samples;
}

/** Each takes the text, a place in it, the bounds of that line, and a token. */
const EDITS: ((text: string, at: number, from: number, to: number, token: string) => string)[] = [
  (text, at) => text.slice(0, at),
  (text, at, _, __, token) => text.slice(0, at) + token + text.slice(at + token.length),
  (text, at, _, __, token) => text.slice(0, at) + token + text.slice(at + 1),
  (text, at, _, __, token) =>
    text.slice(0, at) + text.slice(at).replace(/[-\d.]+/, (number) => token.padStart(number.length)),
  (text, at, _, __, token) =>
    text.slice(0, at) +
    text.slice(at).replace(/[-\d.]+/, (number) => token.padStart(number.length).slice(-number.length)),
  (text, at, _, to) => text.slice(0, at) + text.slice(to - 1),
  (text, _, from, to) => text.slice(0, from) + text.slice(to),
  (text, _, from, to) => text.slice(0, to) + text.slice(from),
  (text, _, from, to) => text.slice(0, from) + text.slice(to) + text.slice(from, to),
  (text, at) => text.slice(0, at) + text.slice(at + 2000),
];

const mutation = fc.record({
  sample: fc.nat(),
  packing: fc.nat(9),
  edits: fc.array(fc.tuple(fc.constantFrom(...EDITS), fc.nat(), fc.boolean(), fc.constantFrom(...TOKENS)), {
    minLength: 1,
    maxLength: 5,
  }),
});

function mutate(
  sample: Sample,
  { packing, edits }: typeof mutation extends fc.Arbitrary<infer Value> ? Value : never,
): Buffer {
  let text = (packing === 0 && sample.packed) || sample.text;
  for (const [edit, place, isNearStart, token] of edits) {
    // Headers are short, and hold the counts that a reader trusts.
    const at = place % (Math.min(text.length, isNearStart ? 3000 : text.length) + 1);
    text = edit(text, at, text.lastIndexOf("\n", at) + 1, text.indexOf("\n", at + 1) + 1 || text.length, token);
  }
  const bytes = Buffer.from(text, "latin1");
  return packing === 1 ? gzipSync(bytes, { level: 1 }) : bytes;
}

function exercise(bytes: Uint8Array): void {
  const inspection = inspect("sample", bytes);
  JSON.stringify(inspection, (key, value) => {
    if (typeof value === "number" && !Number.isFinite(value)) throw new Error(`${key} is ${value}`);
    return value;
  });
  if (inspection.format === "rinex-observation" || inspection.format === "compact-rinex") {
    const { offsetS } = readObservations("sample", bytes, ignore, { intervalS: 30 });
    if (!offsetS.every((tagS, at) => at === 0 || tagS > offsetS[at - 1])) throw new Error("the tags do not ascend");
  }
  for (const lines of listAsCsv({ name: "sample", bytes, warn: ignore })) {
    if (/Infinity|undefined/.test(lines)) throw new Error("the listing holds a number that is not finite");
  }
}

const { values, positionals } = parseArgs({
  options: { seconds: { type: "string", default: "120" }, seed: { type: "string", default: "1" } },
  allowPositionals: true,
});
const samples = loadSamples(positionals);
if (samples.size === 0) {
  console.error("Give files or folders of samples, such as an archive from `zerodiff simulate`.");
  process.exit(2);
}
const counts = { read: 0, refused: 0, failed: 0 };
const findings = new Set<string>();
const endMs = Date.now() + 1000 * Number(values.seconds);
for (let round = 0; Date.now() < endMs; round++) {
  const mutations = fc.sample(mutation, {
    seed: Number(values.seed) * 1e6 + round,
    numRuns: samples.size,
    unbiased: true,
  });
  for (const [rank, [format, group]] of [...samples].entries()) {
    const sample = group[mutations[rank].sample % group.length];
    const bytes = mutate(sample, mutations[rank]);
    try {
      runInNewContext("action()", { action: () => exercise(bytes) }, { timeout: TIME_LIMIT_MS });
      counts.read++;
    } catch (error) {
      counts[error instanceof ZerodiffError ? (error.code === "invalid-option" ? "read" : "refused") : "failed"]++;
      const finding = `${format}: ${(error as Error).stack?.split("\n", 2).join("")}`;
      if (error instanceof ZerodiffError || findings.has(finding)) continue;
      findings.add(finding);
      const path = join(FINDINGS, `${values.seed}-${round}-${sample.name}`);
      mkdirSync(FINDINGS, { recursive: true });
      writeFileSync(path, bytes);
      console.log(`${path}\n  ${finding}`);
    }
  }
}
console.log(
  `${samples.size} formats: ${counts.read} mutants read, ${counts.refused} refused by name, ${counts.failed} failed`,
);
process.exitCode = counts.failed > 0 ? 1 : 0;
