import { describe, expect, it } from "vitest";
import { fromCalendar } from "../../../../core/base/time.ts";
import { readAntenna, readAntex } from "../../../../core/formats/antex.ts";
import { readSinex, writeSinex } from "../../../../core/formats/sinex/index.ts";
import { readTroposphereSinex, writeTroposphereSinex } from "../../../../core/formats/troposphere-sinex.ts";
import { edited, expectSame, FORMATS, parse, refusal } from "./formats.ts";
import { antennas, loading, START_S, sinex, troposphere } from "./samples.ts";

describe("ANTEX", () => {
  it("names its model", () => {
    expect(parse(readAntex, FORMATS.antex.text).value.model).toBe("IGS20_2290");
  });

  it.each([
    ["TESTANT.R4 DOME     ", "DOME"],
    ["TESTANT.R4          ", "NONE"],
  ])("normalises the name '%s'", (name, radome) => {
    expect(edited("antex", ["TESTANT.R4      DOME", name]).value[1]).toMatchObject({ type: "TESTANT.R4", radome });
  });

  it("knows a satellite by its block when the vehicle is not stated", () => {
    const [antenna] = edited("antex", ["BLOCK IIF ", "BLOCK IIIA"], ["G063", "    "]).value;
    expect(antenna).toMatchObject({ type: "BLOCK IIIA", radome: "", serial: "G05" });
  });

  it("takes a label that has text after it", () => {
    expect(edited("antex", [/COMMENT */, "COMMENT \xe9t\xe9"]).codes).toEqual([]);
  });

  it("passes over the RMS blocks", () => {
    const block = /.*E05 +START OF FREQUENCY[\s\S]*END OF FREQUENCY.*\n/;
    const withRms = (text) => text + text.replaceAll("FREQUENCY", "FREQ RMS ").replace("156.78", "  0.10");
    expectSame(edited("antex", [block, withRms]).value, antennas);
  });

  it("keeps the other antennas usable when one is damaged, and names the line", () => {
    const antex = parse(readAntex, FORMATS.antex.text.replace("-6.10", "-6.x0")).value;
    expect(() => readAntenna(antex, antex.entries[0])).toThrow(refusal("malformed-record", /line 16: the G01 pattern/));
    expectSame(readAntenna(antex, antex.entries[1]), antennas[1]);
  });

  it("refuses an antenna whose grid changes after a frequency", () => {
    const zenith = `${"     0.0  90.0   1.0".padEnd(60)}ZEN1 / ZEN2 / DZEN\n`;
    const antex = parse(
      readAntex,
      FORMATS.antex.text.replace(/END OF FREQUENCY.*\n(?=.*END OF ANTENNA)/, `$&${zenith}`),
    ).value;
    expect(() => readAntenna(antex, antex.entries[0])).toThrow(refusal("malformed-record", /different grids/));
  });

  it("uses a cut label, with a warning", () => {
    const { value, codes } = edited("antex", ["VALID UNTIL", "VALID UN"]);
    expect(codes).toEqual(["product-header"]);
    expectSame(value, antennas);
  });

  it("refuses relative calibrations and an absurd grid", () => {
    expect(() => edited("antex", [/^A /m, "R "])).toThrow(refusal("unsupported-product", /relative/));
    const grid = ["     0.0  90.0  10.0", "     0.0999999   0.1"];
    expect(() => edited("antex", grid)).toThrow(refusal("limit-exceeded", /pattern values/));
  });
});

describe("BLQ", () => {
  it("reads a site whose name is a number, and a row with a comment", () => {
    const { value, codes } = edited("blq", ["  NORD\n", "  0194\n"], [/(\.00371)\n/, "$1$ note\n"]);
    expect(codes).toEqual([]);
    expectSame(value, [{ ...loading[0], name: "0194" }, loading[1]]);
  });

  it("marks the sites whose values hold the motion of the centre of mass", () => {
    const sites = [{ ...loading[0], includesGeocentre: true }, loading[1]];
    expectSame(parse(FORMATS.blq.read, FORMATS.blq.write(sites)).value, sites);
    expect(edited("blq", ["CMC: NO", "CMC:  YES  (corrected)"]).value[1].includesGeocentre).toBe(true);
  });

  it("leaves out a site that lacks a row, and not the next", () => {
    const { value, messages } = edited("blq", [/ {2}\.00001.*\n/, ""]);
    expect(messages).toMatch(/NORD lacks six rows/);
    expectSame(value, [loading[1]]);
  });
});

describe("SINEX", () => {
  it("keeps apart two sites that share a code", () => {
    const coordinates = sinex.coordinates.map((site, index) => ({
      ...site,
      station: ["NORD00NOR", "NORD00AUS"][index],
    }));
    const { value } = parse(readSinex, writeSinex({ ...sinex, coordinates, equipment: [] }));
    expectSame(
      value.coordinates,
      coordinates.map((site) => ({ ...site, station: "NORD", longName: site.station })),
    );
  });

  it("carries velocities and several solutions of a site", () => {
    const coordinates = [1, 2].map((solution) => ({
      ...sinex.coordinates[0],
      solution,
      velocityMPerYear: [-0.013, 0.017, solution],
    }));
    expectSame(parse(readSinex, writeSinex({ ...sinex, coordinates })).value, { ...sinex, coordinates });
  });

  const MATRIX = /(\+SOLUTION\/MATRIX_ESTIMATE) L COVA[\s\S]*(-SOLUTION\/MATRIX_ESTIMATE).*/;
  const row = (first, second, ...values) =>
    `${String(first).padStart(6)}${String(second).padStart(6)}${values.map((value) => String(value).padStart(22)).join("")}\n`;

  it("reads an upper correlation matrix", () => {
    const rows = row(1, 1, 0.002, 0.5) + [2, 3, 4, 5, 6].map((index) => row(index, index, 0.003)).join("");
    const { covarianceM2 } = edited("sinex", [MATRIX, `$1 U CORR\n${rows}$2 U CORR`]).value;
    expectSame(
      [0, 1, 2, 6, 7].map((at) => covarianceM2[at]),
      [4e-6, 3e-6, 0, 3e-6, 9e-6],
    );
  });

  it("says that it leaves out an information matrix", () => {
    const { value, messages } = edited("sinex", [/L COVA/g, "L INFO"]);
    expect([value.covarianceM2, value.coordinates.length]).toEqual([undefined, 2]);
    expect(messages).toMatch(/covariance is left out: the matrix is of the type INFO/);
  });

  it("turns an XYZ eccentricity to east, north and up", () => {
    const { equipment } = edited(
      "sinex",
      [/UNE.*/, "XYZ   0.0000   0.0000   1.0000"],
      [/(NORD {19}).{23}/, "$1  0  0  0.0  30  0  0.0"],
    ).value;
    expectSame(equipment[2].eccentricityEnuM, [0, Math.sqrt(3) / 2, 0.5]);
  });

  it("pairs post-seismic amplitudes and relaxation times", () => {
    const estimate = (type, value) =>
      `     7 ${type} NORD  A ---- 12:100:43200 m    2 ${value.toFixed(6).padStart(21)} 1.00000e-04\n`;
    const terms =
      estimate("AEXP_H", 0.02) + estimate("TEXP_H", 1.5) + estimate("AEXP_H", -0.01) + estimate("TEXP_H", 0.1);
    const term = { station: "NORD", quakeS: fromCalendar(2012, 4, 9, 12), axis: "up", kind: "exp" };
    expect(edited("sinex", ["-SOLUTION/ESTIMATE", `${terms}$&`]).value.postSeismic).toEqual([
      { ...term, amplitudeM: 0.02, relaxationYears: 1.5 },
      { ...term, amplitudeM: -0.01, relaxationYears: 0.1 },
    ]);
  });

  it("gives a reassigned PRN and a changed channel by date", () => {
    const glonass = { vehicle: "R730", satellite: "R01", block: "GLO-M" };
    expect(edited("metadata").value.vehicles).toEqual([
      {
        vehicle: "G035",
        satellite: "G05",
        block: "GPS-IIA",
        fromS: fromCalendar(1993, 8, 30),
        untilS: fromCalendar(2009, 6, 9),
      },
      {
        vehicle: "G050",
        satellite: "G05",
        block: "GPS-IIR-M",
        fromS: fromCalendar(2009, 8, 17),
        untilS: Infinity,
        massKg: 1100,
        powerW: 150,
      },
      { ...glonass, fromS: fromCalendar(2010, 1, 1), untilS: fromCalendar(2010, 3, 2), channel: -4 },
      { ...glonass, fromS: fromCalendar(2010, 3, 2), untilS: Infinity, channel: 1 },
    ]);
  });

  it("keeps a line break in a name or comment from starting a record", () => {
    const equipment = [{ ...sinex.equipment[0], receiver: "A\n%ENDSNX" }];
    const { value } = parse(readSinex, writeSinex({ ...sinex, equipment, comments: ["a\n-FILE/COMMENT"] }));
    expect([value.equipment[0].receiver, value.comments]).toEqual(["A?%ENDSNX", ["a?-FILE/COMMENT"]]);
  });
});

describe("ITRF tables", () => {
  const changeS = fromCalendar(2012, 4, 9, 12);

  it("reads positions, velocities and their spans", () => {
    const { coordinates } = edited("ssc").value;
    expect(coordinates.map(({ station, solution, fromS, untilS }) => [station, solution, fromS, untilS])).toEqual([
      ["NORD", 1, -Infinity, changeS],
      ["NORD", 2, changeS, Infinity],
      ["SUED", 1, -Infinity, Infinity],
    ]);
    expect(coordinates[2]).toMatchObject({
      epochS: fromCalendar(2015, 1, 1),
      positionM: [-4050100.25, 4210200.375, -2545300.625],
      velocityMPerYear: [-0.039, -0.005, 0.054],
    });
  });

  it("expands each post-seismic model into its terms", () => {
    const { postSeismic } = edited("postSeismic").value;
    expect(postSeismic[0].quakeS).toBe(changeS);
    expect(postSeismic.map(({ quakeS, ...term }) => Object.values(term).join(" "))).toEqual([
      "NORD east log 0.1205 0.5",
      "NORD east exp -0.03025 0.075",
      "NORD up log -0.0095 1.25",
      "SUED north exp 0.02 2.5",
      "SUED north exp 0.005 0.25",
      "SUED up exp 0.004 0.3",
    ]);
  });
});

describe("site log", () => {
  it("reads the equipment, and ends a receiver where the next one starts", () => {
    const site = { station: "NORD", longName: "NORD00NOR", domes: "12345M001" };
    const changeS = START_S + 9.5 * 3600;
    expect(edited("siteLog").value).toEqual([
      {
        ...site,
        fromS: fromCalendar(2010, 5, 6),
        untilS: changeS,
        receiver: "TEST RECEIVER 4",
        receiverSerial: "11",
        firmware: "2.9",
      },
      {
        ...site,
        fromS: changeS,
        untilS: Infinity,
        receiver: "TEST RECEIVER 5",
        receiverSerial: "12",
        firmware: "5.2.0",
      },
      {
        ...{ ...site, fromS: fromCalendar(2010, 5, 6, 12), untilS: fromCalendar(2022, 1, 1) },
        ...{ antenna: "TESTANT.R4", radome: "DOME", antennaSerial: "7259", eccentricityEnuM: [0, -0.002, 1.2345] },
      },
    ]);
  });

  it("does not guess an ambiguous date", () => {
    const { value, messages } = edited("siteLog", ["2010-05-06", "06/05/2010"]);
    expect(value).toHaveLength(2);
    expect(messages).toMatch(/section 3\.1 has no readable dates/);
  });
});

describe("troposphere SINEX", () => {
  it("reads the layout before 2.00", () => {
    expectSame(edited("oldTroposphere").value, {
      ...{ agency: "TST", mapping: "WET GMF", cutoffDeg: 7 },
      stations: [
        {
          ...{ station: "NORD", positionM: troposphere.stations[0].positionM, timeS: [START_S, START_S + 300] },
          ...{ zenithM: [2.3456, 2.3467], northM: [-0.00045, -0.00044], eastM: [0.00078, 0.00077] },
          ...{ zenithSigmaM: [0.0015, 0.0014], northSigmaM: [0.0002, 0.0002], eastSigmaM: [0.0003, 0.0003] },
        },
      ],
    });
  });

  it("applies the stated units and time system", () => {
    const [series] = edited("troposphere", ["1e+03", "1e+02"], [/(TIME SYSTEM +)G/, "$1UTC"]).value.stations;
    expectSame([series.zenithM[0], series.northM[0], series.timeS[0]], [23.4567, -0.00045, START_S + 18]);
  });

  it("keeps a station without gradients without them", () => {
    const { northM, eastM, northSigmaM, eastSigmaM, ...plain } = troposphere.stations[1];
    const file = { ...troposphere, stations: [troposphere.stations[0], plain] };
    expectSame(parse(readTroposphereSinex, writeTroposphereSinex(file)).value, file);
  });
});
