import { spawnSync } from "node:child_process";
import { join } from "node:path";

const BIN = join(import.meta.dirname, "../../dist/zerodiff.js");
const REPORT_USAGE = `
  import { writeSync } from "node:fs";
  import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

export interface Cost {
  wallS: number;
  /** Of all threads. */
  cpuS: number;
  peakMb: number;
}

/** Runs the built command as a whole process. `prefix` is a command to run it under, such as `taskset`. */
export function measureCommand(args: string[], prefix: string[] = []): Cost {
  const hook = `data:text/javascript,${encodeURIComponent(REPORT_USAGE)}`;
  const [command, ...rest] = [...prefix, process.execPath, "--import", hook, BIN, ...args];
  const startMs = performance.now();
  const { status, output, error } = spawnSync(command, rest, {
    stdio: ["ignore", "ignore", "pipe", "pipe"],
    // With this variable, every Node process spends a tenth of a second on certificates before it starts.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  const wallS = (performance.now() - startMs) / 1000;
  if (status !== 0) throw new Error(`zerodiff ${args.join(" ")} failed: ${error ?? output[2]?.slice(-2000)}`);
  const usage: NodeJS.ResourceUsage = JSON.parse(output[3] ?? "");
  return { wallS, cpuS: (usage.userCPUTime + usage.systemCPUTime) / 1e6, peakMb: usage.maxRSS / 1024 };
}
