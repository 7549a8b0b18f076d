import { describe, expect, it } from "vitest";
import { fromCalendar } from "../../../../core/base/time.ts";
import { readClocks, writeClocks } from "../../../../core/formats/rinex-clock.ts";
import { readSp3, writeSp3 } from "../../../../core/formats/sp3.ts";
import { edited, expectSame, FORMATS, parse, refusal, textOf } from "./formats.ts";
import { clocks, START_S, sp3 } from "./samples.ts";

describe("SP3", () => {
  it("keys records by their id when an epoch lacks a satellite", () => {
    const { value, codes } = edited("sp3", [/(0 15 {2}0\.0+\n)PG05.*\n/, "$1"]);
    expect(codes).toEqual([]);
    expect([...value.satellites[0].positionM.subarray(3, 6), value.satellites[0].clockS[1]]).toEqual([
      NaN,
      NaN,
      NaN,
      NaN,
    ]);
    expectSame(value.satellites.slice(1), sp3.satellites.slice(1));
  });

  it.each(["      0.000000", " 999999.999999"])("takes %s as a gap, in positions and clocks", (mark) => {
    const { value, codes } = edited("sp3", [/PG05.{14}/, `PG05${mark}`], [/(PE36.{42}).{14}/, `$1${mark}`]);
    const [gps, galileo] = value.satellites;
    expect(codes).toEqual([]);
    expect([gps.positionM[0], gps.positionM[2], galileo.clockS[0]]).toEqual([NaN, NaN, NaN]);
    expectSame([gps.clockS, galileo.positionM], [sp3.satellites[0].clockS, sp3.satellites[1].positionM]);
  });

  it("writes gaps as gaps, and a true zero so that it is not one", () => {
    const satellite = { satellite: "G01", positionM: [NaN, NaN, NaN, 26e6, 0, 0], clockS: [0, NaN], flags: [0, 0] };
    const [read] = parse(readSp3, writeSp3({ ...sp3, timeS: sp3.timeS.slice(0, 2), satellites: [satellite] })).value
      .satellites;
    expectSame(read, { ...satellite, positionM: [NaN, NaN, NaN, 26e6, 1e-3, 1e-3], clockS: [1e-12, NaN] });
  });

  it("carries 60 seconds into the next minute", () => {
    expect(edited("sp3", ["0 15  0.00000000", "0 14 60.00000000"]).value.timeS).toEqual(sp3.timeS);
  });

  it("finds the manoeuvre flag in column 79 and the clock event in column 75", () => {
    const { value } = edited("sp3", [/(PG05.{74}) /, "$1M"], [/(PE36.{70}) /, "$1E"]);
    expect(value.satellites.map(({ flags }) => flags[0])).toEqual([1, 2, 0]);
  });

  it("reads version a, whose satellites have no letter", () => {
    const { value } = edited("sp3", ["#dP", "#aP"], [/PG05/g, "P  5"], ["M  cc GPS", "cc cc ccc"]);
    expect([value.version, value.satellites[0].satellite, value.timeS[0]]).toEqual(["a", "G05", START_S]);
  });

  it("has no cap on satellites or their numbers", () => {
    const ids = [..."GC"].flatMap((system) =>
      Array.from({ length: 99 }, (_, prn) => system + `${prn + 1}`.padStart(2, "0")),
    );
    const satellites = ids.map((satellite) => ({ ...sp3.satellites[0], satellite }));
    expectSame(parse(readSp3, writeSp3({ ...sp3, satellites })).value.satellites, satellites);
  });

  it.each([
    ["BDT", 14],
    ["GLO", 18],
    ["UTC", 18],
    ["TAI", -19],
    ["GAL", 0],
  ])("turns %s into GPS time", (scale, offsetS) => {
    expect(edited("sp3", ["cc GPS", `cc ${scale}`]).value.timeS[0]).toBe(START_S + offsetS);
  });

  it("counts a leap second between two epochs in UTC", () => {
    const timeS = Float64Array.of(-900, 0, 900).map((offsetS) => fromCalendar(2017, 1, 1) + offsetS);
    const { value } = parse(readSp3, textOf(writeSp3({ ...sp3, timeS })).replace("cc GPS", "cc UTC"));
    expect([...value.timeS].map((time, index) => time - timeS[index])).toEqual([17, 18, 18]);
  });

  it("refuses an unknown time system", () => {
    expect(() => edited("sp3", ["cc GPS", "cc XYZ"])).toThrow(refusal("malformed-record", /time system "XYZ"/));
  });

  it.each(["*  2021 13 14  0 15", "?  2021  3 14  0 15"])(
    "leaves out the records under the damaged epoch %s",
    (line) => {
      const { value, messages } = edited("sp3", ["*  2021  3 14  0 15", line]);
      expect(messages).toMatch(/4 records are left out, the first at line 27/);
      expectSame(
        value.satellites[0].clockS,
        sp3.satellites[0].clockS.filter((_, epoch) => epoch !== 1),
      );
    },
  );

  it("does not take a record whose columns have shifted", () => {
    const { value, codes } = edited("sp3", ["PG05 ", "PG05"]);
    expect(codes).toEqual(["product-records-skipped"]);
    expect(value.satellites.find(({ satellite }) => satellite === "G05").positionM[0]).toBeNaN();
  });

  it("merges two files that were joined, in any order", () => {
    const later = textOf(writeSp3({ ...sp3, timeS: sp3.timeS.map((timeS) => timeS + 1800) }));
    const { value, codes } = parse(readSp3, later + FORMATS.sp3.text);
    expect([...value.timeS].map((timeS) => timeS - START_S)).toEqual([0, 900, 1800, 2700, 3600]);
    expect(codes).toEqual(["product-header"]);
  });

  it("trusts the epochs over the header's interval", () => {
    const { value, codes } = edited("sp3", ["   900.00000000", "   300.00000000"]);
    expect([value.intervalS, codes]).toEqual([900, ["product-header"]]);
  });

  it("refuses an absurd count of epochs", () => {
    expect(() => edited("sp3", ["       3 u+U", " 9999999 u+U"])).toThrow(refusal("limit-exceeded", /9999999 epochs/));
  });
});

describe("RINEX clock", () => {
  it("reads a file of megabytes whole, with values of any size and a fault's true line", () => {
    const timeS = Float64Array.from({ length: 8000 }, (_, epoch) => START_S + epoch);
    const series = (name, size) => ({ name, timeS, clockS: timeS.map((_, epoch) => Number(`${epoch + 1}e${size}`)) });
    const satellites = [series("G01", -9), series("E02", -16), series("R03", -30), series("C04", -5)];
    const lines = Buffer.from(writeClocks({ ...clocks, satellites, receivers: [] }))
      .toString()
      .split("\n");
    const { value, messages } = parse(readClocks, lines.toSpliced(-2, 0, "?").join("\n"));
    expect(value.satellites).toEqual(satellites);
    expect(messages).toContain(`line ${lines.length - 1}: the record type is unknown`);
  });

  it("reads D exponents, and passes over continuation lines and other record types", () => {
    const extra =
      "\n-0.100000000000D-11  0.200000000000D-12\nDR NORD 2021 03 14 00 00 10.000000  1    0.100000000000D-03";
    const { value, codes } = edited("clock", [
      /(AS G05.*) {2}1 {3}.*/,
      `$1  4   -0.456789012345D-03  0.100000000000D-10${extra}`,
    ]);
    expect(codes).toEqual([]);
    expectSame(value, clocks);
  });

  it("goes by the records when a 3.04 file keeps the narrow layout", () => {
    expectSame(edited("clock", ["3.00", "3.04"]).value, { ...clocks, version: 3.04 });
  });

  it("leaves out the receivers on request", () => {
    const { value } = parse((source) => readClocks(source, { receivers: false }), FORMATS.clock.text);
    expectSame(value, { ...clocks, receivers: [] });
  });

  it("sorts records, and reports a repeated one", () => {
    const { value, messages } = edited("clock", [/(AS G05.*\n)(AS R24.*\n)([\s\S]*)/, "$2$2$3$1"]);
    expectSame(value.satellites.toReversed(), clocks.satellites);
    expect(messages).toMatch(/appears twice/);
  });

  it("turns BeiDou time into GPS time", () => {
    expect(edited("clock", ["   GPS   ", "   BDT   "]).value.satellites[0].timeS[0]).toBe(START_S + 14);
  });

  it("warns of cut and unknown labels, and still uses the cut one", () => {
    const { value, messages } = edited("clock", ["SYS / PCVS APPLIED", "SYS / PCV"], ["PRN LIST", "OWN LABEL"]);
    expectSame(value, clocks);
    expect(messages).toMatch(/"SYS \/ PCV" is read as "SYS \/ PCVS APPLIED"[\s\S]*"OWN LABEL" is unknown/);
  });

  it("finds a label that UTF-8 has pushed out of its columns", () => {
    const { value, codes } = edited("clock", ["ZDF  zerodiff", "ZDF  z\xc3\xa9rodiff"]);
    expect([value.agency, codes]).toEqual(["ZDF", []]);
  });

  it("refuses a file whose header does not end", () => {
    expect(() => edited("clock", ["END OF HEADER", ""])).toThrow(refusal("malformed-record", /END OF HEADER/));
  });

  it("writes values in the columns of the specification", () => {
    const satellites = [{ name: "G05", timeS: [START_S + 59.9999999], clockS: [-1.5e-4], sigmaS: [2e-11] }];
    const text = textOf(writeClocks({ ...clocks, satellites, receivers: [] }));
    expect(text).toContain("\nAS G05  2021 03 14 00 01  0.000000  2   -1.500000000000E-04  2.000000000000E-11\n");
  });
});

describe("ORBEX", () => {
  it("gives each satellite its own epochs", () => {
    expectSame(edited("orbex").value.satellites, [
      { satellite: "G05", timeS: [START_S], quaternion: [0.5, -0.5, 0.5, 0.5] },
      { satellite: "E36", timeS: [START_S, START_S + 30], quaternion: [0.6, 0, -0.8, 0, 0.8, 0, -0.6, 0] },
    ]);
  });

  it("leaves out a quaternion that is not of unit length, and refuses an inertial frame", () => {
    expect(edited("orbex", ["0.8000", "0.9000"]).codes).toEqual(["product-records-skipped"]);
    expect(() => edited("orbex", ["ECEF", "ECI"])).toThrow(refusal("unsupported-product", /ECI/));
  });
});
