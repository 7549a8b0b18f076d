import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { dataPath } from "../../real-data.ts";

/** Links `mgex-2016-005` into `folder` without the matching files, and gives the arguments that determine its orbits. */
export function realOrbitRun(folder: string, withheld: RegExp): string[] {
  const archive = join(folder, "archive");
  mkdirSync(archive, { recursive: true });
  const source = dataPath("mgex-2016-005/archive");
  for (const path of readdirSync(source, { recursive: true, encoding: "utf8" })) {
    if (/\.(gz|Z)$/.test(path) && !withheld.test(path)) symlinkSync(join(source, path), join(archive, basename(path)));
  }
  const options = {
    archive,
    out: join(folder, "out"),
    tables: dataPath("tables"),
    estimate: "orbits",
    outputs: "none",
  };
  return ["run", ...Object.entries(options).flatMap(([name, value]) => [`--${name}`, value])];
}
