import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { Argument, program } from "commander";
import { deployTo } from "./deploy.ts";
import { awsVariables } from "./environment.ts";
import { startLocalStackOnHost } from "./localstack-host.ts";
import { startMiniStack } from "./ministack.ts";

const root = join(import.meta.dirname, "../..");
/** As in compose.yaml. */
const PORT = 4566;

interface Running {
  endpoint: string;
  stop(): Promise<void>;
}

function compose(...args: string[]): void {
  if (spawnSync("docker", ["compose", ...args], { cwd: root, stdio: "inherit" }).status === 0) return;
  throw new Error(`"docker compose ${args.join(" ")}" failed. Without Docker, use localstack-host.`);
}

async function startLocalStackInDocker(): Promise<Running> {
  compose("up", "--detach", "--wait");
  return { endpoint: `http://127.0.0.1:${PORT}`, stop: async () => compose("down") };
}

const EMULATORS: Record<string, (options: { port?: number }) => Promise<Running>> = {
  ministack: startMiniStack,
  localstack: startLocalStackInDocker,
  "localstack-host": startLocalStackOnHost,
};

async function runSuite(variables: Record<string, string>): Promise<void> {
  const env = { ...process.env, ZERODIFF_TEST_ENDPOINT: undefined, ...variables };
  const args = [join(root, "node_modules/vitest/vitest.mjs"), "run", "test/infra/end-to-end.test.ts"];
  const [status] = await once(spawn(process.execPath, args, { cwd: root, env, stdio: "inherit" }), "exit");
  process.exitCode = status ?? 1;
}

async function deployAndServe({ endpoint }: Running): Promise<void> {
  console.error(`Deploying to ${endpoint} ...`);
  const outputs = await deployTo(endpoint, { dayConcurrency: 1, stationConcurrency: 2 });
  const exports = Object.entries(awsVariables(endpoint)).map(([name, value]) => `export ${name}=${value}`);
  console.log(`In another shell:

unset AWS_PROFILE
${exports.join("\n")}
node dist/zerodiff.js ingest --source FOLDER --archive ${outputs.Archive} --from DATE --to DATE
node dist/zerodiff.js submit --wait

Ctrl-C stops the emulator, and all that is in it is lost.`);
  await new Promise(() => setInterval(() => {}, 60_000));
}

await program
  .description("Start an AWS emulator on loopback, and deploy the stack to it.")
  .addArgument(new Argument("[emulator]").choices(Object.keys(EMULATORS)).default("ministack"))
  .option("--test", "run the end-to-end suite against it, then stop it")
  .action(async (name: string, { test }: { test?: boolean }) => {
    // The suite starts these itself, with a proxy for faults between them and the functions.
    if (test && name !== "localstack") return runSuite({ ZERODIFF_TEST_EMULATOR: name });
    // Until there is an emulator to stop, leaving is enough: a process that is starting ends with this one.
    let interrupt: () => void = () => process.exit(1);
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => interrupt());
    const emulator = await EMULATORS[name]({ port: PORT });
    interrupt = () => emulator.stop().then(() => process.exit(test ? 1 : 0));
    try {
      await (test ? runSuite({ ZERODIFF_TEST_ENDPOINT: emulator.endpoint }) : deployAndServe(emulator));
    } finally {
      await emulator.stop();
    }
  })
  .parseAsync()
  .catch((error: Error) => program.error(`error: ${error.message}`));
