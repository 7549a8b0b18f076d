import { expect } from "vitest";
import { EARTH_GM_M3_S2, EARTH_ROTATION_RAD_S, RAD_PER_DEG } from "../../../core/base/constants.ts";

export const place = (latitudeDeg, longitudeDeg, heightM = 0) => ({
  latitudeRad: latitudeDeg * RAD_PER_DEG,
  longitudeRad: longitudeDeg * RAD_PER_DEG,
  heightM,
});

export function expectWithin(actual, expected, tolerance) {
  const [got, wanted] = [[actual].flat(2), [expected].flat(2)];
  expect(got).toHaveLength(wanted.length);
  const worst = Math.max(...got.map((value, i) => Math.abs(value - wanted[i])));
  expect(worst, `${got} against ${wanted}`).toBeLessThanOrEqual(tolerance);
}

/** The Earth-fixed state on a circular orbit through `first` at time 0 and `second` a quarter of a turn later. */
export function circularState(radiusM, first, second, timeS, earthAngleRad = EARTH_ROTATION_RAD_S * timeS) {
  const rateRadS = Math.sqrt(EARTH_GM_M3_S2 / radiusM ** 3);
  const along = (angleRad, length) => {
    const [x, y, z] = first.map((value, i) => length * (value * Math.cos(angleRad) + second[i] * Math.sin(angleRad)));
    const [sin, cos] = [Math.sin(earthAngleRad), Math.cos(earthAngleRad)];
    return [cos * x + sin * y, cos * y - sin * x, z];
  };
  const r = along(rateRadS * timeS, radiusM);
  const v = along(rateRadS * timeS + Math.PI / 2, radiusM * rateRadS);
  return Float64Array.of(...r, v[0] + EARTH_ROTATION_RAD_S * r[1], v[1] - EARTH_ROTATION_RAD_S * r[0], v[2]);
}
