import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { readAntenna, readAntex, writeAntex } from "../../../../core/formats/antex.ts";
import { readSp3, writeSp3 } from "../../../../core/formats/sp3.ts";
import { openSource } from "../../../../core/formats/unpack.ts";
import { describeContent } from "../../../../core/pipeline/archive/content.ts";
import { recognise } from "../../../../core/pipeline/archive/names.ts";
import { createMemoryStore } from "../../../../core/pipeline/memory-store.ts";
import { loadDay } from "../../../../core/pipeline/products/load.ts";
import { listAll } from "../../../../core/pipeline/records.ts";
import { parseStrategy, settingsOf } from "../../../../core/pipeline/strategy.ts";
import { codesOf, FIRST_DAY, nameIn, tinyArchive, watched } from "../../../support/pipeline.ts";
import { noWarning } from "../../../support/simulated.ts";

const source = tinyArchive({ stations: 1, extras: ["navigation", "biases"] });
const bytesOf = (pattern) => source.get(nameIn(source, pattern));
const [SP3, NEXT_SP3, CLK, ERP, BIA, ATX, NAV] = [
  /061.*SP3/,
  /062.*SP3/,
  /061.*CLK/,
  /061.*ERP/,
  /061.*BIA/,
  /atx/,
  /061.*N\.rnx/,
].map(bytesOf);
const LOGIN_PAGE = Buffer.from("<html><title>Sign in</title></html>");
const open = (bytes) => openSource("file", bytes, noWarning);

const long = (series, kind, day = "061") => `${series}_2024${day}0000_01D_05M_${kind}.gz`;
const orbit = (series, day) => long(series, "ORB.SP3", day);
const clock = (series) => long(series, "CLK.CLK");

const editedOrbit = (edit) => writeSp3({ ...readSp3(open(SP3)), ...edit });
const withoutClocks = editedOrbit({
  satellites: readSp3(open(SP3)).satellites.map((satellite) => ({
    ...satellite,
    clockS: satellite.clockS.map(() => Number.NaN),
  })),
});

async function load(contents, strategy = {}) {
  const store = createMemoryStore();
  const all = Object.entries({ "igs20.atx": ATX, ...contents }).filter(([, bytes]) => bytes);
  for (const [name, bytes] of all) await store.put(name, bytes);
  const files = [];
  for (const entry of await listAll(store, "")) {
    files.push({
      ...(recognise(entry.key) ?? describeContent(entry.key, await store.get(entry.key))),
      ...entry,
      location: "",
    });
  }
  const read = [];
  const context = { open: async () => watched(store, (_, key) => read.push(key)), cache: new Map() };
  const loaded = await loadDay(context, files, FIRST_DAY, settingsOf(parseStrategy(strategy)));
  return {
    ...loaded,
    read,
    inputs: loaded.provenance.inputs.map(({ name }) => name),
    warnings: loaded.provenance.warnings,
  };
}

describe("orbits and clocks", () => {
  it.each([
    ["final before rapid", "IGS0OPSFIN", "COD0MGXRAP"],
    ["rapid before ultra-rapid", "IGS0OPSRAP", "COD0OPSULT"],
    ["multi-GNSS before operational", "WUM0MGXFIN", "COD0OPSFIN"],
    ["centres in the stated order", "GFZ0MGXFIN", "ESA0MGXFIN"],
    ["our own before others'", "ZDF0MGXFIN", "COD0MGXFIN"],
  ])("are chosen %s, and the others are not read", async (_, better, worse) => {
    const { choice, read } = await load({
      [orbit(worse)]: SP3,
      [clock(worse)]: CLK,
      [orbit(better)]: SP3,
      [clock(better)]: CLK,
    });
    expect(choice).toMatchObject({ series: better, orbits: orbit(better), clocks: clock(better) });
    expect(read.filter((name) => name.startsWith(worse))).toEqual([]);
  });

  it("are those of the centres that the user names, and no other's", async () => {
    const files = { [orbit("COD0MGXFIN")]: SP3, [orbit("ESA0OPSRAP")]: SP3 };
    expect((await load(files, { centres: "jpl,esa" })).choice.series).toBe("ESA0OPSRAP");
    await expect(load(files, { centres: "JPL" })).rejects.toThrow("no usable SP3 file of JPL for 2024-03-01");
  });

  it("pair a short name with a long one of the same series", async () => {
    expect((await load({ "com23035.sp3": SP3, [clock("COD0MGXFIN")]: CLK })).choice.clocks).toBe(clock("COD0MGXFIN"));
  });

  it.each(["GFZ0MGXFIN", "COD0MGXRAP"])("are never mixed with the clocks of %s", async (other) => {
    const { choice, products, warnings } = await load({ [orbit("COD0MGXFIN")]: SP3, [clock(other)]: CLK });
    expect([choice.clocks, products.clocks, codesOf(warnings)]).toEqual([
      orbit("COD0MGXFIN"),
      undefined,
      ["clocks-of-other-series"],
    ]);
    await expect(load({ [orbit("COD0MGXFIN")]: withoutClocks, [clock(other)]: CLK })).rejects.toMatchObject({
      code: "no-clocks",
    });
  });

  it("both come from the next series when the best has a damaged orbit file", async () => {
    const { choice, warnings } = await load({
      [orbit("COD0MGXFIN")]: LOGIN_PAGE,
      [clock("COD0MGXFIN")]: CLK,
      [orbit("GFZ0MGXFIN")]: SP3,
      [clock("GFZ0MGXFIN")]: CLK,
    });
    expect(choice).toMatchObject({ orbits: orbit("GFZ0MGXFIN"), clocks: clock("GFZ0MGXFIN") });
    expect(warnings[0].message).toMatch(/^COD0MGXFIN.*web page/);
  });

  it("are refused when the file holds another day than its name says", async () => {
    await expect(load({ [orbit("COD0MGXFIN")]: NEXT_SP3 })).rejects.toThrow(
      /COD0MGXFIN.*no satellite record of 2024-03-01/,
    );
  });

  it("take the next day's orbit only from their own series", async () => {
    const own = { [orbit("COD0MGXFIN")]: SP3 };
    expect((await load({ ...own, [orbit("COD0MGXFIN", "062")]: NEXT_SP3 })).products.orbits).toHaveLength(2);
    expect((await load({ ...own, [orbit("COD0MGXRAP", "062")]: NEXT_SP3 })).products.orbits).toHaveLength(1);
  });

  it("are paired by their headers when their names say nothing", async () => {
    expect((await load({ "my.sp3": SP3, "my.clk": CLK })).choice).toMatchObject({
      orbits: "my.sp3",
      clocks: "my.clk",
      latency: "unknown",
    });
  });

  it("fall back on broadcast clocks only when clocks are to be estimated", async () => {
    const navigation = { "BRDC00IGS_R_20240610000_01D_MN.rnx.gz": NAV };
    const files = { [orbit("COD0MGXFIN")]: withoutClocks, ...navigation };
    await expect(load(files)).rejects.toMatchObject({ code: "no-clocks" });
    const { products, choice } = await load(files, { estimate: "clocks" });
    expect([products.precise, choice.clocks]).toEqual([false, Object.keys(navigation)[0]]);
    await expect(load({ [orbit("COD0MGXFIN")]: withoutClocks }, { estimate: "clocks" })).rejects.toMatchObject({
      code: "no-navigation",
    });
    await expect(load(navigation, { estimate: "clocks" })).rejects.toMatchObject({ code: "no-orbits" });
    const precise = await load({ ...files, [clock("COD0MGXFIN")]: CLK }, { estimate: "clocks" });
    expect([precise.products.precise, precise.read.filter((name) => name.startsWith("BRDC"))]).toEqual([true, []]);
  });
});

describe("the ANTEX file", () => {
  const in14 = { [orbit("COD0MGXFIN")]: editedOrbit({ frame: "IGb14", antennaModel: "IGS14_2108", comments: [] }) };

  it("is the newest of the products' frame", async () => {
    const { choice, warnings } = await load({
      ...in14,
      "igs08.atx": ATX,
      "igs14_2000.atx": ATX,
      "igs14_2200.atx": ATX,
    });
    expect([choice.antennas, warnings]).toEqual(["igs14_2200.atx", []]);
  });

  it("is another frame's, with a warning, when there is no other", async () => {
    const { choice, warnings } = await load(in14);
    expect([choice.antennas, codesOf(warnings)]).toEqual(["igs20.atx", ["antex-frame-conflict"]]);
  });

  it("is needed", async () => {
    await expect(load({ ...in14, "igs20.atx": LOGIN_PAGE })).rejects.toThrow(/no usable ANTEX.*igs20\.atx: .*web page/);
  });

  it("gains the antennas of a file of receiver calibrations", async () => {
    const antex = readAntex(open(ATX));
    const extra = {
      ...readAntenna(
        antex,
        antex.entries.find(({ vehicle }) => !vehicle),
      ),
      type: "HOMEMADE",
    };
    const { products } = await load({ ...in14, "igs14.atx": ATX, "homemade.atx": writeAntex([extra], "") });
    expect(products.antex.name).toBe("igs14.atx");
    expect(readAntenna(products.antex, products.antex.entries.at(-1))).toEqual(extra);
  });
});

describe("biases and Earth rotation", () => {
  const base = { [orbit("GFZ0MGXFIN")]: SP3 };
  const dcb = (month) =>
    Buffer.from(`CODE'S MONTHLY GPS P1-C1 DCB SOLUTION, YEAR 2024, MONTH ${month}

DIFFERENTIAL (P1-C1) CODE BIASES FOR SATELLITES AND RECEIVERS:

G01                           1.${month}0       0.010
`);

  it("put the orbits' own biases first, and take no phase bias from another series", async () => {
    const { products, inputs } = await load({
      ...base,
      [long("COD0MGXFIN", "OSB.BIA")]: BIA,
      [long("GFZ0MGXFIN", "OSB.BIA")]: BIA,
    });
    expect(inputs.filter((name) => name.includes("BIA"))).toEqual([
      long("GFZ0MGXFIN", "OSB.BIA"),
      long("COD0MGXFIN", "OSB.BIA"),
    ]);
    expect(products.biases.map(({ biases }) => biases.some(({ code }) => code[0] === "L"))).toEqual([true, false]);
  });

  it("take the DCB file of the day's month", async () => {
    const { products } = await load({ ...base, "P1C12402.DCB": dcb("02"), "P1C12403.DCB": dcb("03") });
    expect(products.biases.map(({ biases }) => biases[0].valueNs)).toEqual([1.03]);
  });

  it("prefer the orbit centre's pole", async () => {
    const { inputs } = await load({
      ...base,
      [long("COD0MGXFIN", "ERP.ERP")]: ERP,
      [long("GFZ0MGXFIN", "ERP.ERP")]: gunzipSync(ERP),
    });
    expect(inputs.filter((name) => name.includes("ERP"))).toEqual([long("GFZ0MGXFIN", "ERP.ERP")]);
  });

  it("use an IERS table only within its range", async () => {
    const table = (...mjds) =>
      Buffer.from(
        mjds
          .map(
            (mjd) => `24 3 1 ${mjd}.00 I  0.005000 0.000020  0.270000 0.000020  I-0.0030000 0.0000100  0.1000 0.0100\n`,
          )
          .join(""),
      );
    expect(
      (await load({ ...base, "finals.all": table(FIRST_DAY, FIRST_DAY + 1) })).products.earthRotation,
    ).toHaveLength(2);
    const { products, warnings } = await load({ ...base, "finals.all": table(FIRST_DAY - 31, FIRST_DAY - 30) });
    expect([products.earthRotation, codesOf(warnings)]).toEqual([[], ["table-out-of-range"]]);
  });
});
