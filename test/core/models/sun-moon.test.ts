import { expect, it } from "vitest";
import { fromCalendar } from "../../../core/base/time.ts";
import { norm, subtract } from "../../../core/base/vector.ts";
import { delaunayArgumentsRad, meanSiderealTimeRad } from "../../../core/models/fundamental-arguments.ts";
import { moonPositionM, sunPositionM } from "../../../core/models/sun-moon.ts";
import { expectWithin } from "./support.ts";

// ERFA: epv00 and moon98, turned by c2t06a with UT1 = UTC. The date is in UTC, its last entry GPS − UTC; then km.
it.each([
  [
    [1996, 3, 10, 4, 0, 11],
    [-79815689, 124893821, -10390312],
    [366439.5, -16632.7, -94615.3],
  ],
  [
    [2011, 10, 9, 12, 0, 15],
    [148325090, -8179356, -16239302],
    [-345183, 208947.5, -1831.7],
  ],
  [
    [2016, 1, 5, 18, 0, 17],
    [3138056, -135761148, -56553882],
    [-306523.3, -233419.5, -99055.4],
  ],
  [
    [2024, 2, 4, 7, 0, 18],
    [28312358, 138635271, -41515875],
    [354744.5, -10049.5, -154831.6],
  ],
])("places the Sun and the Moon as ERFA does at %j", (date, sunKm, moonKm) => {
  const relativeError = (gotM, km) =>
    norm(
      subtract(
        gotM,
        km.map((value) => value * 1000),
      ),
    ) / norm(gotM);
  // 2 parts in 10,000 are 0.01°, and at most 0.2 mm of tide.
  expect(relativeError(sunPositionM(fromCalendar(...date)), sunKm)).toBeLessThan(2e-4);
  expect(relativeError(moonPositionM(fromCalendar(...date)), moonKm)).toBeLessThan(2e-4);
});

it("gives ERFA's fundamental arguments (fal03 … faom03) and sidereal time (gmst06)", () => {
  const timeS = fromCalendar(2024, 2, 4, 7, 0, 18);
  const erfaRad = [4.610993723811594, 0.5341935443126244, 3.993461011806737, 5.129737909205807, -5.950481320364031];
  expectWithin(delaunayArgumentsRad(timeS), erfaRad, 1e-10);
  expectWithin(meanSiderealTimeRad(timeS), 4.170501013518908, 1e-10);
});
