import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { beforeAll, expect, it } from "vitest";
import { describeIf } from "../../../support/availability.ts";
import { readJson, scratchFolders, zerodiff } from "../../../support/cli.ts";
import { FORMATS, parse } from "./formats.ts";
import { expectSameTable, readersBin, readInPython } from "./python-readers.ts";

const KINDS = { SNX: "sinex", BIA: "bias", TRO: "troposphere", CLK: "clock", SP3: "sp3", ERP: "erp", INX: "ionex" };

describeIf(readersBin, "Python with gnssanalysis and midgard", "a run's products in an independent reader", () => {
  const newFolder = scratchFolders();
  let day = "";
  let products = [];

  beforeAll(async () => {
    const folder = newFolder();
    const network = [
      "--stations",
      "4",
      "--radius",
      "1500",
      "--systems",
      "GE",
      "--signals",
      "dual",
      "--interval",
      "900",
    ];
    await zerodiff(["simulate", "--out", folder, "--from", "2024-03-01", ...network]);
    const out = join(folder, "out");
    const run = await zerodiff([
      "run",
      "--archive",
      join(folder, "archive"),
      "--out",
      out,
      "--estimate",
      "biases,clocks",
    ]);
    expect(run.status, run.stderr).toBe(0);
    day = join(out, "2024/061");
    const paths = readdirSync(day, { recursive: true }).filter((path) => /(network|S001).ZDF/.test(path));
    const files = paths.map((path) => [KINDS[path.split(".").at(-2)], join(day, path)]);
    products = readInPython(files).map((table, index) => ({ path: paths[index], kind: files[index][0], table }));
  });

  it("has the same values in every product file", () => {
    const kindsOf = (place) => products.filter(({ path }) => path.startsWith(place)).map(({ kind }) => kind);
    expect(kindsOf("stations")).toEqual(expect.arrayContaining(["troposphere", "clock"]));
    expect(kindsOf("network")).toEqual(expect.arrayContaining(["sinex", "bias", "troposphere", "clock", "sp3"]));
    for (const { path, kind, table } of products) {
      const { value, codes } = parse(FORMATS[kind].read, gunzipSync(readFileSync(join(day, path))));
      expect(codes, path).toEqual([]);
      expectSameTable(kind, table, value);
    }
  });

  it("finds the positions of the network's solution in its SINEX", () => {
    const rows = Object.entries(products.find(({ kind }) => kind === "sinex").table);
    const { stations } = readJson(day, "network/solution.json");
    expect(stations).toHaveLength(4);
    for (const { station, position } of stations) {
      const foundM = rows.filter(([key]) => new RegExp(`^${station} \\d+ STA`).test(key)).map(([, valueM]) => valueM);
      expect(foundM).toEqual([position.x, position.y, position.z].map((valueM) => expect.closeTo(valueM, 3)));
    }
  });
});
