import { describe, expect, it } from "vitest";
import { RAD_PER_ARCSEC } from "../../../core/base/constants.ts";
import { dayStartS } from "../../../core/base/time.ts";
import { norm, subtract } from "../../../core/base/vector.ts";
import { doodsonArgumentsRad } from "../../../core/models/fundamental-arguments.ts";
import { bodiesAt, ephemerisSeconds } from "../../../core/orbits/forces/bodies.ts";
import { createCelestialPole } from "../../../core/orbits/frames/celestial-pole.ts";
import { createEarthOrientation, withSubdailyTerms } from "../../../core/orbits/frames/earth-orientation.ts";
import { celestialToTerrestrial } from "../../../core/orbits/frames/rotation.ts";
import { tablesOf } from "../../../scripts/validation/orbits/data.ts";
import { describeWithData } from "../../support/real-data.ts";

/** From pyerfa 2.0.1.5: c2tcio of c2ixys (xy06, s06), era00 and pom00 (sp00), with the orientation below. */
const ERFA = [
  [
    57392,
    0,
    "-0.23781883711618 0.97130943865096 0.0004184498272489 -0.97130828849653 -0.23781919983743 0.0014956224898258 0.0015522276441149 -5.0756584231623e-05 0.99999879400583",
  ],
  [
    60344,
    51300,
    "0.9767465776028 -0.21438509185056 -0.0022705799811181 0.214384425572 0.97674921605289 -0.00053573522139383 0.0023326408611886 3.6500559030415e-05 0.99999727872346",
  ],
  [
    51600,
    86250,
    "-0.90960188365967 0.41548094209086 -1.4399457811823e-06 -0.41548094191871 -0.90960188337234 -2.5842319881779e-05 -1.2046768804812e-05 -2.2907952813124e-05 0.99999999966505",
  ],
];
const ORIENTATION = {
  xPoleRad: 0.05 * RAD_PER_ARCSEC,
  yPoleRad: 0.26 * RAD_PER_ARCSEC,
  ut1MinusGpsS: -16.9,
  dXRad: 2e-4 * RAD_PER_ARCSEC,
  dYRad: -1e-4 * RAD_PER_ARCSEC,
};

describeWithData("frames and bodies", () => {
  it.each(ERFA)("turn the GCRS into the ITRS on MJD %i as ERFA does, to 1 microarcsecond", (day, second, expected) => {
    const timeS = dayStartS(day) + second;
    const poleAt = createCelestialPole(tablesOf(57_392).celestialPole, dayStartS(day - 1), dayStartS(day + 1));
    const rotation = celestialToTerrestrial(timeS, poleAt(timeS), ORIENTATION);
    for (const [i, value] of expected.split(" ").entries())
      expect(Math.abs(rotation[i] - Number(value))).toBeLessThan(5e-12);
  });

  it("add the subdaily terms of the IERS's ORTHO_EOP test case", () => {
    const zero = { ...ORIENTATION, xPoleRad: 0, yPoleRad: 0, ut1MinusGpsS: 0 };
    const terms = withSubdailyTerms(zero, tablesOf(57_392).subdaily, doodsonArgumentsRad(dayStartS(47_100) + 4));
    // The routine uses orthoweights, which agree with the tables to a few microarcseconds.
    expect(Math.abs((terms.xPoleRad / RAD_PER_ARCSEC) * 1e6 + 162.84)).toBeLessThan(3);
    expect(Math.abs((terms.yPoleRad / RAD_PER_ARCSEC) * 1e6 - 117.79)).toBeLessThan(3);
    expect(Math.abs(terms.ut1MinusGpsS * 1e6 + 23.39)).toBeLessThan(0.2);
  });

  it("place the Sun, the Moon and Jupiter within the errors of ERFA's epv00, moon98 and plan94", () => {
    const [sun, moon, , , jupiter] = bodiesAt(tablesOf(57_392).ephemeris, ephemerisSeconds(dayStartS(57_392)));
    expect(norm(subtract(sun.positionM, [3.51927336e10, -1.31045972e11, -5.68095893e10]))).toBeLessThan(12e3);
    expect(norm(subtract(moon.positionM, [-2.87504123e8, -2.65077268e8, -8.5642144e7]))).toBeLessThan(32e3);
    expect(norm(subtract(jupiter.positionM, [-740.51e9, 76.84e9, 51.17e9]))).toBeLessThan(4e8);
  });
});

describe("Earth orientation between rows", () => {
  const row = (mjd, ut1MinusUtcS, lodS) => ({
    mjd,
    xPoleRad: 0,
    yPoleRad: 0,
    xRateRadPerDay: 0,
    yRateRadPerDay: 0,
    ut1MinusUtcS,
    lodS,
  });

  it("follows a fortnightly tide in UT1, across a leap second", () => {
    const tideS = (mjd) => 8e-4 * Math.cos(0.46 * (mjd - 57_753.5));
    const lodS = (mjd) => 0.46 * 8e-4 * Math.sin(0.46 * (mjd - 57_753.5));
    const orientationAt = createEarthOrientation(
      [57_753, 57_754].map((mjd, leapS) => row(mjd, tideS(mjd) + leapS, lodS(mjd))),
    );
    expect(Math.abs(orientationAt(dayStartS(57_753.5)).ut1MinusGpsS + 17 - tideS(57_753.5))).toBeLessThan(1e-6);
  });

  it("runs along the rates of a single row", () => {
    const orientationAt = createEarthOrientation([row(57_392.5, 0.1, 0.002)]);
    expect(orientationAt(dayStartS(57_392) + 17).ut1MinusGpsS).toBeCloseTo(0.101 - 17, 9);
  });
});
