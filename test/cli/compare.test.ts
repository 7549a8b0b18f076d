import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { openInput } from "../../cli/input-file.ts";
import { rms } from "../../core/base/statistics.ts";
import { gzipped } from "../../core/formats/product-name.ts";
import { writeClocks } from "../../core/formats/rinex-clock.ts";
import { readSp3 } from "../../core/formats/sp3.ts";
import { readJson, runOnce, scratchFolders, zerodiff } from "../support/cli.ts";
import { dataPath, describeWithData, score } from "../support/real-data.ts";

const scratch = scratchFolders();

async function compare(...args) {
  const { status, stdout, stderr } = await zerodiff(["compare", ...args, "--json"]);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

describe("compare", () => {
  const folder = scratch();
  const table = (name, text) => writeFileSync(join(folder, name), text) ?? join(folder, name);

  it("reads positions from CSV, and prints a table", async () => {
    const ours = table("ours.csv", "station,x,y,z\nAAAA00XYZ,6378137.003,0.001,0.002\n");
    const { stdout } = await zerodiff([
      "compare",
      ours,
      table("theirs.csv", "station;x;y;z\r\naaaa;6378137,0;0;0\r\n;;;\r\nbbbb;NaN;0;0\r\n"),
    ]);
    expect(stdout).toMatch(/rms_east_mm +rms_north_mm +rms_up_mm\n.*as is +1 +1\.00 +2\.00 +3\.00/);
  });

  it("fails when there is nothing in common, or no such file", async () => {
    const [first, second] = ["AAAA", "BBBB"].map((name) =>
      table(`${name}.csv`, `station,x,y,z\n${name},6378137,0,0\n`),
    );
    const apart = await zerodiff(["compare", first, second]);
    expect([apart.status, apart.stderr]).toEqual([
      1,
      expect.stringMatching(/no coordinates in common.*\[nothing-in-common\]/),
    ]);
    expect((await zerodiff(["compare", join(folder, "absent"), second])).status).toBe(2);
  });
});

describeWithData("compare agrees with the scoring script", () => {
  const SET = "mgex-2016-005";
  const reference = (name) => dataPath(SET, "reference", name);
  const results = async () => (await runOnce(["run", "--archive", dataPath(SET, "archive")])).out;

  it.each([
    ["positions", "station"],
    ["network", "network"],
  ])("on %s", async (kind, stage) => {
    const out = await results();
    const { coordinates } = await compare(out, reference("positions.csv"), "--stage", stage, "--exclude", "KOUG");
    const [{ count, rmsEastMm, rmsNorthMm, rmsUpMm }, aligned] = coordinates.summary;
    const scored = score(kind, out, SET);
    expect(count).toBe(scored.count);
    for (const [axis, valueMm] of Object.entries({ e: rmsEastMm, n: rmsNorthMm, u: rmsUpMm }))
      expect(valueMm).toBeCloseTo(scored[axis], 2);
    expect(Math.hypot(aligned.rmsEastMm, aligned.rmsNorthMm, aligned.rmsUpMm)).toBeLessThan(
      Math.hypot(scored.e, scored.n, scored.u),
    );
  });

  it("on zenith delays and biases", async () => {
    const out = await results();
    const [delays] = (await compare(out, reference("ztd.csv.gz"), "--stage", "station")).troposphere.summary;
    expect(delays.rmsMm).toBeCloseTo(score("troposphere", out, SET).rms, 2);
    const [biases] = (await compare(out, reference("P1P21601.DCB.gz"), "--systems", "G")).biases.summary;
    expect({ rms: Number(biases.rmsNs.toFixed(3)), count: biases.count }).toEqual(score("biases", out, SET));
  });

  it("on orbits and clocks, with other centres' products standing in for ours", async () => {
    const out = scratch();
    const network = join(out, "2016/005/network");
    mkdirSync(network, { recursive: true });
    const gfz = dataPath(SET, "archive/products/gbm18782.sp3.gz");
    const igs = readSp3(await openInput(reference("igs18782.sp3.gz")));
    const satellites = igs.satellites
      .map(({ satellite, clockS }) => ({
        name: satellite,
        timeS: igs.timeS.filter((_, i) => !Number.isNaN(clockS[i])),
        clockS: clockS.filter(Number.isFinite),
      }))
      .filter(({ timeS }) => timeS.length > 0);
    writeFileSync(join(network, "ZDF_ORB.SP3.gz"), gzipped((await openInput(gfz)).bytes));
    writeFileSync(
      join(network, "ZDF_CLK.CLK.gz"),
      gzipped(writeClocks({ version: 3, agency: "IGS", satellites, receivers: [] })),
    );

    const [orbits] = (await compare(out, reference("igs18782.sp3.gz"), "--only", "orbits")).orbits.summary;
    expect({ median: Number(orbits.medianRmsMm.toFixed(3)), count: orbits.count }).toEqual(score("orbits", out, SET));
    const [clocks] = (await compare(out, gfz, "--only", "clocks")).clocks.summary;
    expect({ std: Number(clocks.stdNs.toFixed(3)), count: clocks.count }).toEqual(score("clocks", out, SET));
  });
});

describeWithData("the time series of igs-2011-282", () => {
  it("has the scoring script's repeatability, and no step in positions or biases", async () => {
    const flags = ["--stations", "BRUS,CAGZ", "--outputs", "none", "--jobs", "1"];
    const { out } = await runOnce(["run", "--archive", dataPath("igs-2011-282/archive"), ...flags]);
    const { stations, steps } = readJson(out, "series/index.json");
    const scored = score("repeatability", out, "igs-2011-282");
    // The series has the network's positions, and the script reads the stations' own.
    for (const [axis, name] of Object.entries({ e: "East", n: "North", u: "Up" })) {
      expect(Math.abs(rms(stations.map((station) => station[`repeatability${name}Mm`])) - scored[axis])).toBeLessThan(
        0.5,
      );
    }
    expect(steps).toEqual([]);
    const stability = JSON.parse((await zerodiff(["analyze", "stability", out, "--json"])).stdout);
    expect(stability.details.length).toBeGreaterThan(30);
    expect(stability.steps).toEqual([]);
  });
});
