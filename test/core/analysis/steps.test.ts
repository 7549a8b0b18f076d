import { expect, it } from "vitest";
import { findSteps } from "../../../core/analysis/steps.ts";
import { Random } from "../../../core/simulation/random.ts";

const noisy = (seed, days, level) => {
  const random = new Random(seed);
  return Array.from({ length: days }, (_, day) => level(day) + random.normal(0.03));
};
const SEEDS = Array.from({ length: 200 }, (_, seed) => seed);

it("finds a 0.25 m step under 3 cm of noise every time, and nearly always on its very day", () => {
  const found = SEEDS.map((seed) =>
    findSteps(
      noisy(seed, 40, (day) => (day >= 17 ? 0.25 : 0)),
      0.1,
    ),
  );
  for (const steps of found) {
    expect(steps).toHaveLength(1);
    expect(Math.abs(steps[0].index - 17)).toBeLessThanOrEqual(1);
    expect(Math.abs(steps[0].size - 0.25)).toBeLessThan(0.06);
  }
  expect(found.filter(([{ index }]) => index === 17).length).toBeGreaterThanOrEqual(198);
});

it("raises no alarm in 200 years with noise, a seasonal swing and bad days", () => {
  const level = (day) => 0.2 * Math.sin(day / 58) + (day % 50 === 0 || day === 364 ? 2 : 0);
  expect(SEEDS.flatMap((seed) => findSteps(noisy(seed, 365, level), 0.1))).toEqual([]);
});

it("tells apart two steps a few days from each other", () => {
  const steps = findSteps(
    noisy(1, 40, (day) => (day >= 20 ? 3.3 : 0) - (day >= 25 ? 0.35 : 0)),
    0.1,
  );
  expect(steps.map(({ index, size }) => [index, Math.round(size * 3)])).toEqual([
    [20, 10],
    [25, -1],
  ]);
});

it.each([[[]], [[1]], [[0, 0, 5, 5]]])("finds nothing in too short a series: %j", (values) => {
  expect(findSteps(values, 0.1)).toEqual([]);
});

it("raises hardly an alarm in series of ten days, whose noise is hard to tell", () => {
  const alarms = Array.from({ length: 5000 }, (_, seed) =>
    findSteps(
      noisy(seed, 10, () => 0).map((value) => 2 * value),
      0.1,
    ),
  );
  expect(alarms.flat().length).toBeLessThanOrEqual(5);
});
