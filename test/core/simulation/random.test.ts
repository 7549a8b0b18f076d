import { expect, it } from "vitest";
import { mean, rms } from "../../../core/base/statistics.ts";
import { dailyWalk, Random } from "../../../core/simulation/random.ts";

it("draws normal numbers with the right moments and tails", () => {
  const random = new Random(1, "moments");
  const values = Array.from({ length: 100_000 }, () => random.normal(2));
  expect(Math.abs(mean(values))).toBeLessThan(0.02);
  expect(rms(values)).toBeCloseTo(2, 1);
  expect(values.filter((value) => Math.abs(value) > 4).length / values.length).toBeCloseTo(0.0455, 2);
});

it("gives unrelated first numbers to labels that differ by one", () => {
  const first = Array.from({ length: 5000 }, (_, index) => new Random(1, "site", index).normal());
  expect(rms(first)).toBeCloseTo(1, 1);
  expect(Math.abs(mean(first.slice(1).map((value, i) => value * first[i])))).toBeLessThan(0.05);
});

it("walks at the stated rate, and joins up at midnight", () => {
  const [today, tomorrow] = [60_000, 60_001].map((day) => dailyWalk([1, "zenith"], day, 0.004, 30));
  expect(today(86_400)).toBeCloseTo(tomorrow(0), 12);
  const steps = Array.from({ length: 2880 }, (_, i) => today(30 * (i + 1)) - today(30 * i));
  expect(rms(steps) * Math.sqrt(120)).toBeCloseTo(0.004, 3);
});
