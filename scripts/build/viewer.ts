import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { build, transform } from "esbuild";
import { noticesOf } from "./notices.ts";
import { writeAtomically } from "./write-atomically.ts";

/** Bundles the report's browser code into a module that holds it as text, so that other bundles need no side file. */
export async function buildViewer(root: string): Promise<void> {
  const css = await readFile(join(root, "core/report/viewer/style.css"));
  const style = (await transform(css, { loader: "css", minify: true })).code;
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: ["core/report/viewer/main.ts"],
    define: { STYLE: JSON.stringify(style) },
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2022",
    legalComments: "none",
    metafile: true,
    write: false,
  });
  // The script is copied into every report, so its libraries' notices travel inside it.
  const notices = (await noticesOf(root, metafile)).replaceAll("*/", "* /");
  const script = `${outputFiles[0].text}/*\n${notices}*/\n`;
  if (/<\/script|<!--/i.test(script)) throw new Error("The viewer holds text that would end an inline script");
  const module = `export const VIEWER: string = ${JSON.stringify(script)};\n`;
  await writeAtomically(join(root, "core/report/viewer.generated.ts"), module);
}
