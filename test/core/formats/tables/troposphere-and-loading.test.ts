import { describe, expect, it } from "vitest";
import { fromCalendar } from "../../../../core/base/time.ts";
import { readAtmosphericTides } from "../../../../core/formats/tables/atmospheric-tides.ts";
import { readGpt3 } from "../../../../core/formats/tables/gpt3.ts";
import { readOrography, readVmfGrid } from "../../../../core/formats/tables/vmf.ts";

const source = (lines, warnings = []) => ({
  name: "table",
  bytes: Buffer.from(`${lines.join("\n")}\n`),
  warn: (code) => warnings.push(code),
});
const nodes = (line) =>
  [45, -45].flatMap((latitude) => [45, 135, 225, 315].map((longitude) => line(latitude, longitude)));
const failure = (code) => expect.objectContaining({ code, message: expect.stringMatching(/^table: /) });

describe("VMF grid", () => {
  const header = ["! Version: 1.0", "! Data_types: VMF3 (lat lon ah aw zhd zwd)", "! Epoch: 2018 11 25 06 00  0.0"];
  const records = nodes(
    (latitude, longitude) => `${latitude} ${longitude} 0.00125 0.0005 2.25 ${latitude + longitude}`,
  );

  it("is read in any order, with its epoch in GPS time", () => {
    const grid = readVmfGrid(source([...header, ...records.toReversed()]));
    expect(grid).toMatchObject({
      kind: "VMF3",
      timeS: fromCalendar(2018, 11, 25, 6, 0, 18),
      northDeg: 45,
      westDeg: 45,
      rows: 2,
      columns: 4,
    });
    expect([...grid.values.filter((_, i) => i % 4 === 3)]).toEqual([90, 180, 270, 360, 0, 90, 180, 270]);
  });

  it.each([
    ["a missing node", [...header, ...records.slice(0, -1)], "truncated-file"],
    ["a node twice for another", [...header, ...records.slice(0, -1), records[0]], "truncated-file"],
    ["missing rows", [...header, ...records.slice(0, 4)], "malformed-record"],
    ["no nodes", header, "malformed-record"],
    ["a cut line", [...header, ...records, "45 45 0.00125"], "malformed-record"],
    ["no epoch", [...header.slice(0, 2), ...records], "malformed-record"],
    ["other quantities", [header[0], "! Data_types: GRAD (lat lon Gn Ge)", header[2], ...records], "wrong-format"],
    ["a web page", ["<html>"], "wrong-format"],
  ])("refuses %s", (_, lines, code) => {
    expect(() => readVmfGrid(source(lines))).toThrow(failure(code));
  });
});

describe("orography", () => {
  it("drops the repeat at 360° of the form with a header", () => {
    const { rows, columns, heightM } = readOrography(source(["90 -90 0 360 180 180", "1 2 1 3", "4 3"]));
    expect([rows, columns, ...heightM]).toEqual([2, 2, 1, 2, 3, 4]);
  });

  it("finds the shape of a bare list from its length", () => {
    const heights = Array.from({ length: 8 }, (_, i) => `${i}.50`);
    expect(readOrography(source(heights))).toMatchObject({ rows: 2, columns: 4 });
    expect(() => readOrography(source(heights.slice(1)))).toThrow(failure("malformed-record"));
  });
});

describe("GPT3 grid", () => {
  const records = nodes(
    (latitude, longitude) =>
      `${latitude} ${longitude > 180 ? longitude - 360 : longitude}${` ${longitude}`.repeat(62)}`,
  );

  it("takes western longitudes", () => {
    const grid = readGpt3(source(["%  lat lon p:a0 Gn_h:a0", ...records]));
    expect(grid.values[3 * grid.width]).toBe(315);
  });

  it("refuses the grid of GPT2w", () => {
    expect(() => readGpt3(source(["%  lat lon p:a0 Tm:a0", ...records]))).toThrow(failure("wrong-format"));
  });
});

describe("S1/S2 loading table", () => {
  it("reads sites, and reports one that is cut short", () => {
    const warnings = [];
    const lines = [
      "$$ made up",
      "  brux 13101M010",
      "$$ lon/lat",
      "1 2 3 4",
      "5 6 7 8",
      "9 10 11 -0.12E+02",
      "  ONSA",
      "1 2 3 4",
    ];
    const { sites } = readAtmosphericTides(source(lines, warnings));
    expect(sites).toEqual([{ name: "BRUX", coefficientsMm: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, -12] }]);
    expect(warnings).toEqual(["product-records-skipped"]);
  });

  it("reads a grid that runs down the meridians and repeats 360°", () => {
    const lines = [0, 180, 360].flatMap((longitude) =>
      [90, 0, -90].map((latitude) => `${longitude} ${latitude}${` ${(longitude % 360) + latitude}`.repeat(12)}`),
    );
    const { grid } = readAtmosphericTides(source(lines));
    expect([...grid.values.filter((_, i) => i % 12 === 0)]).toEqual([90, 270, 0, 180, -90, 90]);
  });

  it("refuses a BLQ file", () => {
    expect(() => readAtmosphericTides(source(["  ONSA", "1 2 3 4 5 6 7 8 9 10 11"]))).toThrow(
      failure("malformed-record"),
    );
  });
});
