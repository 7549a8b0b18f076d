import { describe, expect, it } from "vitest";
import { RAD_PER_DEG } from "../../../core/base/constants.ts";
import { fromGeodetic, toGeodetic } from "../../../core/base/geodetic.ts";
import { dayStartS } from "../../../core/base/time.ts";
import { ionexVerticalTecu } from "../../../core/models/ionosphere/ionex-tec.ts";
import { piercePoint } from "../../../core/models/ionosphere/shell.ts";
import { FREE_LEVELS } from "../../../core/network/ionosphere/levels.ts";
import { fitMaps, supportedDegree } from "../../../core/network/ionosphere/maps.ts";
import { selectCore } from "../../../core/network/selection.ts";
import { DEFAULT_NETWORK_SETTINGS } from "../../../core/network/settings.ts";

const place = (latitudeRad, longitudeRad) => fromGeodetic({ latitudeRad, longitudeRad, heightM: 0 });
const spiral = (count) =>
  Array.from({ length: count }, (_, i) => place(Math.asin((2 * i + 1) / count - 1), 2.39996 * i));

describe("ionosphere maps", () => {
  it("need stations all over the globe", () => {
    expect(supportedDegree(spiral(60))).toBe(8);
    expect(supportedDegree(spiral(20))).toBeUndefined();
    expect(supportedDegree(spiral(200).filter(([, , z]) => z > 0))).toBeUndefined();
  });

  it("recover a crest that moves with the Sun", () => {
    const day = 60_000;
    const trueTecu = (second, latitudeRad, longitudeRad) =>
      25 +
      15 * Math.cos(latitudeRad) * Math.cos(longitudeRad + (2 * Math.PI * second) / 86_400) +
      5 * Math.sin(latitudeRad);
    const stations = spiral(40).map((positionM) => {
      const samples = Array.from({ length: 288 }, (_, i) => {
        const [second, azimuthRad, elevationRad] = [300 * i, 2.4 * i, (20 + ((i * 13) % 60)) * RAD_PER_DEG];
        const { latitudeRad, longitudeRad, mapping } = piercePoint(toGeodetic(positionM), azimuthRad, elevationRad);
        return [second, azimuthRad, elevationRad, mapping * trueTecu(second, latitudeRad, longitudeRad)];
      });
      return {
        summary: { station: "" },
        positionM,
        tec: [{ satellite: "G01", samples: Float32Array.from(samples.flat()) }],
      };
    });
    const maps = fitMaps(stations, FREE_LEVELS, day, 6);
    expect(maps.timeS).toHaveLength(13);
    for (const [second, ...point] of [
      [0, 0.3, 1],
      [20_000, -0.9, -2],
      [86_400, 1.1, 3],
    ]) {
      expect(ionexVerticalTecu(maps, dayStartS(day) + second, ...point)).toBeCloseTo(trueTecu(second, ...point), 0);
    }
  });
});

describe("the core", () => {
  const applicant = (station, positionM, changes) => ({
    station,
    positionM,
    links: 5000,
    linksPerEpoch: 18,
    arcLinks: 50,
    phaseSigmaM: 0.001,
    ...changes,
  });

  it("spreads over the globe, and takes the better of two neighbours", () => {
    const cluster = Array.from({ length: 20 }, (_, i) => applicant(`C${i}`, place(0.8, 0.005 * i)));
    const remote = [
      applicant("GAPS", place(-0.8, 2), { links: 1500 }),
      applicant("GOOD", place(-0.8, 2.01)),
      applicant("SLIP", place(0, -2), { arcLinks: 8 }),
      applicant("WEST", place(0, -2.01)),
    ];
    expect(selectCore([...cluster, ...remote], { ...DEFAULT_NETWORK_SETTINGS, coreStations: 3 })).toEqual([
      "C0",
      "GOOD",
      "WEST",
    ]);
  });

  it("is smaller when many systems' clocks are estimated", () => {
    const applicants = spiral(300).map((positionM, i) => applicant(`S${i}`, positionM, { linksPerEpoch: 36 }));
    expect(selectCore(applicants, DEFAULT_NETWORK_SETTINGS)).toHaveLength(120);
    expect(selectCore(applicants, { ...DEFAULT_NETWORK_SETTINGS, estimate: ["clocks"] })).toHaveLength(61);
  });
});
