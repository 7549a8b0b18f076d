import { CholeskyDecomposition, Matrix as Oracle } from "ml-matrix";
import { describe, expect, it } from "vitest";
import {
  addGram,
  addProduct,
  block,
  cholesky,
  invert,
  matrix,
  solve,
  solveLower,
  transposed,
} from "../../../core/estimation/dense.ts";

const random = (rows, columns, seed = 1) =>
  Oracle.from1DArray(
    rows,
    columns,
    Array.from({ length: rows * columns }, (_, i) => ((Math.sin(i * 12.9898 + seed) * 43758.5453) % 1) + 0),
  );
const positive = (n) => {
  const a = random(n, n);
  return Oracle.add(a, a.transpose()).add(Oracle.eye(n, n, 6 * Math.sqrt(n)));
};
const ours = (m) => matrix(Float64Array.from(m.to1DArray()), m.rows, m.columns);
function distance(m, expected, lowerOnly = false) {
  let largest = 0;
  for (let i = 0; i < expected.rows; i++) {
    for (let j = 0; j < (lowerOnly ? i + 1 : expected.columns); j++) {
      largest = Math.max(largest, Math.abs(m.data[m.offset + i * m.rowStep + j * m.columnStep] - expected.get(i, j)));
    }
  }
  return largest;
}

describe("dense algebra against ml-matrix", () => {
  it.each([
    [1, 1, 1],
    [5, 3, 7],
    [67, 700, 9],
    [6, 5, 1031],
  ])("multiplies %i x %i x %i", (m, k, n) => {
    const [a, b, c] = [random(m, k), random(k, n, 2), random(m, n, 3)];
    const result = ours(c);
    addProduct(result, transposed(ours(a.transpose())), ours(b), -2);
    expect(distance(result, c.add(a.mmul(b).mul(-2)))).toBeLessThan(1e-11);
  });

  it("updates only the lower triangle, across blocks and with zero rows and columns", () => {
    const a = random(1030, 6);
    for (let i = 0; i < 200; i++) for (let k = 0; k < i / 20 && k < 6; k++) a.set(i, k, 0);
    const result = matrix(new Float64Array(1030 * 1030), 1030);
    addGram(result, ours(a));
    expect(distance(result, a.mmul(a.transpose()), true)).toBeLessThan(1e-13);
    expect(result.data.some((value, at) => at % 1030 > at / 1030 && value !== 0)).toBe(false);
  });

  it.each([1, 2, 23, 25, 130, 301])("factorises, solves and inverts at n = %i", (n) => {
    const a = positive(n);
    const oracle = new CholeskyDecomposition(a);
    const factor = ours(a);
    for (let i = 0; i < n; i++) factor.data.fill(Number.NaN, i * n + i + 1, (i + 1) * n);
    expect(cholesky(factor)).toBe(-1);
    expect(distance(factor, oracle.lowerTriangularMatrix, true)).toBeLessThan(1e-12);
    for (const count of [1, 3, 14]) {
      const b = ours(random(n, count));
      solve(factor, count === 1 ? b.data : b);
      expect(distance(b, oracle.solve(random(n, count)))).toBeLessThan(1e-12);
    }
    invert(factor);
    expect(distance(factor, oracle.solve(Oracle.eye(n)))).toBeLessThan(1e-12);
  });

  it("solves for more right-hand sides than one block holds", () => {
    const factor = ours(positive(5));
    cholesky(factor);
    const b = ours(new CholeskyDecomposition(positive(5)).lowerTriangularMatrix.mmul(random(5, 1100)));
    solveLower(factor, b);
    expect(distance(b, random(5, 1100))).toBeLessThan(1e-13);
  });

  it.each([0, 3, 70])("leaves the Schur complement of %i columns", (k) => {
    const a = positive(150);
    const result = ours(a);
    cholesky(result, { columns: k });
    const expected = a.subMatrix(k, 149, k, 149);
    if (k > 0) {
      const side = a.subMatrix(0, k - 1, k, 149);
      expected.sub(side.transpose().mmul(new CholeskyDecomposition(a.subMatrix(0, k - 1, 0, k - 1)).solve(side)));
    }
    expect(distance(block(result, k, k, 150 - k, 150 - k), expected, true)).toBeLessThan(1e-12);
  });

  it("names a rank defect, or holds its unknown at zero", () => {
    const a = random(60, 90);
    a.setRow(41, a.getRowVector(3).add(a.getRowVector(17)));
    const normals = a.mmul(a.transpose());
    expect(cholesky(ours(normals))).toBe(41);

    const [factor, defects, truth] = [ours(normals), [], random(60, 1).set(41, 0, 0)];
    expect(cholesky(factor, { onDefect: (index) => defects.push(index) })).toBe(-1);
    const x = ours(normals.mmul(truth));
    solve(factor, x);
    expect(defects).toEqual([41]);
    expect(distance(x, truth)).toBeLessThan(1e-11);
  });

  it("takes a NaN for a defect, and refuses shapes that do not fit", () => {
    expect(cholesky(ours(positive(40).set(30, 2, Number.NaN)))).toBe(30);
    expect(() => addProduct(ours(random(2, 2)), ours(random(2, 3)), ours(random(2, 2)))).toThrow(RangeError);
  });
});
