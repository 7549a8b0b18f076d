import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Environment, isolatedEnvironment } from "./environment.ts";
import { node24 } from "./node24.ts";

const START_TIMEOUT_MS = 180_000;

export interface Emulator {
  endpoint: string;
  pid: number;
  /** The Node that runs the functions. */
  node: string;
  logPath: string;
  stop(): Promise<void>;
}

export interface EmulatorOptions {
  /** A free one when left out. */
  port?: number;
  variables?: Environment;
}

interface Launch {
  command: string[];
  healthPath: string;
  variables(place: { port: number; folder: string; node: string }): Environment | Promise<Environment>;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

const answers = (url: string): Promise<boolean> =>
  fetch(url, { signal: AbortSignal.timeout(5000) }).then(
    (response) => response.ok,
    () => false,
  );

/** Starts an emulator on loopback, with all its files in a temporary folder. It ends with this process at the latest. */
export async function startServer(launch: Launch, options: EmulatorOptions): Promise<Emulator> {
  const port = options.port ?? (await freePort());
  const endpoint = `http://127.0.0.1:${port}`;
  if (await answers(endpoint + launch.healthPath)) throw new Error(`An emulator is already running at ${endpoint}.`);
  const folder = mkdtempSync(join(tmpdir(), "zerodiff-emulator-"));
  const node = node24() ?? process.execPath;
  const env = {
    ...isolatedEnvironment(endpoint),
    PATH: `${dirname(node)}${delimiter}${process.env.PATH}`,
    TMPDIR: folder,
    // Functions run as plain processes, so a Docker engine on this machine is left alone.
    DOCKER_HOST: `unix://${join(folder, "no-docker.sock")}`,
    ...(await launch.variables({ port, folder, node })),
    ...options.variables,
  };
  const logPath = join(folder, "emulator.log");
  const log = openSync(logPath, "w");
  const [program, ...args] = launch.command;
  // In a process group of its own, so that its functions end with it.
  const child = spawn(program, args, { env, cwd: folder, detached: true, stdio: ["ignore", log, log] });
  closeSync(log);
  await once(child, "spawn");
  const pid = child.pid as number;
  const ended = once(child, "exit");

  function end(): void {
    process.off("exit", end);
    try {
      process.kill(-pid, "SIGKILL");
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
    }
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
  process.on("exit", end);

  for (
    const deadline = Date.now() + START_TIMEOUT_MS;
    !(await answers(endpoint + launch.healthPath));
    await sleep(200)
  ) {
    if (child.exitCode === null && Date.now() < deadline) continue;
    const output = readFileSync(logPath, "utf8").slice(-3000);
    end();
    throw new Error(`${launch.command.join(" ")} did not start:\n${output}`);
  }
  const stop = async () => {
    end();
    await ended;
  };
  return { endpoint, pid, node, logPath, stop };
}
