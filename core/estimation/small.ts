/**
 * Inverts a small symmetric matrix in place, by Gauss-Jordan elimination without allocating. False, with the matrix
 * spoilt, when it is not positive definite. For the 1 to 4 unknowns of an epoch, where dense.ts costs more than it saves.
 */
export function invertSmall(matrix: Float64Array, n: number): boolean {
  for (let k = 0; k < n; k++) {
    const pivot = matrix[k * n + k];
    if (!(pivot > 0)) return false;
    matrix[k * n + k] = 1;
    for (let j = 0; j < n; j++) matrix[k * n + j] /= pivot;
    for (let i = 0; i < n; i++) {
      if (i === k) continue;
      const factor = matrix[i * n + k];
      matrix[i * n + k] = 0;
      for (let j = 0; j < n; j++) matrix[i * n + j] -= factor * matrix[k * n + j];
    }
  }
  return true;
}
