/**
 * `zerodiff run` on one core and on two: `npx tsx scripts/bench/cores.ts [ARCHIVE]`, on an idle Linux machine. The
 * runs are pinned, since on one thread Node would still compile and collect garbage on a second core. Build first.
 */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { median } from "../../core/base/statistics.ts";
import { dataPath } from "../real-data.ts";
import { measureCommand } from "./command.ts";

const REPEATS = 3;
const WANTED_RATIO = 1.7;

const archive = process.argv[2] ?? dataPath("mgex-2016-005/archive");

function wallS(cores: string, jobs: string): number {
  const out = mkdtempSync(join(tmpdir(), "zerodiff-cores-"));
  try {
    return measureCommand(["run", "--archive", archive, "--out", out, "--jobs", jobs], ["taskset", "-c", cores]).wallS;
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}

const pairs = Array.from({ length: REPEATS }, () => [wallS("0", "1"), wallS("0,1", "2")]);
const [oneS, twoS] = [0, 1].map((column) => median(pairs.map((pair) => pair[column])));
console.log(`One core ${oneS.toFixed(1)} s, two cores ${twoS.toFixed(1)} s: ${(oneS / twoS).toFixed(2)} times`);
if (oneS / twoS < WANTED_RATIO) process.exitCode = 1;
