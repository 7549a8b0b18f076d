import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { build } from "esbuild";
import { writeAtomically } from "./write-atomically.ts";

/** A digest of all the code that these modules reach. Comments, layout and code that they don't use leave it alone. */
async function digestOf(root: string, modules: string[]): Promise<string> {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: modules.map((name) => `core/pipeline/${name}.ts`),
    outdir: "unused",
    bundle: true,
    packages: "external",
    external: ["*build.generated.ts", "*catalogue/index.ts"],
    platform: "node",
    format: "esm",
    minifyWhitespace: true,
    write: false,
  });
  return createHash("sha256")
    .update(outputFiles.map(({ text }) => text).join(""))
    .digest("hex")
    .slice(0, 12);
}

/**
 * Results are keyed by the version of the algorithm that made them. It is derived from the code, because a number
 * that someone has to raise by hand would one day leave stale results standing as current.
 */
export async function writeBuildStamp(root: string): Promise<void> {
  const { version } = JSON.parse(await readFile(join(root, "package.json"), "utf8"));
  const [stationAlgorithm, networkAlgorithm] = await Promise.all([
    digestOf(root, ["products/load", "station-task"]),
    digestOf(root, ["network-step"]),
  ]);
  const lines = Object.entries({ version, stationAlgorithm, networkAlgorithm }).map(
    ([name, value]) => `export const ${name}: string = ${JSON.stringify(value)};\n`,
  );
  await writeAtomically(join(root, "core/pipeline/build.generated.ts"), lines.join(""));
}
