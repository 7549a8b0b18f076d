import { determinant, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { decorrelate } from "../../../core/estimation/decorrelation.ts";
import { addGram, matrix } from "../../../core/estimation/dense.ts";
import { fixIntegers } from "../../../core/estimation/integer.ts";

function generator(seed) {
  let state = seed * 7919 + 1;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()) };
}

/** Raw L1 and L2 ambiguities: each pass has its own TEC level and range error, and all share a few geometric errors. */
function rawAmbiguities(passes, seed, { tecM = () => 0.15, optimism = 1 } = {}) {
  const { uniform, normal } = generator(seed);
  const n = 2 * passes;
  const sources = 4 * passes + 8;
  const effects = new Float64Array(n * sources);
  for (let p = 0; p < passes; p++) {
    const shared = Array.from({ length: 8 }, () => 0.02 * normal());
    for (const [band, [wavelengthM, delay]] of [
      [0.1903, 1],
      [0.2442, 1.647],
    ].entries()) {
      const row = effects.subarray((2 * p + band) * sources);
      row[4 * p] = (delay * tecM(p)) / wavelengthM;
      row[4 * p + 1] = 0.003 / wavelengthM;
      row[4 * p + 2 + band] = 0.0005 / wavelengthM;
      for (const [k, value] of shared.entries()) row[4 * passes + k] = value / wavelengthM;
    }
  }
  const covariance = new Float64Array(n * n);
  addGram(matrix(covariance, n), matrix(effects, n, sources));
  const errors = Array.from({ length: sources }, () => optimism * normal());
  const truth = Float64Array.from({ length: n }, () => Math.round(2e8 * (uniform() - 0.5)));
  const floats = truth.map((value, i) => value + errors.reduce((sum, e, k) => sum + e * effects[i * sources + k], 0));
  return { truth, floats, covariance, uniform };
}

const wrong = (combinations, truth) =>
  combinations.filter(
    ({ indices, coefficients, value }) =>
      indices.reduce((sum, at, i) => sum + coefficients[i] * truth[at], 0) !== value,
  ).length;

describe("integer fixing", () => {
  it("decorrelates by a unimodular transformation", () => {
    const { covariance } = rawAmbiguities(10, 1);
    const reduced = decorrelate(covariance, 20);
    const z = new Matrix(reduced.combinations.map((row) => [...row]));
    const lower = Matrix.from1DArray(20, 20, covariance);
    const full = Matrix.add(lower, lower.transpose()).sub(Matrix.diag(lower.diag()));
    expect(Math.abs(determinant(z))).toBeCloseTo(1, 6);
    const difference = z
      .mmul(full)
      .mmul(z.transpose())
      .sub(Matrix.from1DArray(20, 20, reduced.covariance));
    expect(difference.abs().max()).toBeLessThan(1e-9);
  });

  it.each([30, 400])("fixes the raw ambiguities of %i passes, which rounding gets wrong", (passes) => {
    const { truth, floats, covariance } = rawAmbiguities(passes, 2, { tecM: () => 0.08 });
    expect(floats.filter((value, i) => Math.round(value) !== truth[i]).length).toBeGreaterThan(passes / 2);
    const { combinations, successRate } = fixIntegers(floats, covariance);
    expect(combinations.length).toBeGreaterThan(1.9 * passes);
    expect(wrong(combinations, truth)).toBe(0);
    expect(successRate).toBeGreaterThanOrEqual(0.999);
  });

  it("fixes the strong part of a problem and leaves the weak", () => {
    const { truth, floats, covariance } = rawAmbiguities(60, 3, { tecM: (p) => (p % 2 ? 30 : 0.05) });
    const { combinations } = fixIntegers(floats, covariance);
    expect(combinations.length).toBeGreaterThan(55);
    expect(combinations.length).toBeLessThan(100);
    expect(wrong(combinations, truth)).toBe(0);
  });

  it.each([1, 2, 4, 10])("makes next to no wrong fix when errors are %i times their sigmas", (optimism) => {
    let failures = 0;
    for (let seed = 0; seed < 100; seed++) {
      const { truth, floats, covariance } = rawAmbiguities(25, seed, { tecM: () => 0.08, optimism });
      if (wrong(fixIntegers(floats, covariance).combinations, truth) > 0) failures++;
    }
    expect(failures).toBeLessThanOrEqual(optimism === 1 ? 0 : 2);
  });

  it("fixes nothing among values that are no integers, however small their sigmas", () => {
    for (let seed = 0; seed < 30; seed++) {
      const { floats, covariance, uniform } = rawAmbiguities(25, seed, { tecM: () => 0.01 });
      const biased = floats.map((value) => value + uniform());
      expect(fixIntegers(biased, covariance).combinations).toEqual([]);
    }
  });

  it("passes over a half cycle and fixes the rest", () => {
    const { truth, floats, covariance } = rawAmbiguities(40, 5, { tecM: () => 0.03 });
    floats[17] += 0.5;
    truth[17] += 0.5;
    const { combinations } = fixIntegers(floats, covariance);
    expect(combinations.length).toBeGreaterThan(65);
    expect(wrong(combinations, truth)).toBe(0);
  });

  it("takes empty, singular and non-finite problems", () => {
    expect(fixIntegers(new Float64Array(), new Float64Array()).combinations).toEqual([]);
    expect(fixIntegers(Float64Array.of(Number.NaN), Float64Array.of(1)).combinations).toEqual([]);
    const { combinations } = fixIntegers(Float64Array.of(2.3, 5.3), Float64Array.of(4, 4, 4, 4));
    expect(combinations).toHaveLength(1);
    expect(wrong(combinations, [0, 3])).toBe(0);
  });
});
