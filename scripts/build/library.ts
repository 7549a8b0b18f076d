import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { type BuildOptions, build } from "esbuild";
import { writeAtomically } from "./write-atomically.ts";

const MAIN = "library/index.ts";
const CDK = "infra/index.ts";

async function bundle(root: string, options: BuildOptions): Promise<void> {
  const { outputFiles } = await build({
    ...options,
    absWorkingDir: root,
    bundle: true,
    platform: "node",
    format: "esm",
    target: "node20",
    external: ["@aws-sdk/*", "aws-cdk-lib", "constructs"],
    write: false,
  });
  for (const { path, contents } of outputFiles) await writeAtomically(path, contents);
}

/** Keeps only the declarations that the entries reach: the rest name packages that are bundled, not installed. */
async function buildDeclarations(root: string): Promise<void> {
  const emitted = await mkdtemp(join(tmpdir(), "zerodiff-types-"));
  try {
    const compiler = join(root, "node_modules/typescript/bin/tsc");
    await promisify(execFile)(process.execPath, [compiler, "--project", join(root, "library"), "--outDir", emitted]);
    const reached = new Set([MAIN, CDK].map((path) => join(path)));
    for (const source of reached) {
      const path = source.replace(/\.ts$/, ".d.ts");
      const text = await readFile(join(emitted, path), "utf8");
      const imports = /((?:from |import\()"\.[^"]*)\.ts"/g;
      for (const [, start] of text.matchAll(imports)) reached.add(join(dirname(source), `${start.split('"')[1]}.ts`));
      await writeAtomically(join(root, "dist/types", path), text.replace(imports, '$1.js"'));
    }
  } finally {
    await rm(emitted, { recursive: true, force: true });
  }
}

/** The package's two entries, and their types. */
export async function buildLibrary(root: string): Promise<void> {
  for (const folder of ["dist/library", "dist/types"]) await rm(join(root, folder), { recursive: true, force: true });
  await buildDeclarations(root);
  await Promise.all([
    // Split, so that the AWS SDK is loaded only for an s3:// path.
    bundle(root, { entryPoints: [MAIN], outdir: "dist/library", splitting: true }),
    // The construct finds the Lambda bundles from a file directly under dist/.
    bundle(root, { entryPoints: [CDK], outfile: "dist/cdk.js" }),
  ]);
}
