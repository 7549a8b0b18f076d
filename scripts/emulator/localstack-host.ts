import { readFileSync } from "node:fs";
import { copyFile, mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { build } from "esbuild";
import { pythonEnvironment } from "../python-environment.ts";
import { type Emulator, type EmulatorOptions, startServer } from "./server.ts";

export function installLocalStack(): string | undefined {
  const lines = readFileSync(join(import.meta.dirname, "localstack-requirements.txt"), "utf8").split(/\r?\n/);
  return pythonEnvironment(
    "localstack",
    lines.filter((line) => line.includes("==")),
  );
}

/** Python finds a plugin by the entry points of a distribution on its path, so this lays one out. */
async function layOutPlugin(folder: string): Promise<void> {
  const metadata = join(folder, "localstack_executor-0.dist-info");
  await mkdir(metadata, { recursive: true });
  await writeFile(join(metadata, "METADATA"), "Metadata-Version: 2.1\nName: localstack_executor\nVersion: 0\n");
  const entryPoints = "[localstack.lambda.runtime_executor]\nnode = localstack_executor:NodePlugin\n";
  await writeFile(join(metadata, "entry_points.txt"), entryPoints);
  await copyFile(join(import.meta.dirname, "localstack_executor.py"), join(folder, "localstack_executor.py"));
  await build({ entryPoints: [join(import.meta.dirname, "function-host.ts")], outfile: join(folder, "host.mjs") });
}

/** LocalStack as a Python process, for machines without Docker. */
export function startLocalStackOnHost(options: EmulatorOptions = {}): Promise<Emulator> {
  const bin = installLocalStack();
  if (!bin) throw new Error("LocalStack could not be installed. It needs Python 3.11 or later, with venv and pip.");
  async function variables({ port, folder }: { port: number; folder: string }) {
    const plugin = join(folder, "plugin");
    await layOutPlugin(plugin);
    return {
      GATEWAY_LISTEN: `127.0.0.1:${port}`,
      LOCALSTACK_HOST: `127.0.0.1:${port}`,
      FILESYSTEM_ROOT: join(folder, "root"),
      XDG_CACHE_HOME: join(folder, "cache"),
      // No DNS server, no downloads and no usage reports.
      DNS_ADDRESS: "0",
      SKIP_SSL_CERT_DOWNLOAD: "1",
      DISABLE_EVENTS: "1",
      PYTHONPATH: plugin,
      LAMBDA_RUNTIME_EXECUTOR: "node",
      ZERODIFF_FUNCTION_HOST: join(plugin, "host.mjs"),
    };
  }
  const command = [join(bin, "python"), "-m", "localstack_executor"];
  return startServer({ command, healthPath: "/_localstack/health", variables }, options);
}
