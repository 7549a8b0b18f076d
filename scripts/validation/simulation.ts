// Has RTKLIB solve a simulated archive, as a check by outside code: tsx scripts/validation/simulation.ts
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { localFrame, toEnu, toGeodetic } from "../../core/base/geodetic.ts";
import { subtract } from "../../core/base/vector.ts";
import { readObservations, writeObservations } from "../../core/formats/observations/index.ts";
import { createSimulation, type SimulationOptions, simulateArchive } from "../../core/simulation/index.ts";
import { scratchFolder } from "./harness.ts";

const options: SimulationOptions = {
  stations: 6,
  systems: "G",
  signals: ["G1W", "G2W"],
  intervalS: 60,
  extras: ["navigation"],
};
const folder = scratchFolder();
const paths: string[] = [];
for (const { path, bytes } of simulateArchive(options)) {
  if (!path.startsWith("archive/")) continue;
  const plain = path.includes("/obs/") ? writeObservations(readObservations(path, bytes, () => {})) : gunzipSync(bytes);
  paths.push(
    join(
      folder,
      basename(path, ".gz").replace(/\.\w+$/, (extension) => extension.toLowerCase().replace("crx", "rnx")),
    ),
  );
  writeFileSync(paths[paths.length - 1], plain);
}
const find = (part: string) => paths.find((path) => path.includes(part)) as string;
const settings = {
  "pos1-posmode": "ppp-static",
  "pos1-frequency": "2",
  "pos1-elmask": "7",
  "pos1-ionoopt": "dual-freq",
  "pos1-tropopt": "est-ztdgrad",
  "pos1-sateph": "precise",
  "pos1-tidecorr": "2",
  "pos1-posopt1": "on",
  "pos1-posopt2": "on",
  "pos1-posopt3": "on",
  "pos1-posopt4": "on",
  "pos1-navsys": "1",
  "pos2-armode": "off",
  "pos2-slipthres": "0.15",
  "out-solformat": "xyz",
  "ant1-anttype": "*",
  "file-satantfile": find(".atx"),
  "file-rcvantfile": find(".atx"),
  "file-blqfile": find(".blq"),
  "file-eopfile": find(".erp"),
};
const [config, solution] = [join(folder, "ppp.conf"), join(folder, "ppp.pos")];
writeFileSync(
  config,
  Object.entries(settings)
    .map(([key, value]) => `${key}=${value}\n`)
    .join(""),
);

console.log("RTKLIB minus the simulated truth: east, north, up in mm");
for (const { name, positionM } of createSimulation(options).sites) {
  const inputs = [`${name}00SIM`, "_MN.", ".sp3", ".clk"].map(find);
  execFileSync("rnx2rtkp", ["-k", config, "-o", solution, ...inputs], { stdio: "ignore" });
  const [x, y, z] = (readFileSync(solution, "utf8").trim().split("\n").at(-1) ?? "").split(/\s+/).slice(2).map(Number);
  const errorM = toEnu(localFrame(toGeodetic(positionM)), subtract([x, y, z], positionM));
  console.log(name, ...errorM.map((valueM) => (valueM * 1e3).toFixed(1).padStart(7)));
}
