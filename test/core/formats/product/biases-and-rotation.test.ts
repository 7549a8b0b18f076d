import { describe, expect, it } from "vitest";
import { RAD_PER_ARCSEC } from "../../../../core/base/constants.ts";
import { fromCalendar } from "../../../../core/base/time.ts";
import { writeBiasSinex } from "../../../../core/formats/bias-sinex.ts";
import { readErp } from "../../../../core/formats/erp.ts";
import { readIonex, writeIonex } from "../../../../core/formats/ionex.ts";
import { edited, expectSame, parse, refusal } from "./formats.ts";
import { biases, ionex, START_S } from "./samples.ts";

describe("Bias-SINEX", () => {
  it("turns cycles into nanoseconds", () => {
    expectSame(edited("bias", [/(L5Q.*)ns /, "$1cyc"]).value.biases[1].valueNs, 0.25 / 1.17645);
  });

  it("reads two-digit years, an open end and BeiDou time", () => {
    const span = ["2021:073:00000 2021:074:00000 ns", "  21:073:00000   00:000:00000 ns"];
    const [bias] = edited("bias", span, [/(TIME_SYSTEM +)G/, "$1C"]).value.biases;
    expect([bias.fromS, bias.untilS]).toEqual([START_S + 14, Infinity]);
  });

  it("does not take a bias with a slope for a constant", () => {
    const { value, messages } = edited("bias", [/-12\.34567.*/, "$&  0.0001"]);
    expect(value.biases).toHaveLength(2);
    expect(messages).toMatch(/slope/);
  });

  it("refuses to write a name that would shift the columns", () => {
    const file = { ...biases, biases: [{ ...biases.biases[2], station: "NORD00NOR2" }] };
    expect(() => writeBiasSinex(file)).toThrow(refusal("unwritable-value", /"NORD00NOR2" does not fit 9/));
  });
});

describe("CODE DCB", () => {
  it("gives RINEX 3 codes and the month of the title", () => {
    const { biases: rows } = edited("dcb").value;
    expect(rows.map((row) => [row.satellite, row.station, row.code, row.code2, row.valueNs])).toEqual([
      ["G05", "", "C1W", "C2W", -3.125],
      ["R24", "", "C1P", "C2P", 12.5],
      ["G", "NORD", "C1W", "C2W", -11.25],
    ]);
    expect(rows[0]).toMatchObject({ fromS: fromCalendar(2021, 3, 1), untilS: fromCalendar(2021, 4, 1) });
  });

  it("reads P1-C1 and a sliding window", () => {
    const title = [/MONTHLY.*MONTH 03/, "30-DAY GNSS DCB SOLUTION, ENDING D073, 2021"];
    const [bias] = edited("dcb", title, ["(P1-P2)", "(P1-C1)"]).value.biases;
    expect(bias).toMatchObject({ code: "C1W", code2: "C1C", fromS: START_S - 29 * 86_400, untilS: START_S + 86_400 });
  });
});

describe("IONEX", () => {
  it("keeps a gap through writing and reading", () => {
    const tecu = ionex.tecu.with(20, NaN);
    expect(parse(readIonex, writeIonex({ ...ionex, tecu })).value.tecu).toEqual(tecu);
  });

  it("honours an exponent between two maps", () => {
    const { tecu } = edited("ionex", [/.*END OF TEC MAP.*\n/, `$&${"    -2".padEnd(60)}EXPONENT\n`]).value;
    expect([tecu[0], tecu[57]]).toEqual([1, Math.fround(2.95)]);
  });

  it("leaves out a map that lacks a line", () => {
    const { value, codes } = edited("ionex", [/ {3}90 {3}95 {2}100\n/, ""]);
    expect([...value.timeS]).toEqual([START_S + 7200]);
    expect(codes).toContain("product-records-skipped");
  });

  it("fails only when an essential header line is missing", () => {
    expect(edited("ionex", ["ELEVATION CUTOFF", "CUT-OFF"]).codes).toEqual(["product-header"]);
    expect(() => edited("ionex", [/.*LAT1 \/ LAT2.*\n/, ""])).toThrow(refusal("malformed-record", /LAT1 \/ LAT2/));
  });

  it("refuses an absurd count of maps, and layers", () => {
    expect(() => edited("ionex", [/ {5}2( +# OF MAPS)/, "999999$1"])).toThrow(refusal("limit-exceeded", /map values/));
    expect(() => edited("ionex", ["450.0 450.0", "200.0 800.0"])).toThrow(refusal("unsupported-product", /three-dim/));
  });
});

describe("Earth rotation", () => {
  const erp = (version, heading, ...rows) =>
    parse(readErp, `version ${version}\nTitle\n${heading}\n units\n${rows.join("\n")}\n`).value;

  it("turns UT1 − TAI into UT1 − UTC on both sides of a leap second", () => {
    const rows = erp(
      2,
      "MJD X Y UT1 -TAI LOD",
      "57753.50 81000 263000-364080000 9000",
      "57754.50 80000 263000 -364090000 9000",
    );
    expectSame(
      rows.map((row) => row.ut1MinusUtcS),
      [-0.408, 0.591],
    );
  });

  it("reads the coarser units of version 1, and derives absent rates", () => {
    const [row] = erp(
      1,
      "MJD Xpole Ypole UT1-UTC LOD",
      "50000.50 8100 26300 -408000 900",
      "50001.50 8000 26300 -409000 900",
    );
    expectSame(
      [row.xPoleRad, row.xRateRadPerDay].map((rad) => rad / RAD_PER_ARCSEC),
      [0.081, -0.001],
    );
    expectSame([row.ut1MinusUtcS, row.lodS], [-0.408, 0.0009]);
  });

  it("does not guess the units of a file without a version", () => {
    expect(() => edited("erp", ["version 2", ""])).toThrow(refusal("malformed-record", /states the units/));
  });

  it("reads IERS finals to the end of the predictions, with no leap second in a derived length of day", () => {
    const { value, codes } = edited("finals");
    expect(codes).toEqual([]);
    expect(value.map(({ mjd, predicted }) => [mjd, predicted])).toEqual([
      [57752, false],
      [57753, false],
      [57754, true],
    ]);
    expectSame(
      value.map(({ lodS }) => lodS),
      [0.0009, 0.001, 0.001],
    );
    expectSame([value[1].xPoleRad, value[1].dYRad], [0.081 * RAD_PER_ARCSEC, -0.00015 * RAD_PER_ARCSEC]);
  });

  it("does not take IAU 1980 nutation corrections for pole offsets", () => {
    const { value, codes } = edited("finals", [/ {3}0\.210/g, "-101.210"]);
    expect([value[0].dXRad, codes]).toEqual([undefined, ["unsupported-product"]]);
  });
});
