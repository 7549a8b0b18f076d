import { expect, it } from "vitest";
import { fitTrajectory } from "../../../core/analysis/series/trajectory.ts";
import { Random } from "../../../core/simulation/random.ts";

function fitted(count, truthMm, changes = []) {
  const random = new Random(count);
  const days = Array.from({ length: count }, (_, day) => 60_000 + day);
  const enuMm = days.map((_, day) => truthMm(day).map((valueMm, axis) => valueMm + random.normal([2, 2, 5][axis])));
  return fitTrajectory(days, enuMm, changes);
}
const expectNear = (values, wanted, limits) => {
  for (const [axis, value] of values.entries()) expect(Math.abs(value - wanted[axis])).toBeLessThan(limits[axis]);
};

it("recovers velocity, an antenna's step and repeatability under seasons and gross errors", () => {
  const { velocity, steps, repeatabilityMm, outlier } = fitted(
    1200,
    (day) => {
      const years = day / 365.25;
      return [
        18 * years + (day % 100 === 7 ? 500 : 0),
        15 * years,
        6 * Math.sin(2 * Math.PI * years) + (day >= 400 ? -12 : 0),
      ];
    },
    [400],
  );
  expectNear(velocity.valueMm, [18, 15, 0], [0.4, 0.4, 1]);
  expect(steps.map(({ index }) => index)).toEqual([400]);
  expectNear(steps[0].valueMm, [0, 0, -12], [1, 1, 2]);
  expectNear(repeatabilityMm, [2, 2, 5], [0.15, 0.15, 0.4]);
  expect(outlier.filter(Boolean)).toHaveLength(12);
});

it("finds an earthquake that no equipment change announces", () => {
  const { steps, velocity } = fitted(500, (day) => [(20 * day) / 365.25 + (day >= 333 ? 80 : 0), 0, 0]);
  expect(steps.map(({ index }) => index)).toEqual([333]);
  expectNear(velocity.valueMm, [20, 0, 0], [1.5, 1.5, 4]);
});

it("gives no velocity from a week, and no repeatability from a day", () => {
  expect(fitted(7, () => [0, 0, 0]).velocity).toBeUndefined();
  expect(
    fitTrajectory(
      [1, 2, 3],
      [
        [0, 0, 0],
        [1, 2, 3],
        [2, 4, 6],
      ],
      [],
    ).repeatabilityMm.map(Math.round),
  ).toEqual([1, 2, 3]);
  expect(fitted(1, () => [0, 0, 0]).repeatabilityMm).toEqual([Number.NaN, Number.NaN, Number.NaN]);
});
