/** The dense kernel's CPU time, and its Cholesky factorisation against ml-matrix's. */
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { median } from "../../core/base/statistics.ts";
import { cholesky, invert, matrix } from "../../core/estimation/dense.ts";

function cpuSeconds(work: () => void, repeats = 1): number {
  const samples = Array.from({ length: 5 }, () => {
    const before = process.cpuUsage();
    for (let i = 0; i < repeats; i++) work();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1e6 / repeats;
  });
  return median(samples);
}

/** The covariance of a first-order Markov process plus noise: dense and positive definite. */
const sample = (n: number) =>
  Float64Array.from({ length: n * n }, (_, at) => {
    const lag = Math.abs(Math.floor(at / n) - (at % n));
    return Math.exp(-lag / 300) + (lag === 0 ? 1 : 0);
  });

for (const n of [50, 300, 1500, 3000]) {
  const a = sample(n);
  const work = matrix(new Float64Array(n * n), n);
  const factorise = () => {
    work.data.set(a);
    cholesky(work);
  };
  const repeats = Math.ceil(1e8 / n ** 3);
  const seconds = cpuSeconds(factorise, repeats);
  const factor = work.data.slice();
  const inverseSeconds = cpuSeconds(() => {
    work.data.set(factor);
    invert(work);
  }, repeats);
  const rate = (n ** 3 / 3 / seconds / 1e9).toFixed(1);
  console.log(
    `n = ${n}: Cholesky ${(seconds * 1e3).toPrecision(3)} ms (${rate} GFLOP/s), inverse ${(inverseSeconds * 1e3).toFixed(2)} ms`,
  );
  if (n !== 1500) continue;

  const theirs = Matrix.from1DArray(n, n, a);
  let lower = theirs;
  const oracleSeconds = cpuSeconds(() => {
    lower = new CholeskyDecomposition(theirs).lowerTriangularMatrix;
  });
  let difference = 0;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) difference = Math.max(difference, Math.abs(lower.get(i, j) - factor[i * n + j]));
  }
  const ratio = oracleSeconds / seconds;
  console.log(
    `  ml-matrix ${(oracleSeconds * 1e3).toFixed(0)} ms: ${ratio.toFixed(1)} times; largest difference ${difference.toExponential(1)}`,
  );
  if (ratio < 15 || !(difference < 1e-10)) process.exitCode = 1;
}
