/** The state machine in MiniStack on 200 and on 2,000 small simulated station-days, and a rerun of each. Linux only. */
import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { describeExecution, startExecution } from "../../cli/cloud/executions.ts";
import { findStateMachine } from "../../cli/cloud/state-machine.ts";
import { readStatus } from "../../cli/cloud/status.ts";
import { dayFromYearDay } from "../../core/base/time.ts";
import { simulateArchive } from "../../core/simulation/index.ts";
import { createS3Store } from "../../lambdas/s3-store.ts";
import { deployTo } from "../emulator/deploy.ts";
import { isolatedEnvironment } from "../emulator/environment.ts";
import { startMiniStack } from "../emulator/ministack.ts";

const STATIONS = 20;
const FLAT_RATIO = 1.25;
const RERUN_SHARE = 0.05;
const TICKS_PER_S = 100;

/** CPU seconds so far of the emulator and of the functions, which are its children, and the largest function's peak. */
function usageOf(pid: number) {
  const usage = { emulatorS: 0, functionsS: 0, peakMb: 0 };
  const ticks = (id: string | number) =>
    readFileSync(`/proc/${id}/stat`, "utf8").split(") ")[1].split(" ").slice(11, 15).map(Number);
  const [user, system, endedUser, endedSystem] = ticks(pid);
  usage.emulatorS = (user + system) / TICKS_PER_S;
  usage.functionsS = (endedUser + endedSystem) / TICKS_PER_S;
  const children = readdirSync(`/proc/${pid}/task`).flatMap((thread) => {
    try {
      return readFileSync(`/proc/${pid}/task/${thread}/children`, "utf8").match(/\d+/g) ?? [];
    } catch {
      return []; // The thread has ended, and its children have passed to the first one.
    }
  });
  for (const child of new Set(children)) {
    const [user, system] = ticks(child);
    usage.functionsS += (user + system) / TICKS_PER_S;
    const peakKb = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child}/status`, "utf8"))?.[1] ?? 0);
    usage.peakMb = Math.max(usage.peakMb, peakKb / 1024);
  }
  return usage;
}

// No function is retired while it is idle, so that its peak can still be read.
const emulator = await startMiniStack({ variables: { LAMBDA_WARM_TTL_SECONDS: "86400" } });
try {
  process.env = isolatedEnvironment(emulator.endpoint);
  const stack = await deployTo(emulator.endpoint, { dayConcurrency: 1, stationConcurrency: 2 });
  const machine = await findStateMachine(stack.StateMachine);
  const archive = createS3Store(stack.Archive);
  const size = { stations: STATIONS, from: dayFromYearDay(2024, 1), days: 100 };
  for (const { path, bytes } of simulateArchive({ ...size, systems: "G", signals: "dual", hours: 4 })) {
    if (path.startsWith("archive/")) await archive.put(path.slice("archive/".length), bytes);
  }

  async function measure(days: number) {
    const to = `2024-${String(days).padStart(3, "0")}`;
    const [before, startMs] = [usageOf(emulator.pid), performance.now()];
    const name = await startExecution(machine, { to, out: stack.Results + to });
    while ((await describeExecution(machine, name)).state === "running") await sleep(200);
    const [after, wallS] = [usageOf(emulator.pid), (performance.now() - startMs) / 1000];
    const { state, progress, reason } = await readStatus(machine, name);
    if (state !== "succeeded" || progress?.solved !== days * STATIONS)
      throw new Error(`${name}: ${JSON.stringify({ progress, reason })}`);
    return {
      wallS,
      emulatorS: after.emulatorS - before.emulatorS,
      functionsS: after.functionsS - before.functionsS,
      peakMb: after.peakMb,
    };
  }

  const heads = [
    "Station-days",
    "Wall, ms each",
    "Functions' CPU, ms each",
    "Emulator's CPU, ms each",
    "Largest function, MB",
  ];
  console.log(`| ${[...heads, "Rerun, share of wall", "Rerun, share of CPU"].join(" | ")} |\n${"|---".repeat(7)}|`);
  const rows = [];
  for (const days of [10, 100]) {
    const [first, again, count] = [await measure(days), await measure(days), days * STATIONS];
    const each = [first.wallS, first.functionsS, first.emulatorS].map((seconds) =>
      ((seconds * 1000) / count).toFixed(0),
    );
    const rerun = (again.functionsS + again.emulatorS) / (first.functionsS + first.emulatorS);
    const shares = [again.wallS / first.wallS, rerun].map((share) => `${(share * 100).toFixed(1)}%`);
    console.log(`| ${[count, ...each, first.peakMb.toFixed(0), ...shares].join(" | ")} |`);
    rows.push({ cpuS: (first.functionsS + first.emulatorS) / count, peakMb: first.peakMb, rerun });
  }
  const [small, large] = rows;
  const misses = [
    large.cpuS > FLAT_RATIO * small.cpuS && "the time per station-day grows",
    large.peakMb > FLAT_RATIO * small.peakMb && "the memory grows",
    large.rerun > RERUN_SHARE && "the rerun is slow",
  ].filter(Boolean);
  if (misses.length > 0) throw new Error(`Missed: ${misses.join("; ")}`);
} finally {
  await emulator.stop();
}
