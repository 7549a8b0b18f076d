import { describe, expect, it } from "vitest";
import { RAD_PER_ARCSEC } from "../../../../core/base/constants.ts";
import { fromGeodetic, localFrame, toEnu } from "../../../../core/base/geodetic.ts";
import { dayFromCalendar, dayStartS, fromCalendar } from "../../../../core/base/time.ts";
import { scale } from "../../../../core/base/vector.ts";
import { readBlq } from "../../../../core/formats/blq.ts";
import { createAtmosphericLoading } from "../../../../core/models/tides/atmospheric-loading.ts";
import { createOceanLoading } from "../../../../core/models/tides/ocean-loading.ts";
import { meanPoleMas, poleTideM } from "../../../../core/models/tides/pole-tide.ts";
import { createSolidTide, solidTideM } from "../../../../core/models/tides/solid-tide.ts";
import { openData } from "../../../../scripts/real-data.ts";
import { describeWithData } from "../../../support/real-data.ts";
import { expectWithin, place } from "../support.ts";

/** Here x, y and z are up, east and north. */
const ON_THE_X_AXIS = [6_378_137, 0, 0];

describe("solid tide", () => {
  // The test cases of the IERS routine DEHANTTIDEINEL. Its misprint in P1 is worth up to 0.14 mm; with the misprint
  // put back, the cases agree within 0.03 mm.
  it.each([
    [
      [2009, 4, 13, 0, 0, 15],
      [4075578.385, 931852.89, 4801570.154],
      [137859926952.015, 54228127881.435, 23509422341.696],
      [-179996231.920342, -312468450.131567, -169288918.59216],
      [0.0770042036, 0.0630405632, 0.0551656815],
    ],
    [
      [2012, 7, 13, 0, 0, 16],
      [1112189.66, -4842955.026, 3985352.284],
      [-54537460436.2357, 130244288385.279, 56463429031.5996],
      [300396716.912, 243238281.451, 120548075.939],
      [-0.0203683148, 0.0565825478, -0.0759767968],
    ],
    [
      [2015, 7, 15, 0, 0, 17],
      [1112200.5696, -4842957.8511, 3985345.9122],
      [100210282451.6279, 103055630398.316, 56855096480.4475],
      [369817604.4348, 1897917.5258, 120804980.8284],
      [0.0050957087, 0.0828663026, -0.0636634925],
    ],
  ])("matches the IERS case of %j", (date, siteM, sunM, moonM, expectedM) => {
    expectWithin(solidTideM(fromCalendar(...date), siteM, sunM, moonM), expectedM, 0.17e-3);
  });

  // pysolid 0.3.4, east, north and up in mm. Its Moon is good to some arcminutes, and its step 2 is that of 2003.
  it.each([
    [
      place(50.8, 4.36),
      [
        [-32.77, -24.64, 15.87],
        [2.82, -27.71, -89.97],
        [9.74, -3.76, -127.52],
        [8.8, -48.23, 112.51],
      ],
    ],
    [
      place(-21.2, 55.57),
      [
        [22.22, 7.04, -57.66],
        [-25.44, 2.14, 167.48],
        [21.72, 20.94, -32.67],
        [-28.43, 33.03, -30.19],
      ],
    ],
  ])("follows pysolid through a day with its own Sun and Moon", (site, expectedMm) => {
    const at = (hour) => toEnu(localFrame(site), solidTideM(fromCalendar(2016, 1, 5, hour, 0, 17), fromGeodetic(site)));
    expectWithin(
      [0, 7, 14, 21].map((hour) => scale(at(hour), 1000)),
      expectedMm,
      0.5,
    );
  });

  it.each([57_392, 57_754])("is interpolated through day %i, which may hold a leap second", (day) => {
    const siteM = fromGeodetic(place(20, 100));
    const secondsOfDay = Array.from({ length: 103 }, (_, i) => 900 * (i - 3));
    const directM = secondsOfDay.map((second) => solidTideM(dayStartS(day) + second, siteM));
    expectWithin(secondsOfDay.map(createSolidTide(siteM, day)), directM, 2e-5);
  });
});

describe("pole tide", () => {
  // RTKLIB 2.4.3 tidedisp, in mm. It takes geodetic for geocentric latitude, which is worth 0.02 mm.
  it.each([
    [2016, [4027881.6, 306998.5, 4919498.9], [1.9805, -0.5175, 2.1131]],
    [2005, [3364098.9, 4907944.6, -2293466.7], [0.4825, 1.1008, -0.9173]],
  ])("matches RTKLIB in %i", (year, siteM, expectedMm) => {
    const pole = { xPoleRad: 0.05 * RAD_PER_ARCSEC, yPoleRad: 0.26 * RAD_PER_ARCSEC };
    expectWithin(scale(poleTideM(fromCalendar(year, 1, 5), siteM, pole, "iers2010"), 1000), expectedMm, 0.02);
  });

  it("has the secular pole of the Conventions, and no step where the 2010 model changes", () => {
    expectWithin(meanPoleMas(fromCalendar(2020, 1, 1, 12), "secular"), [88.54, 389.7], 0.001);
    expectWithin(
      meanPoleMas(fromCalendar(2009, 12, 31), "iers2010"),
      meanPoleMas(fromCalendar(2010, 1, 2), "iers2010"),
      0.1,
    );
  });
});

describeWithData("ocean loading", () => {
  // The test case of the IERS program HARDISP: up, south and west in µm, every third hour from 01:10:45 UTC.
  // Its lunar time is 24″ ahead of the Conventions', and it rounds to 1 µm.
  it("matches HARDISP at Onsala", () => {
    const [onsala] = readBlq(openData("formats/blq/hardisp.blq"));
    const loading = createOceanLoading(onsala, ON_THE_X_AXIS, dayFromCalendar(2009, 6, 25));
    const expected = [
      [3094, -1538, -895],
      [-1104, 404, 741],
      [235, 926, -667],
      [6271, -291, -2615],
      [4305, -244, -559],
      [-5375, 1326, 3024],
      [-8143, 1262, 2557],
      [-593, -941, -766],
    ];
    const got = expected
      .map((_, i) => loading(4260 + 10_800 * i))
      .map(([up, east, north]) => scale([up, -north, -east], 1e6));
    expectWithin(got, expected, 2.5);
  });

  // The provider's own coefficients for the same sites and ocean model, made with and without the geocentre.
  it("takes the geocentre's motion out of a file that includes it", () => {
    const files = ["mgex-2016-005/archive/products/MGEX.BLQ.gz", "bor1-2024-035/archive/products/IGS20_54.BLQ.gz"];
    const tables = files.map((path) => readBlq(openData(path)));
    for (const name of ["BRUX", "REUN", "YAR2"]) {
      const [included, crustFixed] = tables.map((sites) => sites.find((site) => site.name.startsWith(name)));
      const siteM = fromGeodetic(place(included.latitudeDeg, included.longitudeDeg));
      const series = (site) => [0, 10_000, 30_000, 60_000].map(createOceanLoading(site, siteM, 57_392));
      expectWithin(series(included), series(crustFixed), 0.1e-3);
      expect(() => expectWithin(series({ ...included, includesGeocentre: false }), series(crustFixed), 4e-3)).toThrow();
    }
  });

  it("is continuous from one day to the next where the load is large", () => {
    const reykjavik = readBlq(openData("formats/blq/hardisp.blq"))[1];
    const on = (day) => createOceanLoading(reykjavik, ON_THE_X_AXIS, day);
    expectWithin(on(57_392)(86_400), on(57_393)(0), 1e-6);
  });
});

describe("atmospheric loading", () => {
  const sites = [{ name: "BRUX", coefficientsMm: [1, 2, 3, 4, 0.1, 0.2, 0.3, 0.4, -0.5, -0.6, -0.7, -0.8] }];

  // Eq. 7.19 by hand: at 0 h both cosines count; at 6 h the sine of S1, less the cosine of S2.
  it("counts its phase from midnight UT", () => {
    const loading = createAtmosphericLoading({ sites }, "BRUX00BEL", ON_THE_X_AXIS);
    expectWithin(loading(fromCalendar(2016, 1, 5, 0, 0, 17)), [4e-3, -1.2e-3, 0.4e-3], 1e-12);
    expectWithin(loading(fromCalendar(2016, 1, 5, 6, 0, 17)), [-1e-3, 0.1e-3, -0.1e-3], 1e-12);
  });

  it("takes a site that is not listed from the grid, across its seam, or not at all", () => {
    expect(createAtmosphericLoading({ sites }, "ONSA", ON_THE_X_AXIS)).toBeUndefined();
    const values = new Float32Array(2 * 4 * 12).map((_, i) => (i % 12 === 0 ? i / 12 : 0));
    const grid = {
      northDeg: 45,
      latitudeStepDeg: 90,
      rows: 2,
      westDeg: 45,
      longitudeStepDeg: 90,
      columns: 4,
      width: 12,
      values,
    };
    const loading = createAtmosphericLoading({ sites, grid }, "ONSA", ON_THE_X_AXIS);
    expectWithin(loading(fromCalendar(2016, 1, 5, 0, 0, 17)), [(0 + 3 + 4 + 7) / 4000, 0, 0], 1e-12);
  });
});
