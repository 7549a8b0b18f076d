import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { collectInto, ZerodiffError } from "../../../core/base/diagnostics.ts";
import { fromCalendar } from "../../../core/base/time.ts";
import { KEPLER_FIELDS } from "../../../core/formats/navigation/types.ts";
import { readNavigation, writeNavigation } from "../../../core/formats/navigation.ts";
import { openSource } from "../../../core/formats/unpack.ts";
import { broadcastClockS, broadcastPositionM } from "../../../core/models/broadcast.ts";
import { dataPath, describeWithData } from "../../support/real-data.ts";

const NOON_S = fromCalendar(2024, 3, 1, 12);
const ELEMENTS = [12.5, 4e-9, 1.25, 1e-6, 0.01, 2e-6, 5153.5, 475_200, 1e-8, -2.5, 2e-8, 0.96, 250, 0.75, -8e-9, 1e-10];

const keplerRecord = (satellite, message, timeS = NOON_S) => ({
  satellite,
  message,
  timeS,
  clock: [1e-4, -2e-12, 0],
  health: 0,
  kepler: {
    ...Object.fromEntries(KEPLER_FIELDS.map((name, i) => [name, ELEMENTS[i]])),
    semiMajorAxisRateMS: 0,
    meanMotionRateRadS2: 0,
  },
  groupDelaysS: [5e-9, "EC".includes(satellite[0]) ? 3e-9 : 0],
});
const GLONASS = {
  satellite: "R07",
  message: "FDMA",
  timeS: NOON_S + 18,
  clock: [-5e-5, 1e-12, 0],
  health: 0,
  glonass: { positionM: [1.5e7, -2e7, 5e6], velocityMS: [500, 1250, 3000], accelerationMS2: [0, 0.000125, 0] },
};
const FILE = {
  version: 3.04,
  records: [
    keplerRecord("G05", "LNAV"),
    GLONASS,
    keplerRecord("E11", "FNAV"),
    keplerRecord("E11", "INAV"),
    keplerRecord("C03", "D2", NOON_S + 14),
    keplerRecord("J02", "LNAV"),
  ],
  glonassChannels: { R07: -4 },
};
const TEXT = Buffer.from(writeNavigation(FILE)).toString("latin1");
const LINES = TEXT.trimEnd().split("\n");
const [GPS_LINES, GLONASS_LINES] = [LINES.slice(3, 11), LINES.slice(11, 15)];

function read(content) {
  const warnings = [];
  const bytes = Buffer.from(Array.isArray(content) ? `${content.join("\n")}\n` : content, "latin1");
  return {
    ...readNavigation({ name: "test.rnx", bytes, warn: collectInto(warnings) }),
    codes: warnings.map(({ code }) => code),
  };
}
const header = (version, type) => [`${version.padStart(9).padEnd(20)}${type.padEnd(40)}RINEX VERSION / TYPE`, LINES[2]];
const asVersion2 = (number, [first, ...rest]) =>
  [`${number} 24  3  1 12  0  0.0${first.slice(23)}`, ...rest.map((line) => line.slice(1))].map((line) =>
    line.replaceAll("E", "D"),
  );

/** The result, or undefined after a named refusal. */
function readOrRefuse(text) {
  try {
    return read(text);
  } catch (error) {
    if (!(error instanceof ZerodiffError)) throw error;
    expect(error.message).toContain("test.rnx");
    return undefined;
  }
}

describe("RINEX navigation", () => {
  it("reads back what it writes, with each system's time scale", () => {
    expect(LINES.filter((line) => /^[A-Z]\d\d 2024 03 01 12 00 00/.test(line))).toHaveLength(6);
    expect(read(TEXT)).toEqual({ ...FILE, unused: {}, codes: [] });
    expect(read(TEXT.toLowerCase().replaceAll("\n", "\r\n\r\n")).records).toEqual(FILE.records);
  });

  it("reads version 2, with D exponents, a short last line and an unsigned channel", () => {
    const gps = asVersion2(" 5", GPS_LINES);
    expect(read([...header("2.11", "N: GPS NAV DATA"), ...gps.with(7, gps[7].slice(0, 22))]).records).toEqual([
      FILE.records[0],
    ]);
    const glonass = asVersion2(" 7", GLONASS_LINES).map((line) =>
      line.replace("-4.000000000000D+00", " 2.520000000000D+02"),
    );
    expect(read([...header("2.11", "G: GLONASS NAV DATA"), ...glonass])).toMatchObject({
      records: [GLONASS],
      glonassChannels: { R07: -4 },
    });
  });

  it("reads version 4, and counts the records that it has no use for", () => {
    const civil = [...GPS_LINES.with(3, GPS_LINES[3].replace("4.752", "1.111")), GPS_LINES[7]];
    const other = [
      "> STO G05 LNAV",
      "    2024 03 01 12 00 00 GPUT",
      GPS_LINES[1],
      "> EPH S23 SBAS",
      ...GLONASS_LINES.map((line) => line.replace("R07", "S23")),
    ];
    const file = read([
      ...header("4.00", "N: GNSS NAV DATA"),
      ...other,
      "> EPH G05 CNAV",
      ...civil,
      "> EPH R07 FDMA",
      ...GLONASS_LINES,
      GLONASS_LINES[3],
    ]);
    expect(file).toMatchObject({
      codes: [],
      unused: { STO: 1, SBAS: 1 },
      records: [{ message: "CNAV", kepler: { secondOfWeek: 475_200 } }, GLONASS],
    });
  });

  it.each([
    ["lacks a line", LINES.toSpliced(5, 1)],
    ["has a line twice", LINES.toSpliced(5, 0, LINES[5])],
    ["has a cut value", LINES.with(6, LINES[6].slice(0, 70))],
    ["has an impossible orbit", LINES.with(5, LINES[5].replace("5.1535", "0.0000"))],
    ["has no date", LINES.with(3, LINES[3].replace("03 01", "02 30"))],
  ])("leaves out a record that %s, and reads the rest", (_, lines) => {
    expect(read(lines)).toMatchObject({ records: FILE.records.slice(1), codes: ["product-records-skipped"] });
  });

  it("says what another kind of file is", () => {
    expect(() => read(header("3.04", "OBSERVATION DATA"))).toThrow(/expected RINEX navigation.*OBSERVATION DATA/);
    expect(() => read(["<html>"])).toThrow(/web page/);
  });

  it("gives only true records of a cut file, and warns unless the cut is between records", () => {
    const property = fc.property(fc.nat(TEXT.length), (length) => {
      const file = readOrRefuse(TEXT.slice(0, length));
      if (!file) return;
      expect(file.records).toEqual(FILE.records.slice(0, file.records.length));
      const begun = TEXT.slice(0, length).match(/\n[A-Z]/g).length;
      expect(file.codes.length > 0).toBe(file.records.length < begun);
    });
    fc.assert(property, { seed: 4, numRuns: 400 });
  });

  it("gives a named error, or finite orbits and clocks, for a mutated file", () => {
    const edits = fc.array(fc.tuple(fc.nat(TEXT.length), fc.constantFrom(..."0159-+.E> \nGR\0", ""), fc.nat(1)), {
      minLength: 1,
      maxLength: 6,
    });
    const property = fc.property(edits, (list) => {
      const text = list.reduce(
        (old, [at, letter, removed]) => old.slice(0, at) + letter + old.slice(at + removed),
        TEXT,
      );
      for (const record of readOrRefuse(text)?.records ?? []) {
        expect(
          [...broadcastPositionM(record, record.timeS + 600), broadcastClockS(record, record.timeS + 600)].every(
            Number.isFinite,
          ),
        ).toBe(true);
      }
    });
    fc.assert(property, { seed: 4, numRuns: 400 });
  });
});

describeWithData("real navigation files", () => {
  it.each(readdirSync(dataPath("formats/rinex-nav")))("%s: every record is read or accounted for", (name) => {
    const source = openSource(name, readFileSync(dataPath("formats/rinex-nav", name)), () => undefined);
    const text = Buffer.from(source.bytes).toString("latin1");
    const { version, records, unused, codes } = read(text);
    const starts = text.split("END OF HEADER")[1].match(version >= 4 ? /^>/gm : /^([A-Z]\d| ?\d)/gm).length;
    // ELKO has four records of a BeiDou satellite whose orbit would lie inside the Earth.
    const impossible = name.startsWith("ELKO") ? 4 : 0;
    expect(Object.values(unused).reduce((sum, count) => sum + count, records.length)).toBe(starts - impossible);
    expect(codes).toHaveLength(Math.sign(impossible));
  });
});
