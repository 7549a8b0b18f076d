import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, describe, expect, it } from "vitest";
import { inspect, listAsCsv } from "../../../core/formats/inspect/index.ts";
import { inspectionText } from "../../../core/formats/inspect/text.ts";
import { writeObservations } from "../../../core/formats/observations/index.ts";
import { describeIf } from "../../support/availability.ts";
import { zerodiff } from "../../support/cli.ts";
import { pythonEnvironment } from "../../support/python.ts";
import { dataPath, describeWithData } from "../../support/real-data.ts";
import { header, label, listing, read, refusal, series, textOf } from "./observations/fixtures.ts";
import { FORMATS } from "./product/formats.ts";

const csvOf = (bytes) => [...listAsCsv({ name: "sample", bytes: Buffer.from(bytes), warn: () => {} })].join("");
const OBSERVATIONS = textOf(
  header("3.04"),
  series([0, 30, 30, 60, 150.5], (timeS) => (timeS === 60 ? 5 : " ")),
);
const folder = mkdtempSync(join(tmpdir(), "zerodiff-inspect-"));
afterAll(() => rmSync(folder, { recursive: true }));

describe("inspect", () => {
  it("summarises observations, and says what is wrong with them", () => {
    const inspection = inspect("wrong-name.sp3", gzipSync(OBSERVATIONS));
    expect(inspection).toMatchObject({
      format: "rinex-observation",
      version: "3.04",
      compression: "gzip",
      epochs: 4,
      last: "2021-03-14T00:02:30.5",
      intervalS: 30,
      gaps: 1,
      satellites: { G: 1 },
      signals: [
        { code: "C1C", values: 4, slips: 0 },
        { code: "L1C", values: 4, slips: 1 },
      ],
      warnings: [{ code: "epoch-order" }],
    });
    expect(inspectionText(inspection)).toMatch(
      /^wrong-name.sp3: a RINEX observation file, version 3.04\n[\s\S]*\ninterval \(s\) +30\n/,
    );
  });

  it("lists one row per observation", () => {
    const lines = csvOf(OBSERVATIONS).trimEnd().split("\n");
    expect([lines.length, lines[0], lines[6]]).toEqual([
      9,
      "time,satellite,code,value,lli",
      "2021-03-14T00:01:00,G01,L1C,100000060.000,5",
    ]);
  });

  it.each(Object.entries(FORMATS))("reads and lists a sample of %s", (_, { text }) => {
    expect(inspect("sample", Buffer.from(text))).not.toHaveProperty("note");
    const [headings, first] = csvOf(text).split("\n");
    expect(first.split(",")).toHaveLength(headings.split(",").length);
  });

  it("reads meteorological records over two lines, with gaps and a cut", () => {
    const types = "PR TD HR ZW ZD ZT WD WS RI".split(" ").map((type) => type.padStart(6));
    const text = textOf(
      label("     2.11           METEOROLOGICAL DATA", "RINEX VERSION / TYPE"),
      label(`     9${types.join("")}`, "# / TYPES OF OBSERV"),
      label("", "END OF HEADER"),
      " 21  3 14  0  5  0 1013.2 -999.9",
      "        2.5",
    );
    const cut = Buffer.from(`${text} 21  3 14  0 10  0 101`);
    expect(csvOf(cut)).toBe("time,type,value\n2021-03-14T00:05:00,PR,1013.2\n2021-03-14T00:05:00,RI,2.5\n");
    expect(inspect("sample", cut)).toMatchObject({ epochs: 1, warnings: [{ code: "truncated-file" }] });
  });

  it("keeps a formula in a name as text", () => {
    expect(csvOf(FORMATS.blq.text.replaceAll("NORD", "=A,1"))).toContain(`\n"'=A,1",up,M2,`);
  });

  it("has no listing of a model table", () => {
    expect(() => csvOf("# TAI-UTC\n")).toThrow(refusal("invalid-option", /leap-second table, which has no listing/));
  });

  it("is a command with exit status 0, 1 or 2", async () => {
    const [good, bad] = [join(folder, "good"), join(folder, "bad.gz")];
    writeFileSync(good, OBSERVATIONS);
    writeFileSync(bad, "<html><title>Log in</title></html>");
    const run = (...args) => zerodiff(["inspect", ...args]);
    expect(await run(good, "--csv")).toMatchObject({
      status: 0,
      stdout: csvOf(OBSERVATIONS),
      stderr: expect.stringContaining("[epoch-order]"),
    });
    expect(JSON.parse((await run(good, "--json")).stdout)).toMatchObject({ schema: 1, epochs: 4 });
    expect(await run(bad)).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/bad.gz: it is a web page/),
    });
    expect((await run(good, "--csv", "--json")).status).toBe(2);
  });
});

const filesIn = (...parts) =>
  readdirSync(dataPath(...parts), { recursive: true })
    .map((name) => dataPath(...parts, name))
    .filter((path) => statSync(path).isFile());

describeWithData("inspect on real files", () => {
  const EXPECTED = {
    antex: /^antex/,
    "bias-sinex": /^bias-sinex/,
    blq: /^blq/,
    clk: /^rinex-clock/,
    crinex: /^(compact-rinex|rinex-observation)/,
    dcb: /^code-dcb/,
    erp: /^erp/,
    ionex: /^ionex/,
    orbex: /^orbex/,
    "rinex-met": /^rinex-meteorological/,
    "rinex-nav": /^rinex-navigation/,
    "rinex-obs": /^rinex-observation/,
    sinex: /^sinex/,
    "sinex-tro": /^troposphere-sinex/,
    sp3: /^sp3/,
  };

  it.each(Object.entries(EXPECTED))("reads every sample under %s", (kind, format) => {
    for (const path of filesIn("formats", kind)) {
      const inspection = inspect(path, readFileSync(path));
      expect([inspection.format, inspection.note], path).toEqual([expect.stringMatching(format), undefined]);
    }
  });

  it("recognises every model table", () => {
    const tables = filesIn("tables").map((path) => inspect(path, readFileSync(path)));
    expect(new Set(tables.map(({ format }) => format)).size).toBe(13);
    const unused = tables.filter(({ note }) => note).map(({ file }) => basename(file).slice(0, 6));
    expect(unused.sort()).toEqual(["Leap_S", "glonas", "nutati", "sat_pa", "tab6.3", "tab7.3", "tab7.3"]);
  });

  it("lists each Compact RINEX file like its plain twin", () => {
    const paths = filesIn("formats", "crinex");
    const plainName = (path) =>
      path.replace(/\.crx/, ".rnx").replace(/(?<=\.\d\d)[dD]$/, (d) => (d === "d" ? "o" : "O"));
    const twinned = paths.filter((path) => plainName(path) !== path && paths.includes(plainName(path)));
    expect(twinned).toHaveLength(13);
    for (const path of twinned) {
      const csv = csvOf(readFileSync(path));
      expect(csv.length).toBeGreaterThan(1000);
      expect(csv === csvOf(readFileSync(plainName(path))), path).toBe(true);
    }
  });

  const bin = pythonEnvironment("rinex", ["hatanaka==2.8.1", "georinex==1.16.2"]);
  const python = (script, ...args) =>
    execFileSync(join(bin, "python"), ["-W", "ignore", "-c", script, ...args], {
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });

  describeIf(bin, "Python with hatanaka and georinex", "against independent readers", () => {
    /** Each file as the reference decoder, crx2rnx, restores it. */
    function restored(paths) {
      const script = `import sys, json, hatanaka
print(json.dumps([hatanaka.decompress(open(path, "rb").read()).decode("latin1") for path in sys.argv[1:]]))`;
      return JSON.parse(python(script, ...paths));
    }

    it("decodes every compact sample as hatanaka does", () => {
      const paths = filesIn("formats", "crinex").filter((path) => /\.(crx|\d\dd)/i.test(path));
      for (const [index, text] of restored(paths).entries()) {
        expect(csvOf(readFileSync(paths[index])) === csvOf(text), paths[index]).toBe(true);
      }
    });

    it("writes Compact RINEX that hatanaka restores", () => {
      const cases = [
        ["delf0010.21o", 2.11],
        ["ACOR00ESP_R_20213550000_01D_30S_MO.rnx", 3.05],
      ].map(([name, version]) => {
        const { file } = read(readFileSync(dataPath("formats", "crinex", name)));
        writeFileSync(join(folder, name), writeObservations(file, { version, compact: true }));
        return { path: join(folder, name), file };
      });
      for (const [index, text] of restored(cases.map(({ path }) => path)).entries()) {
        expect(read(text).rows.sort()).toEqual(listing(cases[index].file).sort());
      }
    });

    it.each([
      ["rinex-obs/ab430140.18o.zip", { C1: "C1C", P2: "C2W", L1: "L1C", L2: "L2W", L5: "L5X" }, "G"],
      ["crinex/wsra0010.21d", { C1: "C1C", P2: "C2P", L1: "L1C", L2: "L2P", S1: "S1C" }, "R"],
      ["crinex/ESBC00DNK_R_20201770000_01D_30S_MO_trim.crx", undefined, "GREC"],
      ["written", undefined, "GR"],
    ])("finds the values of georinex in %s", (name, types, systems) => {
      const path = name === "written" ? join(folder, "written.rnx") : dataPath("formats", name);
      if (name === "written")
        writeFileSync(path, writeObservations(read(readFileSync(dataPath("formats/crinex/VLNS0010.22D"))).file));
      const script = `import sys, georinex
rows = georinex.load(sys.argv[1]).to_dataframe().stack().dropna().reset_index()
for time, sv, code, value in zip(rows.time, rows.sv, rows.iloc[:, 2], rows.iloc[:, 3]):
    if value: print(f"{time:%Y-%m-%dT%H:%M:%S},{sv},{code},{value:.3f}")`;
      const rowsOf = (csv, toCode) =>
        csv
          .split("\n")
          .map((line) => line.split(","))
          .filter(([, satellite, code]) => systems.includes(satellite?.[0]) && toCode(code))
          .map(([time, satellite, code, value]) => [time, satellite, toCode(code), value].join())
          .sort();
      const theirs = rowsOf(python(script, path), (type) => (types ? types[type] : type));
      expect(theirs.length).toBeGreaterThan(200);
      expect(
        rowsOf(csvOf(readFileSync(path)), (code) => (!types || Object.values(types).includes(code)) && code),
      ).toEqual(theirs);
    });
  });
});
