import { describe, expect, it } from "vitest";
import { RAD_PER_DEG } from "../../../../core/base/constants.ts";
import { localFrame, toEnu } from "../../../../core/base/geodetic.ts";
import { fromCalendar } from "../../../../core/base/time.ts";
import { norm, scale } from "../../../../core/base/vector.ts";
import { readIonex } from "../../../../core/formats/ionex.ts";
import { geomagneticFieldT } from "../../../../core/models/ionosphere/geomagnetic-field.ts";
import { ionexSlantTecu, ionexVerticalTecu } from "../../../../core/models/ionosphere/ionex-tec.ts";
import { secondOrderMHz3PerTecu } from "../../../../core/models/ionosphere/second-order.ts";
import { piercePoint } from "../../../../core/models/ionosphere/shell.ts";
import { openData } from "../../../../scripts/real-data.ts";
import { describeWithData } from "../../../support/real-data.ts";
import { expectWithin, place } from "../support.ts";

describeWithData("IONEX", () => {
  // RTKLIB 2.4.3 iontec with Sun-fixed maps. It reads the maps' UT as GPS time, and 15 s are worth 0.1 TECU.
  it("matches RTKLIB, also across the date line", () => {
    const ionex = readIonex(openData("igs-2011-282/archive/products/igsg2820.11i.gz"));
    const slant = (hour, site, azimuthDeg, elevationDeg) =>
      ionexSlantTecu(ionex, ionex.timeS[0] + 3600 * hour, site, azimuthDeg * RAD_PER_DEG, elevationDeg * RAD_PER_DEG);
    const got = [
      slant(13, place(50.8, 4.36), 150, 25),
      slant(3, place(-21, 178), 80, 10),
      slant(21.5, place(5, -52), 300, 60),
    ];
    expectWithin(got, [52.131953, 152.547513, 69.533971], 1e-4);
    expect(slant(0, place(89.9, 0), 0, 90)).toBeGreaterThan(0);
    expect([slant(-0.1, place(0, 0), 0, 90), slant(24.1, place(0, 0), 0, 90)]).toEqual([Number.NaN, Number.NaN]);
  });
});

describe("ionosphere", () => {
  it("does not turn a regional map, nor reach beyond it", () => {
    const latitudes = { latitudeFirstDeg: 60, latitudeStepDeg: -20, latitudeCount: 2 };
    const longitudes = { longitudeFirstDeg: -10, longitudeStepDeg: 20, longitudeCount: 2 };
    const ionex = { ...latitudes, ...longitudes, timeS: [0, 7200], tecu: [1, 2, 3, 4, 11, 12, 13, 14] };
    const at = (latitudeDeg, longitudeDeg) =>
      ionexVerticalTecu(ionex, 3600, latitudeDeg * RAD_PER_DEG, longitudeDeg * RAD_PER_DEG);
    expectWithin(at(50, 0), 7.5, 1e-12);
    expect([at(61, 0), at(50, 11), at(50, -11)]).toEqual([Number.NaN, Number.NaN, Number.NaN]);
  });

  it("follows a ray over the pole", () => {
    // At the horizon the angle at the Earth's centre is acos(6371 / 6821) = 20.929°.
    const { latitudeRad, longitudeRad, mapping } = piercePoint(place(80, 10), 0, 0);
    expectWithin([latitudeRad / RAD_PER_DEG, longitudeRad / RAD_PER_DEG, mapping], [79.071, 190, 2.7995], 2e-3);
  });

  // ppigrf 2.1 to degree 13, at a radius of 6821 km: radial, south and east in nT. The terms left out are about 2%.
  it.each([
    [place(50, 5), 2016, [-35958, -16599, 63]],
    [place(-25, -50), 2002, [10041, -15925, -4311]],
    [place(-65, 140), 2024, [52912, 232, 1085]],
    [place(5, 100), 2011, [3868, -32838, -402]],
  ])("has the field of the full IGRF", (site, year, expectedNt) => {
    const frame = localFrame(site);
    const [east, north, up] = toEnu(frame, geomagneticFieldT(fromCalendar(year, 1, 1), scale(frame.up, 6_821_000)));
    expectWithin(scale([up, -north, east], 1e9), expectedNt, 0.025 * norm(expectedNt));
  });

  // Bassiri and Hajj's 7527 c B cos θ, with the field above: it points down in the north, as the signal does.
  it("delays the code where the signal runs along the field", () => {
    const zenith = (site, year) =>
      secondOrderMHz3PerTecu(fromCalendar(year, 1, 1), site, 0, Math.PI / 2) / (7527 * 299_792_458e16);
    expectWithin([zenith(place(50, 5), 2016), zenith(place(-65, 140), 2024)], [35958e-9, -52912e-9], 1e-6);
    const toward = (azimuthRad) => secondOrderMHz3PerTecu(fromCalendar(2011, 1, 1), place(5, 100), azimuthRad, 0.2);
    expect([Math.sign(toward(Math.PI)), Math.sign(toward(0))]).toEqual([1, -1]);
  });
});
