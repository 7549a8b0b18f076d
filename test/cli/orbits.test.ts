import { copyFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { readSp3 } from "../../core/formats/sp3.ts";
import { openData } from "../../scripts/real-data.ts";
import { medianBySystem, orbitErrorsMm } from "../../scripts/validation/orbits/data.ts";
import { readOrbitResults, realOrbitRun } from "../../scripts/validation/orbits/real.ts";
import { readJson, scratchFolders, zerodiff } from "../support/cli.ts";
import { dataPath, describeWithData, score } from "../support/real-data.ts";

describeWithData("--estimate orbits on twelve real stations, without the day's orbits", () => {
  const scratch = scratchFolders();
  let out;
  beforeAll(async () => {
    const folder = scratch();
    out = join(folder, "out");
    const { status, stderr } = await zerodiff([
      ...realOrbitRun(folder, /gbm18782\.sp3/),
      "--systems",
      "G",
      "--signals",
      "dual",
    ]);
    expect(status, stderr).toBe(0);
  });

  it("comes within 300 mm of the IGS's final orbits", () => {
    const { median, count } = score("orbits", out, "mgex-2016-005");
    expect(count).toBeGreaterThanOrEqual(30);
    expect(median).toBeLessThanOrEqual(300);
  });

  it("writes orbits, clocks and Earth rotation with which the station stage finds the network's position again", async () => {
    const folder = scratch();
    const products = join(folder, "products");
    mkdirSync(products);
    for (const kind of ["05M_ORB.SP3", "01D_ERP.ERP"]) {
      const name = `ZDF0MGXFIN_20160050000_01D_${kind}.gz`;
      copyFileSync(join(out, "2016/005/network", name), join(products, name));
    }
    const archive = (path) => dataPath("mgex-2016-005/archive", path);
    const others = ["igs08.atx.gz", "MGEX.BLQ.gz"].map((name) => archive(`products/${name}`));
    const { status, stderr } = await zerodiff([
      "ppp",
      archive("obs/brux0050.16o.Z"),
      "--products",
      products,
      ...others,
      "--out",
      join(folder, "out"),
    ]);
    expect(status, stderr).toBe(0);
    const { position, inputs } = readJson(folder, "out/2016/005/stations/BRUX/solution.json");
    expect(inputs.map(({ name }) => name).join()).toMatch(/ZDF\w+_ORB\.SP3.*ZDF\w+_ERP\.ERP/);
    const expected = readJson(out, "2016/005/network/solution.json").stations.find(
      ({ station }) => station === "BRUX",
    ).position;
    expect(Math.hypot(..."xyz".split("").map((axis) => position[axis] - expected[axis]))).toBeLessThan(0.02);
  });

  it("names the tables that it lacks", async () => {
    const args = realOrbitRun(scratch(), /gbm18782\.sp3/);
    const { status, stderr } = await zerodiff(args.toSpliced(args.indexOf("--tables"), 2));
    expect(status).toBe(1);
    expect(stderr).toMatch(/gravity field.*--tables/);
  });
});

describeWithData("--estimate orbits on three real stations, with only the orbits of the day before", () => {
  const scratch = scratchFolders();

  it("keeps to the prediction and calls it weak, and rejects a day that has nothing to start from", async () => {
    const folder = scratch();
    const flags = ["--stations", "BRUS,KELY,ONSA", "--to", "2011-283", "--interval", "900"];
    const { status, stderr } = await zerodiff([
      ...realOrbitRun(folder, /igs1657\d\.(sp3|clk)/, "igs-2011-282"),
      ...flags,
    ]);
    expect(status, stderr).toBe(0);
    expect(stderr).toMatch(/2011-10-10 BRUS rejected: .*Add a RINEX navigation file/);
    const { sp3, solution } = readOrbitResults(join(folder, "out"), 55_843);
    expect(solution.orbits.satellites.filter(({ status }) => status === "good")).toEqual([]);
    const truth = readSp3(openData("igs-2011-282/archive/products/igs16570.sp3.gz"));
    expect(medianBySystem(orbitErrorsMm(sp3, truth)).G).toBeLessThan(300);
  });
});
