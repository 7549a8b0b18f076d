import type { Terms } from "./unknowns.ts";

/** A symmetric matrix over some unknowns: row-major, of which the lower triangle counts. */
export interface Block {
  unknowns: Int32Array;
  matrix: Float64Array;
  /** The block is the matrix without its first `skip` rows and columns. */
  skip: number;
}

/** Dense normal equations that are filled, eliminated and then used again for other unknowns. */
export class Normals implements Block {
  unknowns: Int32Array = new Int32Array(0);
  matrix: Float64Array = new Float64Array(0);
  skip = 0;
  /** The row of each unknown; −1 for those that are not here. */
  readonly row: Int32Array;
  private buffer = new Float64Array(0);

  constructor(unknownCount: number) {
    this.row = new Int32Array(unknownCount).fill(-1);
  }

  reset(unknowns: Int32Array): void {
    const n = unknowns.length;
    for (const unknown of this.unknowns) this.row[unknown] = -1;
    for (let i = 0; i < n; i++) this.row[unknowns[i]] = i;
    if (this.buffer.length < n * n) this.buffer = new Float64Array(Math.ceil(1.2 * n * n));
    else for (let i = 0; i < n; i++) this.buffer.fill(0, i * n, i * n + i + 1);
    this.unknowns = unknowns;
    this.matrix = this.buffer.subarray(0, n * n);
    this.skip = 0;
  }

  /** Adds one observation. Its terms may name an unknown twice, and held unknowns, which have no row. */
  addTerms({ indices, coefficients }: Terms, weight: number, from = 0, to = indices.length): void {
    const { matrix, row } = this;
    const n = this.unknowns.length;
    for (let a = from; a < to; a++) {
      const i = row[indices[a]];
      if (i < 0) continue;
      const weighted = weight * coefficients[a];
      matrix[i * n + i] += weighted * coefficients[a];
      for (let b = from; b < a; b++) {
        const j = row[indices[b]];
        if (j < 0) continue;
        matrix[j < i ? i * n + j : j * n + i] += (i === j ? 2 : 1) * weighted * coefficients[b];
      }
    }
  }

  addBlock({ unknowns, matrix: source, skip }: Block): void {
    const { matrix } = this;
    const [n, m] = [this.unknowns.length, unknowns.length];
    const rows = unknowns.map((unknown) => this.row[unknown]);
    for (let a = skip; a < m; a++) {
      const i = rows[a];
      for (let b = skip, at = a * m + skip; b <= a; b++, at++) {
        const j = rows[b];
        matrix[j <= i ? i * n + j : j * n + i] += source[at];
      }
    }
  }
}
