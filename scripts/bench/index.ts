/**
 * `npm run bench [-- CASE...]`: whole processes in turn, several times, with their medians and ratios. It needs an idle
 * Linux machine with two cores, the real data, and `rnx2rtkp`. The cases are the keys of `CASES`; the default is all.
 */
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { median } from "../../core/base/statistics.ts";
import { dataPath } from "../real-data.ts";
import { type Cost, measureCommand } from "./command.ts";
import { preparePeer } from "./peer.ts";

const REPEATS = 9;
/** The stations that warm a worker up, and those that are then timed. */
const WARM_UP = 3;
const FURTHER = 6;

const scratch = mkdtempSync(join(tmpdir(), "zerodiff-bench-"));

function folder(name: string): string {
  mkdirSync(join(scratch, name));
  return join(scratch, name);
}

function solve(args: string[], prefix?: string[]): Cost {
  const out = join(scratch, "out");
  rmSync(out, { recursive: true, force: true });
  return measureCommand([...args, "--out", join(out, "results")], prefix);
}

/** Takes all measurements in turn, so that a slow spell of the machine meets them alike. */
function medians<Name extends string>(measure: () => Record<Name, number>, repeats = REPEATS): Record<Name, number> {
  const rounds = Array.from({ length: repeats }, measure);
  const names = Object.keys(rounds[0]) as Name[];
  const entries = names.map((name) => [name, median(rounds.map((round) => round[name]))]);
  return Object.fromEntries(entries);
}

function report(what: string, value: number, bound: { least: number } | { most: number }): void {
  const met = "least" in bound ? value >= bound.least : value <= bound.most;
  const goal = "least" in bound ? `at least ${bound.least}` : `at most ${bound.most}`;
  console.log(`${what}: ${value.toPrecision(3)} (${goal}${met ? "" : ": MISSED"})`);
  if (!met) process.exitCode = 1;
}

const seconds = (value: number) => `${value.toFixed(2)} s`;

function station(): void {
  const archive = dataPath("esbc-2020-177/archive");
  const peer = preparePeer(archive, folder("peer"));
  const [name] = readdirSync(join(archive, "obs"));
  const copies = Array.from({ length: WARM_UP + FURTHER }, (_, copy) => join(scratch, `ESB${copy}${name.slice(4)}`));
  for (const copy of copies) copyFileSync(join(archive, "obs", name), copy);
  const ppp = (files: string[], ...flags: string[]) =>
    solve(["ppp", ...files, "--products", join(archive, "products"), ...flags]);
  const { peerS, staticS, peakMb, kinematicS, warmS } = medians(() => {
    const { cpuS, peakMb } = ppp([join(archive, "obs", name)]);
    return {
      staticS: cpuS,
      peakMb,
      peerS: peer(),
      kinematicS: ppp([join(archive, "obs", name)], "--kinematic").cpuS,
      warmS: (ppp(copies, "--jobs", "1").cpuS - ppp(copies.slice(0, WARM_UP), "--jobs", "1").cpuS) / FURTHER,
    };
  });
  report(`ESBC, rnx2rtkp ${seconds(peerS)} over static ${seconds(staticS)}`, peerS / staticS, { least: 6 });
  report("ESBC, static, MB", peakMb, { most: 400 });
  report(`ESBC, kinematic ${seconds(kinematicS)} over static`, kinematicS / staticS, { most: 1.5 });
  report(`ESBC, rnx2rtkp over a further station ${seconds(warmS)}`, peerS / warmS, { least: 10 });
}

/** Two simulated archives, the second ten times the first. */
function tenfold(what: string, command: (archive: string) => string[], ...options: [string, string]): void {
  const [small, large] = options.map((flags, index) => {
    const out = folder(`${what}-${index}`);
    measureCommand(["simulate", "--out", out, "--systems", "GRE", ...flags.split(" ")]);
    return [...command(join(out, "archive")), "--jobs", "1"];
  });
  const { smallS, largeS } = medians(() => ({ smallS: solve(small).cpuS, largeS: solve(large).cpuS }), 3);
  report(`Ten times the ${what}, simulated, ${seconds(largeS)} over ${seconds(smallS)}`, largeS / smallS, { most: 12 });
}

/** Runs a command on each core at once. Its last argument, the output folder, gets an ending on the second. */
const ON_BOTH_CORES = ["bash", "-c", 'taskset -c 1 "$@"-2 & taskset -c 0 "$@" && wait $!', "bash"];

function coreRatio(what: string, archive: string): [string, number] {
  const run = ["run", "--archive", archive, "--jobs"];
  // Pinned, since on one thread Node would still compile and collect garbage on a second core.
  const measure = () => ({
    oneS: solve([...run, "1"], ["taskset", "-c", "0"]).wallS,
    twoS: solve([...run, "2"], ["taskset", "-c", "0,1"]).wallS,
    apartS: solve([...run, "1"], ON_BOTH_CORES).wallS,
  });
  const { oneS, twoS, apartS } = medians(measure, 3);
  console.log(`${what}, what the machine gives two separate runs: ${((2 * oneS) / apartS).toPrecision(3)}`);
  return [`${what}, wall time on one core ${seconds(oneS)} over two ${seconds(twoS)}`, oneS / twoS];
}

function cores(): void {
  const out = folder("days");
  measureCommand(["simulate", "--out", out, ..."--systems GRE --stations 8 --days 6 --interval 30".split(" ")]);
  report(...coreRatio("Six simulated days of eight stations", join(out, "archive")), { least: 1.7 });
  report(...coreRatio("The one day of mgex-2016-005", dataPath("mgex-2016-005/archive")), { least: 1.7 });
}

function kernel(): void {
  const args = [...process.execArgv, join(import.meta.dirname, "kernel.ts")];
  if (spawnSync(process.execPath, args, { stdio: "inherit" }).status !== 0) process.exitCode = 1;
}

function everyEpoch(archive: string): string[] {
  return ["ppp", join(archive, "obs"), "--products", join(archive, "products"), "--interval", "3"];
}

const CASES: Record<string, () => void> = {
  station,
  epochs: () => tenfold("epochs", everyEpoch, "--stations 1 --interval 30", "--stations 1 --interval 3"),
  stations: () => tenfold("stations", (archive) => ["run", "--archive", archive], "--stations 10", "--stations 100"),
  kernel,
  cores,
};

try {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES);
  const unknown = names.find((name) => !Object.hasOwn(CASES, name));
  if (unknown) throw new Error(`There is no case "${unknown}". Choose among ${Object.keys(CASES).join(", ")}.`);
  console.log(
    `${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}. Times are CPU times unless stated.`,
  );
  for (const name of new Set(names)) CASES[name]();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
