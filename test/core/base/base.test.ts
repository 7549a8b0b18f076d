import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fromGeodetic, toGeodetic } from "../../../core/base/geodetic.ts";
import { select } from "../../../core/base/select.ts";
import { carrierHz, ionosphereMPerTecu } from "../../../core/base/signals.ts";
import { median } from "../../../core/base/statistics.ts";
import { dayFromCalendar, formatTime, fromCalendar, parseDay, toGpsWeek } from "../../../core/base/time.ts";
import { leapSeconds, offsetToGpsS } from "../../../core/base/time-scales.ts";

describe("time", () => {
  it("counts days and weeks as the IGS calendar does", () => {
    expect([parseDay("2016-01-05"), parseDay("2016-005")]).toEqual([57_392, 57_392]);
    expect(toGpsWeek(dayFromCalendar(2022, 11, 27))).toEqual({ week: 2238, dayOfWeek: 0 });
  });

  it.each(["2015-366", "2016-000", "2015-02-29", "2016-1-5", "05.01.2016"])("knows no day %s", (text) => {
    expect(parseDay(text)).toBeUndefined();
  });

  it("writes fractions of a second only where there are some, and carries them", () => {
    const startS = fromCalendar(2024, 2, 29);
    expect([0, 15.188, 86_399.99999999].map((offsetS) => formatTime(startS, offsetS))).toEqual([
      "2024-02-29T00:00:00",
      "2024-02-29T00:00:15.188",
      "2024-03-01T00:00:00",
    ]);
  });

  it("steps at the leap second that ended 2016", () => {
    const newYearS = fromCalendar(2017, 1, 1);
    expect([newYearS + 16, newYearS + 18].map(leapSeconds)).toEqual([17, 18]);
    expect([offsetToGpsS("GLO", newYearS - 1), offsetToGpsS("UTC", newYearS), offsetToGpsS("BDT", newYearS)]).toEqual([
      17, 18, 14,
    ]);
  });
});

it("has the frequencies of the interface specifications, and 16 cm of L1 delay per TECU", () => {
  expect([carrierHz("G", 1), carrierHz("G", 5), carrierHz("R", 1, -7), carrierHz("R", 2, 6)]).toEqual([
    154 * 10_230_000,
    115 * 10_230_000,
    1_598_062_500,
    1_248_625_000,
  ]);
  expect(carrierHz("G", 7)).toBeNaN();
  expect(ionosphereMPerTecu(carrierHz("G", 1))).toBeCloseTo(0.1624, 4);
});

it("converts coordinates on GRS 80, whose semi-minor axis is 6356752.3141 m", () => {
  expect(toGeodetic([0, 0, 6_356_752.3141]).heightM).toBeCloseTo(0, 4);
  const place = { latitudeRad: -0.9, longitudeRad: 2.5, heightM: 3000 };
  for (const [key, value] of Object.entries(toGeodetic(fromGeodetic(place)))) expect(value).toBeCloseTo(place[key], 8);
});

it("selects what sorting would", () => {
  const property = fc.property(fc.array(fc.integer({ min: -5, max: 5 }), { minLength: 1 }), fc.nat(), (values, n) => {
    const rank = n % values.length;
    expect(select(Float64Array.from([...values, -99]), values.length, rank)).toBe(
      values.toSorted((a, b) => a - b)[rank],
    );
  });
  fc.assert(property, { seed: 1 });
  expect(median([4, 1, 10, 2])).toBe(3);
});
