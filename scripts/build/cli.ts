import { readdir, rm, stat, utimes } from "node:fs/promises";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { writeAtomically } from "./write-atomically.ts";

/** A command that started from an earlier build may still load its chunks for this long. */
const CHUNK_GRACE_MS = 1_800_000;

const isChunk = (path: string) => /^chunk-.*\.js$/.test(basename(path));

/** Bundles the command and its worker into dist/, split so that each command loads only the code that it runs. */
export async function buildCli(root: string): Promise<void> {
  const dist = join(root, "dist");
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: { zerodiff: "cli/main.ts", worker: "cli/runner/worker.ts" },
    outdir: dist,
    chunkNames: "chunk-[hash]",
    bundle: true,
    splitting: true,
    platform: "node",
    format: "esm",
    target: "node20",
    external: ["@aws-sdk/*", "aws-cdk-lib", "constructs", "piscina"],
    // Bundled CommonJS packages require Node's own modules.
    banner: { js: 'import { createRequire as __req } from "node:module"; const require = __req(import.meta.url);' },
    write: false,
  });
  // Chunks are named by their content and go first, so an entry point never names one that is missing.
  for (const { path, contents } of outputFiles.toSorted((a, b) => Number(isChunk(b.path)) - Number(isChunk(a.path)))) {
    await writeAtomically(path, contents, isChunk(path) ? 0o644 : 0o755);
  }
  await removeOldChunks(dist, new Set(outputFiles.map(({ path }) => path)));
}

async function removeOldChunks(dist: string, current: Set<string>): Promise<void> {
  const now = new Date();
  for (const path of (await readdir(dist)).filter(isChunk).map((name) => join(dist, name))) {
    if (current.has(path)) await utimes(path, now, now);
    else if (now.getTime() - ((await stat(path).catch(() => undefined))?.mtimeMs ?? 0) > CHUNK_GRACE_MS) {
      await rm(path, { force: true });
    }
  }
}
