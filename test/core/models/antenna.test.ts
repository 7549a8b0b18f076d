import { describe, expect, it } from "vitest";
import { RAD_PER_DEG } from "../../../core/base/constants.ts";
import { fromCalendar } from "../../../core/base/time.ts";
import { dot } from "../../../core/base/vector.ts";
import { readAntex } from "../../../core/formats/antex.ts";
import { calibrationFor, findReceiverAntenna, findSatelliteAntenna } from "../../../core/models/antenna.ts";
import { openData } from "../../../scripts/real-data.ts";
import { describeWithData } from "../../support/real-data.ts";
import { expectWithin } from "./support.ts";

/** The parts along azimuth 0°, along azimuth 90°, and along the boresight. */
function direction(azimuthDeg, zenithDeg) {
  const [azimuthRad, zenithRad] = [azimuthDeg * RAD_PER_DEG, zenithDeg * RAD_PER_DEG];
  return [Math.sin(zenithRad) * Math.cos(azimuthRad), Math.sin(zenithRad) * Math.sin(azimuthRad), Math.cos(zenithRad)];
}

describe("band calibration", () => {
  const antennaWith = (bands) => ({
    ...{ type: "TEST", vehicle: "", zenithFirstDeg: 0, zenithStepDeg: 40, zenithCount: 3, azimuthStepDeg: 0 },
    patterns: bands.split(" ").map((band) => ({ band, offsetM: [0, 0, 0.1], meanM: [0, 0.004, 0.01] })),
  });

  it.each([
    ["G01 G02", "G", 1, "G01", true],
    ["G01 G02", "E", 1, "G01", true],
    ["G01 G02", "E", 5, "G02", false],
    ["G01 G02", "C", 2, "G01", false],
    ["G01 G02", "R", 2, "G02", false],
    ["G01 G02 R01 R02", "C", 6, "R02", false],
    ["G05 E05 J05", "E", 5, "E05", true],
    ["G05 E05 G01", "E", 7, "E05", false],
    ["S01 I05 G02", "J", 1, "G02", false],
  ])("with %s serves %s%i by %s", (bands, system, band, used, exact) => {
    expect(calibrationFor(antennaWith(bands), system, band)).toMatchObject({ band: used, exact });
  });

  it("shortens the range by a raised phase centre, and holds the pattern's last value", () => {
    const { rangeM } = calibrationFor(antennaWith("G01"), "G", 1);
    expectWithin(
      [0, 60, 90].map((zenithDeg) => rangeM(...direction(10, zenithDeg))),
      [-0.1, -0.05 + 0.007, 0.01],
      1e-12,
    );
  });

  it("refuses an antenna without bands", () => {
    expect(() => calibrationFor({ type: "TEST", patterns: [] }, "G", 1)).toThrow(/TEST has no calibrated band/);
  });
});

describeWithData("real antennas", () => {
  const antex = () => readAntex(openData("formats/antex/igs14-small.atx"));

  // Orekit 13.1, getPhaseCenterVariation, in mm. The offsets are those of the file.
  it("interpolates a receiver's pattern in azimuth as Orekit does", () => {
    const { rangeM } = calibrationFor(findReceiverAntenna(antex(), "AERAT1675_120", "SPKE").antenna, "G", 1);
    const directions = [direction(37, 72), direction(200, 41), direction(352, 83)];
    const gotMm = directions.map((neu) => 1000 * rangeM(...neu) + dot([-0.01, 0.57, 80.51], neu));
    expectWithin(gotMm, [-1.715733, -2.730667, 4.355067], 1e-5);
  });

  it("counts a satellite's azimuth from y toward x, as Orekit does", () => {
    const antenna = findSatelliteAntenna(antex(), "E11", fromCalendar(2016, 1, 5));
    const { rangeM } = calibrationFor(antenna, "E", 1);
    const directions = [direction(37, 11.3), direction(200, 6.6), direction(290, 12.4)].map(([y, x, z]) => [x, y, z]);
    const gotMm = directions.map((xyz) => 1000 * rangeM(...xyz) + dot([-169.37, 29.63, 811.77], xyz));
    expectWithin(gotMm, [1.202167, 0.367333, 0.352667], 1e-5);
  });

  it("falls back to no radome, but not to another one", () => {
    const match = (type, radome) => findReceiverAntenna(antex(), type, radome)?.match;
    expect([match("3s-02-tsadm", ""), match("3S-02-TSADM", "SCIS")]).toEqual(["exact", "radome-none"]);
    expect([match("AERAT1675_120", "NONE"), match("UNKNOWN", "NONE")]).toEqual([undefined, undefined]);
  });

  it("finds the vehicle that had a PRN on a date", () => {
    const vehicle = (year) => findSatelliteAntenna(antex(), "G01", fromCalendar(year, 6, 1))?.vehicle;
    expect([1990, 2000, 2010, 2016].map(vehicle)).toEqual([undefined, "G032", "G049", "G063"]);
  });
});
