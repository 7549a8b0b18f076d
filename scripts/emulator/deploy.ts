import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { isolatedEnvironment, REGION } from "./environment.ts";

const root = join(import.meta.dirname, "../..");

const readJson = async (path: string) => JSON.parse(await readFile(path, "utf8"));

interface DeployedStack {
  StateMachine: string;
  Archive: string;
  Results: string;
  AlarmTopic: string;
  template: unknown;
}

/** `cdk bootstrap` and `cdk deploy` of the real stack to an emulator. `options` are the stack's, as after `-c`. */
export async function deployTo(
  endpoint: string,
  options: Record<string, string | number> = {},
): Promise<DeployedStack> {
  const folder = await mkdtemp(join(tmpdir(), "zerodiff-cdk-"));
  const env = { ...isolatedEnvironment(endpoint), CDK_HOME: folder };
  const cdk = (cwd: string, ...args: string[]) =>
    promisify(execFile)(process.execPath, [join(root, "node_modules/aws-cdk/bin/cdk"), ...args, "--no-notices"], {
      cwd,
      env,
    });
  const context = Object.entries(options).flatMap(([key, value]) => ["--context", `${key}=${value}`]);
  const outputsPath = join(folder, "outputs.json");
  try {
    // Away from cdk.json, so that the app is not synthesized twice.
    await cdk(folder, "bootstrap", `aws://000000000000/${REGION}`);
    const flags = ["--require-approval", "never", "--output", join(folder, "out"), "--outputs-file", outputsPath];
    await cdk(root, "deploy", ...flags, ...context);
    const [[name, outputs]] = Object.entries<DeployedStack>(await readJson(outputsPath));
    return { ...outputs, template: await readJson(join(folder, "out", `${name}.template.json`)) };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
