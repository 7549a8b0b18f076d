import { join } from "node:path";
import { build } from "esbuild";
import { FUNCTION_NAMES } from "../../lambdas/deployment.ts";
import { writeAtomically } from "./write-atomically.ts";

/** One CommonJS file per function, with the SDK inside, so that what was tested is what runs. */
export async function buildLambdas(root = join(import.meta.dirname, "../..")): Promise<void> {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: Object.fromEntries(FUNCTION_NAMES.map((name) => [`${name}/index`, `lambdas/handlers/${name}.ts`])),
    outdir: join(root, "dist/lambdas"),
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    // The SDK's ES modules let the bundler drop the commands that are not used.
    mainFields: ["module", "main"],
    minifyWhitespace: true,
    lineLimit: 200,
    write: false,
  });
  for (const { path, contents } of outputFiles) await writeAtomically(path, contents);
}
