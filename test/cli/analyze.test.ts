import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { beforeAll, describe, expect, it } from "vitest";
import { openInput } from "../../cli/input-file.ts";
import { readCsv } from "../../core/analysis/table.ts";
import { median } from "../../core/base/statistics.ts";
import { parseDay } from "../../core/base/time.ts";
import { readBiasSinex, writeBiasSinex } from "../../core/formats/bias-sinex.ts";
import { productName } from "../../core/formats/product-name.ts";
import { receiverDelay } from "../../core/simulation/delays.ts";
import { createSimulation } from "../../core/simulation/index.ts";
import { runOnce, scratchFolders, zerodiff } from "../support/cli.ts";
import { dataPath, describeWithData } from "../support/real-data.ts";

const scratch = scratchFolders();

async function succeed(...args) {
  const { status, stdout, stderr } = await zerodiff(args);
  expect(status, stderr).toBe(0);
  return stdout;
}
const analyze = async (...args) => JSON.parse(await succeed("analyze", ...args, "--json"));
const rowOf = (rows, signals) => rows.find((row) => row.signals === signals);
const observations = (folder, station) =>
  join(folder, `archive/obs/2024/061/${station}00SIM_R_20240610000_01D_10M_MO.crx.gz`);

describe("analyze, on two simulated receivers that share an antenna", () => {
  const folder = scratch();
  const results = join(folder, "results");
  const { settings, sites } = createSimulation({ stations: 3 });
  const betweenBandsM = (site) =>
    receiverDelay(settings, site, parseDay("2024-03-01"), "G2W").codeM -
    receiverDelay(settings, site, parseDay("2024-03-01"), "G1C").codeM;
  const trueOffsetM = betweenBandsM(sites[1]) - betweenBandsM(sites[0]);

  beforeAll(async () => {
    // A sixth of the epochs at 0.4 of the noise is worth a whole day at 300 s.
    const effects = "--noise 0.4 --baseline 0 --bias-step S002,2024-03-05,G2W,0.25 --radius 1500";
    await succeed(
      "simulate",
      "--out",
      folder,
      ...`--stations 3 --days 8 --hours 8 --interval 600 --systems G ${effects}`.split(" "),
    );
    await succeed("run", "--archive", join(folder, "archive"), "--out", results, "--outputs", "tec", "--jobs", "1");
  });

  it("gives their difference in code delay from signal differences", async () => {
    const { summary } = await analyze("differences", observations(folder, "S002"), observations(folder, "S001"));
    expect(Math.abs(rowOf(summary, "G C2W-C1C").meanM - trueOffsetM)).toBeLessThan(0.05);
    expect(rowOf(summary, "G L2W-L1C").stdM).toBeLessThan(0.004);
    expect(rowOf(summary, "G C1C-L1C")).toMatchObject({ kind: "code-phase", meanM: null });
    expect(rowOf(summary, "G C2X-C1C / C2W-C1C")).toBeDefined();
  });

  it("calibrates one against the other, so that raw-constrained gives both the same TEC", async () => {
    const [products, out] = [scratch(), scratch()];
    cpSync(join(folder, "archive/products"), products, { recursive: true });
    const flags = ["--reference", "S001", "--stations", "S002", "--from", "2024-03-01", "--to", "2024-03-03"];
    const { summary } = await analyze("calibrate", results, ...flags, "--out", join(products, "receivers.bia"));
    expect(Math.abs(rowOf(summary, "G C2W-C1C").delayM - trueOffsetM)).toBeLessThan(0.05);

    // The reference's biases are on the datum of the first day's network solution, so the satellites' must be too.
    const network = readBiasSinex(
      await openInput(join(results, "2024/061/network", productName(parseDay("2024-061"), "OSB.BIA"))),
    );
    const biases = network.biases.filter(({ station }) => !station).map((row) => ({ ...row, untilS: Infinity }));
    writeFileSync(join(products, "satellites.bia"), writeBiasSinex({ ...network, biases }));

    const later = join(folder, "archive/obs/2024/064");
    await succeed("ppp", later, "--products", products, "--out", out, "--setup", "raw-constrained", "--jobs", "1");
    const offsetTecu = (root) => {
      const [first, second] = ["S001", "S002"].map((station) =>
        readCsv(gunzipSync(readFileSync(join(root, "2024/064/stations", station, "tec.csv.gz")))),
      );
      const known = new Map(first.map((row) => [row.time + row.satellite, Number(row.stec_tecu)]));
      return Math.abs(
        median(second.map((row) => row.stec_tecu - known.get(row.time + row.satellite)).filter(Number.isFinite)),
      );
    };
    expect(offsetTecu(results)).toBeGreaterThan(5);
    // One TECU is 10 cm.
    expect(offsetTecu(out)).toBeLessThan(0.7);
  });

  it.each([
    ["the network's biases", []],
    ["TEC differences", ["--reference", "S001", "--stations", "S002"]],
  ])("finds the 0.25 m step and nothing else in %s", async (_, flags) => {
    const { steps, details } = await analyze("stability", results, ...flags);
    expect(details.length).toBeGreaterThan(2);
    expect(steps).toMatchObject([
      { owner: "S002", signals: "G C1C-C2W", date: "2024-03-05", change: "firmware 1.0 -> 2.0" },
    ]);
    expect(Math.abs(steps[0].stepM + 0.25)).toBeLessThan(0.08);
  });

  it("says what is missing", async () => {
    const empty = await zerodiff(["analyze", "stability", scratch()]);
    expect([empty.status, empty.stderr]).toEqual([1, expect.stringMatching(/no bias series.*\[results-missing\]/)]);
    const solution = join(results, "2024/061/stations/S002/solution.json");
    const raw = await zerodiff(["analyze", "differences", observations(folder, "S002"), "--solution", solution]);
    expect([raw.status, raw.stderr]).toEqual([0, expect.stringMatching(/--antex.*\[antenna-offsets-left-in\]/)]);
    const later = scratch();
    mkdirSync(join(later, "series"));
    writeFileSync(join(later, "series/index.json"), '{ "schema": 2 }');
    expect((await zerodiff(["analyze", "stability", later])).stderr).toMatch(/index.json.*schema 2.*\[newer-results\]/);
    const unknown = await zerodiff(["analyze", "calibrate", results, "--reference", "NONE"]);
    expect([unknown.status, unknown.stderr]).toEqual([1, expect.stringContaining("no solution of NONE")]);
    const far = await zerodiff(["analyze", "calibrate", results, "--reference", "S001", "--to", "2024-03-01"]);
    expect(far.stderr).toMatch(/S003 is \d+ km from S001.*\[long-baseline\]/);
  });
});

describe("analyze variation, on a simulated receiver that feels the temperature", () => {
  const folder = scratch();
  const pair = [observations(folder, "S002"), observations(folder, "S001")];
  beforeAll(() =>
    succeed(
      "simulate",
      "--out",
      folder,
      ..."--stations 2 --systems GE --hours 8 --interval 600 --baseline 0 --thermal S002,16.6".split(" "),
    ),
  );

  it("recovers its 16.6 mm/K on the phases, and nothing significant on the codes", async () => {
    const { temperature } = await analyze(
      "variation",
      ...pair,
      "--temperature",
      join(folder, "truth/2024/061/temperature.csv"),
    );
    for (const signals of ["G L2W-L1C", "E L5X-L1X / L5Q-L1C"])
      expect(rowOf(temperature, signals).driftMmPerKelvin).toBeCloseTo(16.6, 0);
    const code = rowOf(temperature, "G C2W-C1C");
    expect(Math.abs(code.driftMmPerKelvin)).toBeLessThan((3 * code.stdMmPerKelvin) / Math.sqrt(code.satellites));
  });

  it.each([
    ["when,temperature\n2024-03-01T00:00:00,20\n", /heading such as "time"/],
    ["time,temperature\n2024-03-01T00:00:00,20,5\n", /row 1 has more cells/],
    ["time;temperature\n2024-03-01T00:00:00;20\n1.3.2024;21\n", /row 2: "1.3.2024" is not a time/],
    ["time,temperature\n2020-01-01T00:00:00,20\n2020-01-01T01:00:00,25\n", /no change of temperature during/],
  ])("refuses the temperatures %j", async (text, message) => {
    writeFileSync(join(folder, "wrong.csv"), text);
    const { status, stderr } = await zerodiff([
      "analyze",
      "variation",
      ...pair,
      "--temperature",
      join(folder, "wrong.csv"),
    ]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  });
});

describeWithData("analyze, on mgex-2016-005", () => {
  const file = (station) => dataPath(`mgex-2016-005/archive/obs/${station.toLowerCase()}0050.16o.Z`);

  it("finds signal differences within 10 cm of the PPP's code delays", async () => {
    const station = "REUN";
    const { out } = await runOnce(["run", "--archive", dataPath("mgex-2016-005/archive")]);
    const { summary } = await analyze(
      "differences",
      file(station),
      "--antex",
      dataPath("mgex-2016-005/archive/products/igs08.atx.gz"),
      "--solution",
      join(out, "2016/005/stations", station, "solution.json"),
    );
    const compared = summary.filter(({ pppM }) => pppM !== null);
    expect(compared.length).toBeGreaterThanOrEqual(5);
    for (const { signals, meanM, pppM } of compared) expect(Math.abs(meanM - pppM), signals).toBeLessThan(0.1);
  });

  it("shows the L5 drift of GPS IIF, against steady Galileo", async () => {
    const series = join(scratch(), "series.csv");
    const { summary } = await analyze("variation", file("BRUX"), "--systems", "GE", "--series", series);
    expect(rowOf(summary, "G L5Q-(L1C L2W)").medianMm).toBeGreaterThan(40);
    expect(rowOf(summary, "E L7Q-(L1C L5Q)").medianMm).toBeLessThan(15);
    expect(readCsv(readFileSync(series)).filter(({ satellite }) => satellite === "G24").length).toBeGreaterThan(1000);
  });
});
