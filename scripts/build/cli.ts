import { createHash } from "node:crypto";
import { readdir, rm, stat, utimes } from "node:fs/promises";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { type BuildOptions, build } from "esbuild";
import { tuneEngine } from "../../cli/launch/tune-engine.ts";
import { writeAtomically } from "./write-atomically.ts";

/** A command that started from an earlier build may still start threads from its bundle for this long. */
const BUNDLE_GRACE_MS = 1_800_000;
const OPTIONS = { bundle: true, platform: "node", target: "node20", write: false } satisfies BuildOptions;

/** The whole program as one function, which cli/launch/load-bundle.ts calls. */
async function bundleProgram(root: string): Promise<string> {
  const { outputFiles } = await build({
    ...OPTIONS,
    absWorkingDir: root,
    entryPoints: ["cli/launch/entries.ts"],
    format: "cjs",
    // Without comments the text is ASCII, which loads faster. Names stay, for stack traces.
    minifyWhitespace: true,
    lineLimit: 120,
    external: ["@aws-sdk/*", "aws-cdk-lib", "constructs", "piscina"],
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "launcherUrl" },
    banner: { js: "(function (require, launcherUrl, module) {" },
    footer: { js: "return module.exports;\n})" },
  });
  return outputFiles[0].text;
}

/** Of every function, not only of those that have run. V8 accepts it only under the flags that it was stored with. */
function bytecodeOf(source: string): Uint8Array {
  tuneEngine();
  setFlagsFromString("--no-lazy");
  const script = new Script(source);
  setFlagsFromString("--lazy");
  return script.createCachedData();
}

/** Writes the command and its worker to dist/. Both only load the bundle, which is named by its content. */
export async function buildCli(root: string): Promise<void> {
  const dist = join(root, "dist");
  const source = await bundleProgram(root);
  const name = `program-${createHash("sha256").update(source).digest("hex").slice(0, 12)}`;
  await writeAtomically(join(dist, `${name}.js`), source);
  await writeAtomically(join(dist, `${name}.bytecode`), bytecodeOf(source));
  const { outputFiles } = await build({
    ...OPTIONS,
    absWorkingDir: root,
    entryPoints: ["cli/launch/zerodiff.ts", "cli/launch/worker.ts"],
    outdir: dist,
    format: "esm",
    define: { BUNDLE: JSON.stringify(name) },
  });
  for (const { path, contents } of outputFiles) await writeAtomically(path, contents, 0o755);
  await removeOldBundles(dist, name);
}

async function removeOldBundles(dist: string, current: string): Promise<void> {
  const now = new Date();
  for (const name of (await readdir(dist)).filter((name) => name.startsWith("program-"))) {
    const path = join(dist, name);
    if (name.startsWith(current)) await utimes(path, now, now);
    else if (now.getTime() - ((await stat(path).catch(() => undefined))?.mtimeMs ?? 0) > BUNDLE_GRACE_MS) {
      await rm(path, { force: true });
    }
  }
}
