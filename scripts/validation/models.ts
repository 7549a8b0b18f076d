// Prints the figures of docs/models.md that come from real products.
import { median, rms } from "../../core/base/statistics.ts";
import { readAntex } from "../../core/formats/antex.ts";
import { readOrbex } from "../../core/formats/orbex.ts";
import { readClocks } from "../../core/formats/rinex-clock.ts";
import { readSp3 } from "../../core/formats/sp3.ts";
import { openData } from "../real-data.ts";
import { compareYaw } from "./models/attitude.ts";
import { clockSigmaRatios, orbitErrorsMm } from "./models/interpolation.ts";

const round = (value: number) => Number(value.toFixed(2));

console.log("Orbits thinned from 5 to 15 minutes: 3D RMS in mm");
for (const [name, path, nextPath] of [
  ["CODE 2020-177", "esbc-2020-177/reference/COD0MGXFIN_20201770000_01D_05M_ORB.SP3.gz"],
  ["CNES/CLS 2024-035", "bor1-2024-035/archive/products/GRG0MGXFIN_20240350000_01D_05M_ORB.SP3.gz"],
  ["GFZ 2016-004", "mgex-2016-005/archive/products/gbm18781.sp3.gz", "mgex-2016-005/archive/products/gbm18782.sp3.gz"],
]) {
  const errors = orbitErrorsMm(readSp3(openData(path)), nextPath ? readSp3(openData(nextPath)) : undefined);
  const parts = Object.entries(errors).filter(([, values]) => values.length > 0);
  console.log(
    `  ${name}: ${parts.map(([part, values]) => `${part} ${round(rms(values))} (${values.length})`).join(", ")}`,
  );
}

const ratios = clockSigmaRatios(
  readClocks(openData("esbc-2020-177/archive/products/GRG0MGXFIN_20201770000_01D_30S_CLK.CLK.gz")),
);
console.log("Clocks thinned from 30 to 300 s: error over predicted sigma, per satellite");
console.log(`  median ${round(median(ratios))}, from ${round(Math.min(...ratios))} to ${round(Math.max(...ratios))}`);

const yaws = compareYaw(
  readOrbex(openData("formats/orbex/cod22050.obx.gz")),
  readAntex(openData("bor1-2024-035/archive/products/igs20.atx.gz")),
);
console.log("Yaw against CODE's ORBEX of 2022-100: largest difference in degrees");
console.table(
  [...new Set(yaws.map((yaw) => yaw.block))].map((block) => {
    const all = yaws.filter((yaw) => yaw.block === block);
    const known = all.filter((yaw) => yaw.sigmaRad < 1);
    const largest = (key: "modelDeg" | "nominalDeg") => round(Math.max(...known.map((yaw) => yaw[key])));
    return {
      block,
      epochs: all.length,
      unknown: all.length - known.length,
      model: largest("modelDeg"),
      nominal: largest("nominalDeg"),
    };
  }),
);
