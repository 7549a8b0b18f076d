import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import type { Day } from "../../../core/base/time.ts";
import { productName } from "../../../core/formats/product-name.ts";
import { readSp3 } from "../../../core/formats/sp3.ts";
import { openSource } from "../../../core/formats/unpack.ts";
import type { NetworkSolution } from "../../../core/network/solution.ts";
import { SP3_INTERVAL_S } from "../../../core/orbits/model.ts";
import type { OrbitSolution } from "../../../core/orbits/solution.ts";
import { networkFolder, SOLUTION } from "../../../core/pipeline/layout.ts";
import { dataPath } from "../../real-data.ts";

/** Links a data set into `folder` without the matching files, and gives the arguments that determine its orbits. */
export function realOrbitRun(folder: string, withheld: RegExp, dataSet = "mgex-2016-005"): string[] {
  const archive = join(folder, "archive");
  mkdirSync(archive, { recursive: true });
  const source = dataPath(dataSet, "archive");
  for (const path of readdirSync(source, { recursive: true, encoding: "utf8" })) {
    if (/\.(gz|Z)$/.test(path) && !withheld.test(path)) symlinkSync(join(source, path), join(archive, basename(path)));
  }
  const options = {
    archive,
    out: join(folder, "out"),
    tables: dataPath("tables"),
    estimate: "orbits",
    outputs: "none",
    jobs: "1",
  };
  return ["run", ...Object.entries(options).flatMap(([name, value]) => [`--${name}`, value])];
}

/** What a run wrote into `out` for one day. */
export function readOrbitResults(out: string, day: Day) {
  const read = (name: string) => readFileSync(join(out, networkFolder(day), name));
  return {
    sp3: readSp3(openSource("product", read(productName(day, "ORB.SP3", SP3_INTERVAL_S)), () => undefined)),
    solution: JSON.parse(read(SOLUTION).toString()) as NetworkSolution & { orbits: OrbitSolution },
  };
}
