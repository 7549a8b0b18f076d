import { expect, it } from "vitest";
import { createFolderStore } from "../../../cli/folder-store.ts";
import { listAll } from "../../../core/pipeline/records.ts";
import { copyStore } from "../../../scripts/emulator/copy-store.ts";
import { dataPath, describeWithData } from "../../support/real-data.ts";
import { simulateInto } from "../support/cloud.ts";

const productKinds = (hashes) =>
  Object.keys(hashes).flatMap((key) => /network\/.*_(\w{3}\.\w{3})\.gz$/.exec(key)?.[1] ?? []);

const flagsOf = (options) => Object.entries(options).flatMap(([name, value]) => [`--${name}`, value]);

export function productCases(cloud) {
  /** Processes a folder in both ways, and demands the same files with the same bytes. */
  async function compare(name, folder, input = {}, flags = []) {
    const places = { ...cloud.places(name), ...input };
    await cloud.upload(folder, places.archive);
    const [output, local] = await Promise.all([cloud.succeed(places), cloud.runLocally(folder, ...flags)]);
    expect(await cloud.results(places.out)).toEqual(local);
    return { ...places, output, kinds: productKinds(local) };
  }

  async function simulated(options, edit) {
    const folder = cloud.newFolder();
    await simulateInto(createFolderStore(folder), options, edit);
    return folder;
  }

  it("equal the local run's, with a corrupt station and a day without orbits, and are kept by a rerun", async () => {
    const folder = await simulated({ stations: 4, days: 2, systems: "G", signals: "dual", hours: 6 }, (key, bytes) => {
      if (/2024062.*\.SP3/.test(key)) return null;
      return /S002.*2024061/.test(key) ? bytes.map((byte, index) => (index < 20 ? byte : byte ^ 0x55)) : bytes;
    });
    const { archive, out, output, kinds } = await compare("flawed", folder);
    expect(output).toMatchObject({ solved: 3, rejected: 5, reused: 0, days: 2, networks: 1 });
    expect(kinds).toEqual(expect.arrayContaining(["SOL.SNX", "OSB.BIA"]));
    const corrupt = await cloud.json(out, "2024/061/stations/S002/solution.json");
    expect(corrupt).toMatchObject({
      status: "rejected",
      reason: { message: expect.stringContaining("S00200SIM_R_2024061") },
    });
    const withoutOrbits = await cloud.json(out, "2024/062/stations/S001/solution.json");
    expect(withoutOrbits.reason.message).toMatch(/orbit/);

    const before = await cloud.results(out);
    expect(await cloud.succeed({ archive, out })).toMatchObject({ solved: 3, rejected: 5, reused: 8 });
    expect(await cloud.results(out)).toEqual(before);
  });

  it("equal the local run's with fixed ambiguities and clocks, and with stations attached to a core", async () => {
    const folder = await simulated({ stations: 6, systems: "G", signals: "dual", hours: 8, radiusKm: 1000 });
    const strategy = { ambiguities: "fixed", estimate: "clocks", "core-stations": "4" };
    const input = { strategy, archive: `${cloud.readable}fixed` };
    const { out, kinds } = await compare("fixed", folder, input, flagsOf(strategy));
    expect(kinds).toContain("CLK.CLK");
    const { ambiguities, stations } = await cloud.json(out, "2024/061/network/solution.json");
    expect(ambiguities.fixed).toBeGreaterThan(20);
    expect(stations.filter(({ role }) => role === "attached")).toHaveLength(2);
  });

  describeWithData("of real data", () => {
    it("equal the local run's on mgex-2016-005", async () => {
      const { output, kinds } = await compare("mgex", dataPath("mgex-2016-005/archive"));
      expect(output).toMatchObject({ solved: 12, rejected: 0, networks: 1 });
      expect(kinds).toEqual(expect.arrayContaining(["SOL.SNX", "OSB.BIA"]));
    });

    it("equal the local run's with orbits, from broadcast ephemerides", async () => {
      const folder = cloud.newFolder();
      const copy = createFolderStore(folder);
      await copyStore(createFolderStore(dataPath("mgex-2016-005/archive")), copy);
      await copy.remove((await listAll(copy, "")).map(({ key }) => key).filter((key) => /\.sp3/i.test(key)));
      const tables = `${cloud.readable}tables`;
      await cloud.upload(dataPath("tables"), tables);
      const strategy = { estimate: "orbits", systems: "G", signals: "dual", interval: "900", outputs: "none" };
      const flags = flagsOf({ ...strategy, tables: dataPath("tables") });
      const { kinds } = await compare("orbits", folder, { strategy, tables }, flags);
      expect(kinds).toEqual(expect.arrayContaining(["ORB.SP3", "ERP.ERP", "CLK.CLK"]));
    });
  });
}
