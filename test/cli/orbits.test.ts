import { copyFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { realOrbitRun } from "../../scripts/validation/orbits/real.ts";
import { readJson, scratchFolders, zerodiff } from "../support/cli.ts";
import { dataPath, describeWithData, score } from "../support/real-data.ts";

describeWithData("--estimate orbits on twelve real stations, without the day's orbits", () => {
  const scratch = scratchFolders();
  let out;
  beforeAll(async () => {
    const folder = scratch();
    out = join(folder, "out");
    const { status, stderr } = await zerodiff([...realOrbitRun(folder, /gbm18782\.sp3/), "--systems", "G"]);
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
    const { position } = readJson(folder, "out/2016/005/stations/BRUX/solution.json");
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
