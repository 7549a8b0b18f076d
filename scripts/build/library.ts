import { rm } from "node:fs/promises";
import { join } from "node:path";
import { type BuildOptions, build } from "esbuild";
import { buildDeclarations } from "./declarations.ts";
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

/** The package's two entries, and their types. */
export async function buildLibrary(root: string): Promise<void> {
  for (const folder of ["dist/library", "dist/types"]) await rm(join(root, folder), { recursive: true, force: true });
  await buildDeclarations(root, [MAIN, CDK]);
  await Promise.all([
    // Split, so that the AWS SDK is loaded only for an s3:// path.
    bundle(root, { entryPoints: [MAIN], outdir: "dist/library", splitting: true }),
    // The construct finds the Lambda bundles from a file directly under dist/.
    bundle(root, { entryPoints: [CDK], outfile: "dist/cdk.js" }),
  ]);
}
