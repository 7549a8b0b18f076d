import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdtemp, readdir, readFile, rm, stat, utimes } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { type BuildOptions, build } from "esbuild";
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
    // Without comments the text is ASCII, which the launcher relies on. Names stay, for stack traces.
    minifyWhitespace: true,
    lineLimit: 120,
    external: ["@aws-sdk/*", "aws-cdk-lib", "constructs", "piscina"],
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "launcherUrl" },
    banner: { js: "(function (require, launcherUrl, module) {" },
    footer: { js: "return module.exports;\n})" },
  });
  const [{ text, contents }] = outputFiles;
  if (text.length !== contents.length)
    throw new Error("The bundle holds characters beyond ASCII: write them as escapes");
  return text;
}

/**
 * Of the functions that solving a small simulated station needs. Those of the other commands would cost every start
 * and every garbage collection their time, and are compiled when they are called.
 */
async function bytecodeOf(root: string, bundle: string): Promise<Uint8Array> {
  const folder = await mkdtemp(join(tmpdir(), "zerodiff-build-"));
  const [bytecode, archive] = [join(folder, "bytecode"), join(folder, "archive")];
  const rehearse = (...args: string[]) =>
    promisify(execFile)(process.execPath, ["--import", "tsx", "scripts/build/rehearse.ts", bundle, bytecode, ...args], {
      cwd: root,
    });
  try {
    await rehearse(
      "simulate",
      "--out",
      folder,
      ..."--stations 1 --hours 4 --systems GRE --extras biases,ionex".split(" "),
    );
    await rehearse("ppp", join(archive, "obs"), "--products", join(archive, "products"), "--out", join(folder, "out"));
    return await readFile(bytecode);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Writes the command and its worker to dist/. Both only load the bundle, which is named by its content and engine. */
export async function buildCli(root: string): Promise<void> {
  const dist = join(root, "dist");
  const source = await bundleProgram(root);
  const engine = process.version + (await readFile(join(root, "cli/launch/tune-engine.ts"), "utf8"));
  const name = `program-${createHash("sha256").update(source).update(engine).digest("hex").slice(0, 12)}`;
  const [bundle, bytecode] = [join(dist, `${name}.js`), join(dist, `${name}.bytecode`)];
  await writeAtomically(bundle, source);
  if (!existsSync(bytecode)) await writeAtomically(bytecode, await bytecodeOf(root, bundle));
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
