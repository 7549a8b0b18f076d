import { expect, it } from "vitest";
import { dayFromCalendar, fromCalendar } from "../../../core/base/time.ts";
import { earthRotationAt } from "../../../core/models/earth-rotation.ts";
import { expectWithin } from "./support.ts";

const row = (mjd, fields) => ({
  mjd,
  xPoleRad: 0,
  yPoleRad: 0,
  ut1MinusUtcS: 0,
  lodS: 0,
  xRateRadPerDay: 0,
  yRateRadPerDay: 0,
  ...fields,
});
const DAY = dayFromCalendar(2016, 12, 31);

it("interpolates UT1 through a leap second, from rows in any order", () => {
  const rows = [row(DAY + 1, { ut1MinusUtcS: 0.591, xPoleRad: 2e-7 }), row(DAY, { ut1MinusUtcS: -0.408 })];
  const { ut1MinusUtcS, xPoleRad } = earthRotationAt(rows, fromCalendar(2016, 12, 31, 12, 0, 17));
  expectWithin([ut1MinusUtcS, xPoleRad * 1e7], [-0.4085, 1], 1e-9);
});

it("follows the rates of a single row for a day, and no further", () => {
  const rows = [row(DAY - 9.5, { yRateRadPerDay: 4e-9, lodS: 0.002 })];
  const { ut1MinusUtcS, yPoleRad } = earthRotationAt(rows, fromCalendar(2016, 12, 21, 0, 0, 17));
  expectWithin([ut1MinusUtcS, yPoleRad * 1e9], [0.001, -2], 1e-9);
  expect(earthRotationAt(rows, fromCalendar(2016, 12, 23))).toBeUndefined();
});

it("does not bridge a long gap, nor an empty table", () => {
  expect(earthRotationAt([row(DAY - 20), row(DAY)], fromCalendar(2016, 12, 21))).toBeUndefined();
  expect(earthRotationAt([], 0)).toBeUndefined();
});
