import { spawnSync } from "node:child_process";
import { BIN } from "../validation/harness.ts";

const REPORT_PEAK = `
  const { isMainThread } = process.getBuiltinModule("worker_threads");
  if (isMainThread) process.on("exit", () => process.getBuiltinModule("fs").writeSync(3, String(process.resourceUsage().maxRSS)));`;

export interface Cost {
  wallS: number;
  /** Of all threads. */
  cpuS: number;
  peakMb: number;
}

/** Runs a whole process, and counts its CPU time up to its very end. `reported` is what it wrote to descriptor 3. */
export function measureProcess(command: string[]): Omit<Cost, "peakMb"> & { reported: string } {
  const timed = 'TIMEFORMAT="%R %U %S"; { time "$@" 2>&5; } 5>&2 2>&4';
  const { status, output, error } = spawnSync("bash", ["-c", timed, "bash", ...command], {
    stdio: ["ignore", "ignore", "pipe", "pipe", "pipe"],
    // With the first variable, every Node process spends a tenth of a second on certificates before it starts.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, LC_ALL: "C" },
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(`${command.join(" ")} failed: ${error ?? output[2]?.slice(-2000)}`);
  const [wallS, userS, systemS] = (output[4] ?? "").split(" ").map(Number);
  return { wallS, cpuS: userS + systemS, reported: output[3] ?? "" };
}

/** Runs the built command. `prefix` is a command to run it under, such as `taskset`. */
export function measureCommand(args: string[], prefix: string[] = []): Cost {
  const hook = `data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`;
  const { reported, ...times } = measureProcess([...prefix, process.execPath, "--import", hook, BIN, ...args]);
  return { ...times, peakMb: Number(reported) / 1024 };
}
