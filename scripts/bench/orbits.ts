/** A whole day of orbit determination by the built command on one core: 110 simulated stations, GPS and Galileo. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { readAntex } from "../../core/formats/antex.ts";
import { readSp3 } from "../../core/formats/sp3.ts";
import { dayOfSp3 } from "../../core/orbits/pieces.ts";
import { simulateArchive } from "../../core/simulation/index.ts";
import { dataPath, openData } from "../real-data.ts";
import { medianBySystem, orbitErrorsMm, tablesOf } from "../validation/orbits/data.ts";
import { readOrbitResults } from "../validation/orbits/real.ts";
import { measureCommand } from "./command.ts";

const MAX_CPU_S = 600;
const MAX_MB = 6000;

// Further arguments go to the command, as in `--ambiguities fixed`.
const flags = process.argv.slice(2);
const truth = readSp3(openData("esbc-2020-177/reference/COD0MGXFIN_20201770000_01D_05M_ORB.SP3.gz"));
const day = dayOfSp3(truth);
const folder = mkdtempSync(join(tmpdir(), "zerodiff-"));
for (const { path, bytes } of simulateArchive({
  stations: 110,
  systems: "GE",
  from: day,
  products: "broadcast",
  extras: ["frame"],
  truth: {
    orbits: [truth],
    antex: readAntex(openData("esbc-2020-177/archive/products/igs14.atx.gz")),
    earthRotation: tablesOf(day).earthRotation,
  },
})) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), bytes);
}

const options = {
  archive: join(folder, "archive"),
  out: join(folder, "out"),
  tables: dataPath("tables"),
  frame: join(folder, "archive/frame/simulated.snx.gz"),
  estimate: "orbits",
  jobs: "1",
};
const cost = measureCommand([
  "run",
  ...Object.entries(options).flatMap(([name, value]) => [`--${name}`, value]),
  ...flags,
]);
const {
  sp3,
  solution: { stations },
} = readOrbitResults(options.out, day);
const errorsMm = orbitErrorsMm(sp3, truth);
console.log(
  `${errorsMm.size} satellites, ${stations.filter(({ role }) => role === "core").length} stations in the joint adjustment`,
);
console.log(
  `${cost.cpuS.toFixed(0)} s of CPU, ${cost.peakMb.toFixed(0)} MB; median 1D RMS in mm:`,
  medianBySystem(errorsMm),
);
rmSync(folder, { recursive: true });
if (cost.cpuS > MAX_CPU_S || cost.peakMb > MAX_MB) process.exitCode = 1;
