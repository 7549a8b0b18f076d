import { execFile } from "node:child_process";
import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { CreateBucketCommand, S3Client } from "@aws-sdk/client-s3";
import * as sfn from "@aws-sdk/client-sfn";
import { expect } from "vitest";
import { createFolderStore } from "../../../cli/folder-store.ts";
import { mapLimited } from "../../../core/base/collections.ts";
import { listAll, sha256 } from "../../../core/pipeline/records.ts";
import { simulateArchive } from "../../../core/simulation/index.ts";
import { createS3Store } from "../../../lambdas/s3-store.ts";
import { copyStore } from "../../../scripts/emulator/copy-store.ts";
import { deployTo } from "../../../scripts/emulator/deploy.ts";
import { isolatedEnvironment } from "../../../scripts/emulator/environment.ts";
import { installLocalStack, startLocalStackOnHost } from "../../../scripts/emulator/localstack-host.ts";
import { installMiniStack, startMiniStack } from "../../../scripts/emulator/ministack.ts";
import { node24 } from "../../../scripts/emulator/node24.ts";
import { BIN } from "../../support/cli.ts";
import { startProxy } from "./proxy.ts";

/** An emulator that is already running. Without one, the suite starts its own. */
export const GIVEN_ENDPOINT = process.env.ZERODIFF_TEST_ENDPOINT;
export const OWN_EMULATOR =
  process.env.ZERODIFF_TEST_EMULATOR === "localstack-host"
    ? { install: installLocalStack, start: startLocalStackOnHost }
    : { install: installMiniStack, start: startMiniStack };

const EXECUTION_TIMEOUT_MS = 280_000;

/** Writes a simulated archive into a store. `edit(key, bytes)` may give other bytes, or null to leave a file out. */
export async function simulateInto(store, options, edit = (_key, bytes) => bytes) {
  for (const file of simulateArchive(options)) {
    const key = /^archive\/(.*)/.exec(file.path)?.[1];
    const bytes = key && edit(key, file.bytes);
    if (bytes) await store.put(key, bytes);
  }
}

/** The hash of every result. zerodiff's own bookkeeping is left out. */
async function hashesIn(store) {
  const keys = (await listAll(store, "")).map(({ key }) => key).filter((key) => !key.startsWith(".zerodiff/"));
  return Object.fromEntries(await mapLimited(keys, async (key) => [key, sha256(await store.get(key))]));
}

/** The real stack in an emulator, and the ways in which a user reaches it. */
export class Cloud {
  /** A given emulator may hold the stacks of earlier runs. */
  name = `zerodiff-test-${randomBytes(3).toString("hex")}`;
  /** A bucket of the user's that the stack may read. */
  readable = `s3://${this.name}/`;

  async start(newFolder) {
    this.newFolder = newFolder;
    if (!GIVEN_ENDPOINT) {
      this.proxy = await startProxy();
      const { endpoint } = this.proxy;
      const variables = {
        AWS_ENDPOINT_URL_S3: endpoint,
        AWS_ENDPOINT_URL_SECRETS_MANAGER: endpoint,
        // MiniStack's factor on the pauses between retries.
        SFN_WAIT_SCALE: "0.02",
      };
      this.emulator = await OWN_EMULATOR.start({ variables });
      this.proxy.target = this.emulator.endpoint;
    }
    this.endpoint = GIVEN_ENDPOINT ?? this.emulator.endpoint;
    process.env = isolatedEnvironment(this.endpoint);
    this.sfn = new sfn.SFNClient();
    await new S3Client({ forcePathStyle: true }).send(new CreateBucketCommand({ Bucket: this.name }));
  }

  async deploy(options) {
    this.stack = await deployTo(this.endpoint, {
      name: this.name,
      readable: this.readable,
      dayConcurrency: 1,
      stationConcurrency: 2,
      ...options,
    });
  }

  async stop() {
    await this.emulator?.stop();
    this.proxy?.stop();
  }

  /** Holds the stations' requests, where there is a proxy, until the returned function is called. */
  hold() {
    let release: () => void;
    const released = new Promise((resolve) => (release = resolve));
    if (this.proxy) this.proxy.faultOf = ({ caller }) => (caller === "station" ? released : undefined);
    return () => release();
  }

  /** Where a case keeps its archive and its results. */
  places(name) {
    return { archive: `${this.stack.Archive}${name}/`, out: `${this.stack.Results}${name}/` };
  }

  async upload(folder, url) {
    await copyStore(createFolderStore(folder), createS3Store(url));
  }

  async json(url, key) {
    return JSON.parse(new TextDecoder().decode(await createS3Store(url).get(key)));
  }

  /** Starts an execution with the SDK, and gives its description once it has ended. */
  async execute(input) {
    const start = new sfn.StartExecutionCommand({
      stateMachineArn: this.stack.StateMachine,
      input: JSON.stringify(input),
    });
    const { executionArn } = await this.sfn.send(start);
    for (const deadline = Date.now() + EXECUTION_TIMEOUT_MS; Date.now() < deadline; await sleep(250)) {
      const execution = await this.sfn.send(new sfn.DescribeExecutionCommand({ executionArn }));
      if (execution.status !== "RUNNING") return { ...execution, output: JSON.parse(execution.output ?? "null") };
    }
    throw new Error(`${executionArn} did not end`);
  }

  /** The execution's output. */
  async succeed(input) {
    const { status, error, cause, output } = await this.execute(input);
    expect(status, `${error}: ${cause}`).toBe("SUCCEEDED");
    return output;
  }

  /** The built command, on the functions' version of Node: another may round a sine differently. */
  command(...args) {
    return new Promise((resolve) => {
      execFile(node24() ?? process.execPath, [BIN, ...args], (error, stdout, stderr) =>
        resolve({ status: error?.code ?? 0, stdout, stderr }),
      );
    });
  }

  /** `submit`, `status` or `stop` on this stack. */
  control(...args) {
    return this.command(...args, "--state-machine", this.name);
  }

  /** The hashes of the results of the local runner. */
  async runLocally(archive, ...flags) {
    const out = this.newFolder();
    const { status, stderr } = await this.command("run", "--archive", archive, "--out", out, ...flags);
    expect(status, stderr).toBe(0);
    return hashesIn(createFolderStore(out));
  }

  results(url) {
    return hashesIn(createS3Store(url));
  }
}
