import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import {
  blankClocks,
  fiveStations,
  leftOutCommands,
  MGEX,
  readNetwork,
  receiverBiasErrorNs,
} from "../../../scripts/validation/network/real.ts";
import { readJson, runOnce, scratchFolders, zerodiff } from "../../support/cli.ts";
import { dataPath, describeWithData, score } from "../../support/real-data.ts";

describeWithData("the network stage on real data", () => {
  const folder = scratchFolders();
  const archive = dataPath(MGEX, "archive");
  let blanked = "";
  beforeAll(() => {
    blanked = blankClocks(archive, folder());
  });
  async function run(args) {
    const out = folder();
    const { status, stderr } = await zerodiff([...args, "--out", out]);
    expect(status, stderr).toBe(0);
    return out;
  }

  it("finds CODE's P1-P2 biases of satellites and receivers", async () => {
    const { out } = await runOnce(["run", "--archive", archive]);
    const satellites = score("biases", out, MGEX);
    expect(satellites.rms).toBeLessThanOrEqual(0.25);
    expect(satellites.count).toBeGreaterThanOrEqual(29);
    const receivers = receiverBiasErrorNs(readNetwork(out), dataPath(MGEX, "reference/P1P21601_ALL.DCB.gz"));
    expect(receivers.rms).toBeLessThanOrEqual(1);
    expect(receivers.count).toBe(8);
  });

  it("fixes nine tenths of the GPS and of the Galileo double differences", async () => {
    const { out } = await runOnce(["run", "--archive", archive, "--ambiguities", "fixed"]);
    const { systems, crossSystem } = readNetwork(out).ambiguities;
    for (const system of "GE") expect(systems[system].fixed / systems[system].candidates).toBeGreaterThanOrEqual(0.9);
    expect(systems.G.candidates).toBeGreaterThan(900);
    expect(crossSystem.candidates).toBeGreaterThan(0);
    const { e, n, u, count } = score("network", out, MGEX);
    expect(count).toBe(10);
    expect(e).toBeLessThanOrEqual(2.5);
    expect(Math.hypot(e, n, u)).toBeLessThanOrEqual(5);
  });

  it("estimates satellite clocks from broadcast ones", async () => {
    const out = await run(["run", "--archive", blanked, "--estimate", "clocks", "--outputs", "none"]);
    const { std, count } = score("clocks", out, MGEX);
    expect(std).toBeLessThanOrEqual(0.08);
    expect(count).toBeGreaterThan(6500);
  });

  it("gives clocks and biases with which a station outside the network fixes its ambiguities", async () => {
    const commands = leftOutCommands(blanked, "M0SE", ["--systems", "GE"]);
    const out = await run(commands.station(await run(commands.network)));
    const { fixed, candidates } = readJson(join(out, "2016/005/stations", "M0SE", "solution.json")).ambiguities;
    expect(candidates).toBeGreaterThan(100);
    expect(fixed / candidates).toBeGreaterThanOrEqual(0.85);
  });

  it("leaves a station that shares no satellites out of the clocks, and keeps the others in place", async () => {
    const out = await run([...fiveStations(), "--estimate", "clocks", "--ambiguities", "fixed"]);
    const { stations, ambiguities } = readNetwork(out, "2011/282");
    expect(stations.filter(({ role }) => role === "alone").map(({ station }) => station)).toEqual(["KERG"]);
    for (const { station, shiftEnuM } of stations) expect(Math.hypot(...shiftEnuM), station).toBeLessThan(0.01);
    expect(ambiguities.fixed / ambiguities.candidates).toBeGreaterThan(0.85);
  });

  it("has the slant TEC of IONEX with constrained biases", async () => {
    const out = await run([...fiveStations(), "--network", "raw-constrained"]);
    const { stations } = readNetwork(out, "2011/282");
    expect(stations).toHaveLength(5);
    for (const { station, ionexDifferenceM } of stations)
      expect(Math.abs(ionexDifferenceM?.mean), station).toBeLessThan(1);
  });
});
