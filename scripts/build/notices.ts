import { readdir, readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { build, type Metafile } from "esbuild";
import { writeAtomically } from "./write-atomically.ts";

/** The licences of the packages that have code in a bundle. Packages with the same text share one entry. */
export async function noticesOf(root: string, { outputs }: Metafile): Promise<string> {
  const inputs = Object.values(outputs).flatMap(({ inputs }) => Object.entries(inputs));
  const folders = inputs.flatMap(([path, { bytesInOutput }]) =>
    bytesInOutput > 0 ? (/^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []) : [],
  );
  const namesByText = new Map<string, Set<string>>();
  for (const folder of [...new Set(folders)].sort()) {
    const read = (file: string) => readFile(resolve(root, folder, file), "utf8");
    const { name, license } = JSON.parse(await read("package.json"));
    const files = (await readdir(resolve(root, folder))).filter((file) => /^(licen[cs]e|notice)(\.|$)/i.test(file));
    const text = (await Promise.all(files.sort().map(read))).join("\n").trim() || `Licensed under ${license}.`;
    namesByText.set(text, (namesByText.get(text) ?? new Set<string>()).add(name));
  }
  return [...namesByText].map(([text, names]) => `==== ${[...names].join(", ")}\n\n${text}\n`).join("\n");
}

/** The bundles in dist/ hold other people's code, whose licences ask to go with it. */
export async function buildNotices(root: string): Promise<void> {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: ["cli/main.ts", "library/index.ts", "infra/index.ts", "lambdas/handlers/*.ts"],
    outdir: "unused",
    bundle: true,
    splitting: true,
    platform: "node",
    format: "esm",
    mainFields: ["module", "main"],
    external: ["aws-cdk-lib", "constructs", "piscina"],
    metafile: true,
    write: false,
  });
  await writeAtomically(resolve(root, "dist/THIRD-PARTY-NOTICES.txt"), await noticesOf(root, metafile));
}
