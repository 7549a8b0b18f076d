import fc from "fast-check";
import { Matrix, solve } from "ml-matrix";
import { expect, it } from "vitest";
import { ProfileMatrix } from "../../../core/estimation/profile.ts";

it("solves any skyline as ml-matrix solves the full matrix", () => {
  const reaches = fc.array(fc.nat(150), { minLength: 1, maxLength: 200, size: "max" });
  const property = fc.property(reaches, (reach) => {
    const profile = new ProfileMatrix(Int32Array.from(reach, (length, row) => Math.max(0, row - length)));
    const full = Matrix.zeros(reach.length, reach.length);
    for (let row = 0; row < reach.length; row++) {
      for (let column = profile.first[row]; column <= row; column++) {
        const value = column === row ? 40 : Math.sin(row * row + 3 * column * column);
        profile.add(column, row, value);
        full.set(row, column, value).set(column, row, value);
      }
    }
    const x = Float64Array.from(reach, (_, row) => (row < reach.length / 3 ? 0 : Math.cos(row)));
    const expected = solve(full, Matrix.columnVector([...x])).to1DArray();
    expect(profile.factor()).toBe(-1);
    profile.forward(x);
    profile.backward(x);
    expect(Math.max(...x.map((value, row) => Math.abs(value - expected[row])))).toBeLessThan(1e-12);
  });
  fc.assert(property, { seed: 1, numRuns: 15 });
});

it("gives the row of a rank defect", () => {
  const profile = new ProfileMatrix(Int32Array.from({ length: 100 }, (_, row) => row));
  for (let row = 0; row < 100; row++) profile.add(row, row, row === 70 ? 0 : 1);
  expect(profile.factor()).toBe(70);
});
