/** The state machine in MiniStack on 200 and on 2,000 small simulated station-days, and a rerun of each. Linux only. */
import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { describeExecution, startExecution } from "../../cli/cloud/executions.ts";
import { findStateMachine } from "../../cli/cloud/state-machine.ts";
import { readStatus } from "../../cli/cloud/status.ts";
import { parseDay } from "../../core/base/time.ts";
import { simulateArchive } from "../../core/simulation/index.ts";
import { createS3Store } from "../../lambdas/s3-store.ts";
import { deployTo } from "../emulator/deploy.ts";
import { isolatedEnvironment } from "../emulator/environment.ts";
import { startMiniStack } from "../emulator/ministack.ts";
import { measureScale, SIZE } from "./scale-case.ts";

const TICKS_PER_S = 100;

/** CPU seconds so far of the emulator and of the functions, which are its children, and each function's peak. */
function usageOf(pid: number) {
  const usage = { emulatorS: 0, functionsS: 0, peaksMb: {} as Record<string, number> };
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
    const name =
      /AWS_SDK_UA_APP_ID=zerodiff-(\w+)/.exec(readFileSync(`/proc/${child}/environ`, "utf8"))?.[1] ?? "other";
    usage.peaksMb[name] = Math.max(usage.peaksMb[name] ?? 0, Math.round(peakKb / 1024));
  }
  return usage;
}

const variables = {
  // No function is retired while it is idle, so that its peak can still be read.
  LAMBDA_WARM_TTL_SECONDS: "86400",
  // Node 24 lets its young generation grow for minutes, to a size that depends on the machine. That would hide a leak.
  NODE_OPTIONS: process.env.NODE_OPTIONS ?? "--max-semi-space-size=16",
};
const emulator = await startMiniStack({ variables });
try {
  process.env = isolatedEnvironment(emulator.endpoint);
  const stack = await deployTo(emulator.endpoint, { dayConcurrency: 1, stationConcurrency: 2 });
  const machine = await findStateMachine(stack.StateMachine);
  const archive = createS3Store(stack.Archive);
  for (const { path, bytes } of simulateArchive({ ...SIZE, from: parseDay(SIZE.from) })) {
    if (path.startsWith("archive/")) await archive.put(path.slice("archive/".length), bytes);
  }

  await measureScale(async (to) => {
    const before = usageOf(emulator.pid);
    const name = await startExecution(machine, { to, out: stack.Results + to });
    while ((await describeExecution(machine, name)).state === "running") await sleep(1000);
    const after = usageOf(emulator.pid);
    const { state, progress, reason, started, ended = started } = await readStatus(machine, name);
    if (state !== "succeeded" || progress?.solved !== Number(to.slice(5)) * SIZE.stations)
      throw new Error(`${name}: ${JSON.stringify({ progress, reason })}`);
    const [emulatorS, functionsS] = [after.emulatorS - before.emulatorS, after.functionsS - before.functionsS];
    console.error(`CPU: emulator ${emulatorS.toFixed(1)} s, functions ${functionsS.toFixed(1)} s. MB:`, after.peaksMb);
    const wallS = (ended.getTime() - started.getTime()) / 1000;
    return { wallS, cpuS: emulatorS + functionsS, peakMb: Math.max(...Object.values(after.peaksMb)) };
  });
} finally {
  await emulator.stop();
}
