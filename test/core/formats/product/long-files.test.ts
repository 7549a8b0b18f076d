// The kernel takes 16 KB of text at a time, so these files are several times as long.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { writeAntex } from "../../../../core/formats/antex.ts";
import { readBlq, writeBlq } from "../../../../core/formats/blq.ts";
import { Lines } from "../../../../core/formats/lines.ts";
import { readWordRows } from "../../../../core/formats/product/number-rows.ts";
import { readSp3, writeSp3 } from "../../../../core/formats/sp3.ts";
import { expectSame, FORMATS, parse, textOf } from "./formats.ts";
import { antennas, loading, START_S, sp3 } from "./samples.ts";

const count = (length, at) => Float64Array.from({ length }, (_, index) => at(index));
const ENDINGS = ["\n", "\r\n"];

/** The text with one line changed, counted from 1. */
const withLine = (text, number, change) =>
  text
    .split("\n")
    .map((line, index) => (index + 1 === number ? change(line) : line))
    .join("\n");

describe("the kernel's numbers", () => {
  const digits = (maxLength) => fc.string({ unit: fc.constantFrom(..."0123456789"), maxLength });
  const exponent = fc.constantFrom("", "", "E+00", "E-03", "e+17", "D-12", "d-31", "E5", "E-101");
  const texts = fc
    .tuple(fc.constantFrom("", "-", "+"), digits(10), fc.constantFrom(".", ".", ""), digits(14), exponent)
    .filter(([, whole, , fraction]) => whole + fraction !== "")
    .map((parts) => parts.join(""));

  it("are rounded as JavaScript rounds them", () => {
    const property = fc.property(texts, fc.nat(20), (text, blanks) => {
      const lines = new Lines({ name: "sample", bytes: Buffer.from(`${" ".repeat(blanks)}${text} 7\n`) });
      lines.next();
      expect([...readWordRows(lines, 2, 1).values]).toEqual([Number(text.replace(/d/i, "e")), 7]);
    });
    fc.assert(property, { seed: 9, numRuns: 5000 });
  });
});

describe("a long SP3 file", () => {
  const timeS = count(40, (epoch) => START_S + 900 * epoch);
  const satellites = Array.from({ length: 32 }, (_, prn) => ({
    satellite: `G${String(prn + 1).padStart(2, "0")}`,
    positionM: count(120, (at) => 1e6 * (prn - 15.5) + 1234.567 * at),
    clockS: count(40, (epoch) => 1e-6 * (prn + 1 + epoch / 8)),
    flags: new Uint8Array(40),
  }));
  const text = textOf(writeSp3({ ...sp3, timeS, satellites }));

  it.each(ENDINGS)("reads back, with %j", (ending) => {
    const { value, codes } = parse(readSp3, text.replaceAll("\n", ending));
    expect(codes).toEqual([]);
    expectSame(value.satellites, satellites);
  });

  it("names the line of a damaged record, and loses no other", () => {
    const number = text.split("\n").findLastIndex((line) => line.startsWith("PG17")) + 1;
    const { value, messages } = parse(
      readSp3,
      withLine(text, number, (line) => line.replace(".", "x")),
    );
    expect(messages).toContain(`1 record is left out, at line ${number}: the position is unreadable`);
    expect(value.satellites.map(({ clockS }) => clockS.filter(Number.isNaN).length)).toEqual(
      satellites.map((_, prn) => Number(prn === 16)),
    );
  });
});

describe("a long ANTEX pattern", () => {
  const pattern = { ...antennas[1].patterns[0], meanM: count(91, (at) => at / 1e5) };
  const antenna = {
    ...antennas[1],
    ...{ zenithStepDeg: 1, zenithCount: 91, azimuthStepDeg: 5 },
    patterns: [{ ...pattern, gridM: count(73 * 91, (at) => (at - 3000) / 1e5) }],
  };
  const text = textOf(writeAntex([antenna, antennas[0]], "IGS20_2290"));

  it.each(ENDINGS)("reads back, with %j", (ending) => {
    expectSame(parse(FORMATS.antex.read, text.replaceAll("\n", ending)).value, [antenna, antennas[0]]);
  });

  it.each([
    ["a wrong azimuth", (line) => line.replace("300.0", "305.0")],
    ["a short row", (line) => line.slice(0, -8)],
    ["a value that is no number", (line) => `${line.slice(0, -2)},0`],
  ])("is refused at the line of %s", (_, change) => {
    const number = text.split("\n").findIndex((line) => line.startsWith("   300.0")) + 1;
    expect(() => parse(FORMATS.antex.read, withLine(text, number, change))).toThrow(
      `line ${number}: the E05 pattern of TESTANT.R4 is unreadable`,
    );
  });
});

describe("a long BLQ file", () => {
  const sites = Array.from({ length: 120 }, (_, at) => ({ ...loading[0], name: `S${at + 100}`, longitudeDeg: at }));

  it.each(ENDINGS)("reads back, with %j", (ending) => {
    const { value, codes } = parse(readBlq, textOf(writeBlq(sites)).replaceAll("\n", ending));
    expect(codes).toEqual([]);
    expectSame(value, sites);
  });
});
