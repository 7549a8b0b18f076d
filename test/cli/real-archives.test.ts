import { expect, it } from "vitest";
import { readJson, runOnce } from "../support/cli.ts";
import { dataPath, describeWithData, score } from "../support/real-data.ts";

const run = (set) => runOnce(["run", "--archive", dataPath(`${set}/archive`)]);
const ppp = (set) =>
  runOnce(["ppp", dataPath(`${set}/archive/obs`), "--products", dataPath(`${set}/archive/products`)]);

describeWithData("the main job on real archives", () => {
  it("solves twelve MGEX stations to 6 / 4 / 8 mm, and the satellites' biases to 0.5 ns", async () => {
    const { out, status } = await run("mgex-2016-005");
    expect(status).toBe(0);
    expect(readJson(out, "summary.json")).toMatchObject({ solved: 12, rejected: 0 });
    const { e: east, n: north, u: up } = score("positions", out, "mgex-2016-005");
    expect(east).toBeLessThanOrEqual(6);
    expect(north).toBeLessThanOrEqual(4);
    expect(up).toBeLessThanOrEqual(8);
    const { rms, count } = score("biases", out, "mgex-2016-005");
    expect(rms).toBeLessThanOrEqual(0.5);
    expect(count).toBeGreaterThanOrEqual(29);
  });

  it("puts ESBC within 10 / 10 / 15 mm of its reference, without reading its navigation file", async () => {
    const { out, status } = await ppp("esbc-2020-177");
    expect(status).toBe(0);
    const { e: east, n: north, u: up } = score("positions", out, "esbc-2020-177");
    expect(Math.max(east, north)).toBeLessThanOrEqual(10);
    expect(up).toBeLessThanOrEqual(15);
    const { intervalS, inputs } = readJson(out, "2020/177/stations/ESBC/solution.json");
    expect([intervalS, inputs.filter(({ name }) => name.includes("_MN."))]).toEqual([30, []]);
  });

  it("finds each day's products in an archive of short names", async () => {
    const { out, status } = await run("igs-2011-282");
    expect(status).toBe(0);
    expect(readJson(out, "summary.json").days.map(({ solved }) => solved)).toEqual([5, 2, 2, 2, 2, 2]);
    const inputsOf = (day) =>
      readJson(out, `2011/${day}/stations/BRUS/solution.json`).inputs.map(({ name }) => name.replace(".gz", ""));
    const shared = ["igs08.atx", "P1C11110.DCB", "igs16577.erp", "FES2004.BLQ"];
    const orbits = (...days) => days.map((day) => `igs${day}.sp3`);
    expect(inputsOf(282).sort()).toEqual(["brus2820.11d", "igsg2820.11i", ...orbits(16570, 16571), ...shared].sort());
    expect(inputsOf(283).sort()).toEqual(
      ["brus2830.11d", "igsg2830.11i", "igs16571.clk", ...orbits(16571, 16572), ...shared].sort(),
    );
  });
});
