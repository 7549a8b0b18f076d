import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { realOrbitRun } from "../../../../scripts/validation/orbits/real.ts";
import { describeIf } from "../../../support/availability.ts";
import { readJson, scratchFolders, zerodiff } from "../../../support/cli.ts";
import { describeWithData } from "../../../support/real-data.ts";
import { FORMATS, parse } from "./formats.ts";
import { expectSameTable, readersBin, readInPython } from "./python-readers.ts";

const NETWORK = "2016/005/network";
const PRODUCTS = [
  ["sp3", `${NETWORK}/ZDF0MGXFIN_20160050000_01D_05M_ORB.SP3.gz`],
  ["erp", `${NETWORK}/ZDF0MGXFIN_20160050000_01D_01D_ERP.ERP.gz`],
  ["antex", "satellite-antennas.atx"],
];

describeWithData("the products of orbit determination", () => {
  describeIf(readersBin, "Python with gnssanalysis and midgard", "in an independent reader", () => {
    const newFolder = scratchFolders();

    it("have the same values, and the pole of solution.json", async () => {
      const folder = newFolder();
      const args = realOrbitRun(folder, /gbm18782\.sp3/).map((arg) => (arg === "orbits" ? "antennas" : arg));
      const run = await zerodiff([...args, "--systems", "G", "--signals", "dual", "--interval", "900"]);
      expect(run.status, run.stderr).toBe(0);
      const files = PRODUCTS.map(([kind, path]) => [kind, join(folder, "out", path)]);
      const tables = readInPython(files);
      for (const [index, [kind, path]] of files.entries()) {
        const bytes = readFileSync(path);
        const { value, codes } = parse(FORMATS[kind].read, path.endsWith(".gz") ? gunzipSync(bytes) : bytes);
        expect(codes, path).toEqual([]);
        expectSameTable(kind, tables[index], value);
      }
      const { xPoleMas } = readJson(folder, "out", NETWORK, "solution.json").orbits.earthRotation;
      expect(1e3 * tables[1]["5739250 Xpole"]).toBeCloseTo(xPoleMas.value, 2);
    });
  });
});
