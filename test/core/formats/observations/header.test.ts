import { describe, expect, it } from "vitest";
import { formatTime } from "../../../../core/base/time.ts";
import { readObservationHeader } from "../../../../core/formats/observations/index.ts";
import {
  antennaLine,
  epoch2,
  epoch3,
  header,
  label,
  read,
  record,
  refusal,
  series,
  textOf,
  types2,
  types3,
} from "./fixtures.ts";

const CLEAN = textOf(header("3.04"), series([0, 30]));
const GPS_TYPES = types3("G    2 C1C L1C");
const withLines = (...lines) => textOf(header("3.04", [GPS_TYPES, ...lines]), series([0, 30]));
const codesOf = (text) => read(text).file.satellites.map(({ satellite, codes }) => `${satellite} ${codes.join(" ")}`);

describe("the header", () => {
  it("gives the marker, the equipment and the GLONASS channels", () => {
    const text = withLines(
      label("  3 R01  1 R02 -4", "GLONASS SLOT / FRQ #"),
      label("    R27  0", "GLONASS SLOT / FRQ #"),
      label("    30.000", "INTERVAL"),
    );
    expect(readObservationHeader("sample", Buffer.from(text), expect.fail)).toEqual({
      version: 3.04,
      markerName: "NORD",
      markerNumber: "",
      approximatePositionM: [3e6, 1e6, 5.5e6],
      intervalS: 30,
      glonassChannels: { R01: 1, R02: -4, R27: 0 },
      equipment: [
        {
          fromS: Number.NEGATIVE_INFINITY,
          antenna: "TRM59800.00",
          radome: "SCIS",
          antennaSerial: "77",
          eccentricityEnuM: [0.02, 0.03, 0.1],
          receiver: "TEST RECEIVER",
          receiverSerial: "1",
          firmware: "1.0",
        },
      ],
    });
  });

  it.each([
    ["TRM59800.00 SCIS", "TRM59800.00", "SCIS"],
    ["  trm59800.00      scis", "TRM59800.00", "SCIS"],
    ["TRM59800.00", "TRM59800.00", "NONE"],
    ["JAV_RINGANT_G3T NONE", "JAV_RINGANT_G3T", "NONE"],
    ["DORNE MARGOLIN T", "DORNE MARGOLIN T", "NONE"],
  ])("normalises the antenna name %j", (written, antenna, radome) => {
    expect(read(withLines(antennaLine(written))).file.header.equipment[0]).toMatchObject({ antenna, radome });
  });

  it("takes a position of zeros as none", () => {
    const { header } = read(withLines(label("        0.0000        0.0000        0.0000", "APPROX POSITION XYZ"))).file;
    expect(header.approximatePositionM).toBeUndefined();
  });

  it.each([
    ["a cut label", "ANTENNA: DELTA H/E/N", "ANTENNA: DEL", /cut label "ANTENNA: DEL" is read as ANTENNA: DELTA H/],
    ["a cut label of the types", "SYS / # / OBS TYPES", "SYS / # / OB", /cut label/],
    ["an unknown label", "MARKER NAME\n", `MARKER NAME\n${label("x", "SITE COLOUR")}\n`, /line 3: .*"SITE COLOUR"/],
    ["no end", `${label("", "END OF HEADER")}\n`, "", /without END OF HEADER/],
    ["too high a count of types", "G    2", "G    5", /counts 5 types for system G and lists 2/],
    ["too low a count of types", "G    2", "G    1", /counts 1 types/],
  ])("with %s gives the clean result and a warning", (_, from, to, message) => {
    const { file, codes, messages } = read(CLEAN.replace(from, to));
    expect(file).toEqual(read(CLEAN).file);
    expect(codes).toEqual(["observation-header"]);
    expect(messages).toMatch(message);
  });

  it.each([
    ["no types", `${GPS_TYPES}\n`, "", "observation-types", /lists no observation types/],
    ["a type twice", "C1C L1C", "C1C C1C", "observation-types", /C1C twice/],
    ["fewer types than the records", "2 C1C L1C", "2 C1C    ", "malformed-record", /line 10: .*does not fit/],
    ["a decimal comma in the height", "0.1000", "0,1000", "malformed-record", /line 6: the antenna eccentricity/],
    ["an absurd count", "G    2 C1C L1C   ", "G  99999 C1C L1C ", "limit-exceeded", /99999 observation types/],
    ["an unknown version", "3.04", "7.00", "wrong-format", /version "7.00"/],
  ])("with %s is refused", (_, from, to, code, message) => {
    expect(() => read(CLEAN.replace(from, to))).toThrow(refusal(code, message));
  });

  it("warns of corrections that were applied already", () => {
    expect(read(withLines(label("G CC2NONCC", "SYS / DCBS APPLIED"))).codes).toEqual(["corrections-applied"]);
    expect(read(withLines(label("G", "SYS / DCBS APPLIED"))).codes).toEqual([]);
  });

  it("keeps markup and paths in a marker name as text, without control characters", () => {
    const { markerName } = read(withLines(label("../<b>=1+1\x1b[2J", "MARKER NAME"))).file.header;
    expect(markerName).toBe("../<b>=1+1 [2J");
  });
});

describe("observation types", () => {
  it("continue over lines, and take scale factors", () => {
    const types = [..."CLDS"].flatMap((kind) => ["1C", "2W", "2L", "5Q"].map((signal) => kind + signal));
    const lines = [
      types3(`G   16 ${types.slice(0, 13).join(" ")}`),
      types3(`       ${types.slice(13).join(" ")}`),
      types3("E    1 C1X"),
      label("G  100   2 L1C", "SYS / SCALE FACTOR"),
      label("           S5Q", "SYS / SCALE FACTOR"),
      label("E   10", "SYS / SCALE FACTOR"),
    ];
    const values = types.map((_, field) => 1001 + field);
    const { rows } = read(textOf(header("3.04", lines), epoch3(0, 2), record("G01", ...values), record("E01", 55)));
    expect(rows).toHaveLength(17);
    for (const row of ["E01 C1X 5.5", "G01 L1C 10.05", "G01 L2W 1006", "G01 S2L 1015", "G01 S5Q 10.16"]) {
      expect(rows).toContain(`00:00:00 ${row} 0`);
    }
  });

  it.each([
    ["G", "C1 P1 L1 P2 L2", "C1C C1W L1C C2W L2W"],
    ["G", "C2 P2 L2 C5 L5", "C2X C2W L2W C5X L5X"],
    ["G", "P1 L1 C2 L2 S2", "C1W L1W C2X L2X S2X"],
    ["R", "C1 P1 L1 P2 L2", "C1C C1P L1C C2P L2P"],
    ["R", "C1 L1 C2 L2", "C1C L1C C2C L2C"],
    ["E", "C1 L1 C5 L7 L8", "C1X L1X C5X L7X L8X"],
    ["C", "C1 L1 C7 L7", "C2I L2I C7I L7I"],
    ["G", "C1 P1 LA L1", "C1C C1W L1C L1W"],
  ])("of RINEX 2 pair each phase with a code: %s %s", (system, written, expected) => {
    const types = written.split(" ");
    const text = textOf(
      header("2.11", [types2(...types)]),
      epoch2(0, `${system}07`),
      record("", ...types.map(() => 1)),
    );
    expect(codesOf(text)).toEqual([`${system}07 ${expected}`]);
  });

  it.each([
    ["3.02", "C1I L1I", "C2I L2I"],
    ["3.02", "C1X L1X", "C2X L2X"],
    ["3.02", "C2I L2I", "C2I L2I"],
    ["3.04", "C1I L1I", "C2I L2I"],
    ["3.04", "C1X L1P", "C1X L1P"],
    ["3.02", "C1X C2I", "C1X C2I"],
  ])("put BeiDou B1I in band 2: version %s, %s", (version, written, expected) => {
    const text = textOf(header(version, [types3(`C    2 ${written}`)]), epoch3(0, 1), record("C63", 1, 2));
    expect(codesOf(text)).toEqual([`C63 ${expected}`]);
  });
});

describe("time scales", () => {
  const scaleLine = (scale) => label(`  2021     3    14     0     0    0.0000000     ${scale}`, "TIME OF FIRST OBS");
  const tagsOf = ({ file }) => [...file.offsetS].map((offsetS) => formatTime(file.originS, offsetS));
  const inUtc = (lines, ...epochs) =>
    read(
      textOf(
        header("3.04", [GPS_TYPES, scaleLine("GLO"), ...lines]),
        epochs.map((line) => [line, record("G01", 1)]),
      ),
    );

  it.each([
    ["GAL", 0],
    ["BDT", 14],
    ["GLO", 18],
  ])("%s becomes GPS time", (scale, offsetS) => {
    expect(read(withLines(scaleLine(scale))).times).toEqual([offsetS, offsetS + 30]);
  });

  it("default to that of a file's only system, and must be known", () => {
    expect(read(textOf(header("3.04", [GPS_TYPES], "C"), series([0]))).times).toEqual([14]);
    expect(() => read(withLines(scaleLine("MEZ")))).toThrow(refusal("malformed-record", /"MEZ" is unknown/));
  });

  it("run evenly through a leap second", () => {
    const lines = ["2016 12 31 23 59 59", "2016 12 31 23 59 60", "2017 01 01 00 00 00"];
    const result = inUtc([], ...lines.map((time) => `> ${time}.0000000  0  1`));
    expect(tagsOf(result)).toEqual(["2017-01-01T00:00:16", "2017-01-01T00:00:17", "2017-01-01T00:00:18"]);
  });

  it("take the header's leap seconds, with a warning, past the end of the table", () => {
    const line = epoch3(0, 1, 0, "2041 01 01");
    expect(inUtc([], line)).toMatchObject({ times: [18], codes: ["observation-leap-seconds"] });
    expect(inUtc([label("    19", "LEAP SECONDS")], line)).toMatchObject({
      times: [19],
      codes: ["observation-leap-seconds"],
    });
  });
});
