import { ZerodiffError } from "../../base/diagnostics.ts";
import { matrix as asMatrix, cholesky, solveLower, block as subMatrix, transposed } from "../../estimation/dense.ts";
import type { Block } from "./normals.ts";
import { dot, type Terms, type Unknowns } from "./unknowns.ts";

/** Loose priors that set a datum leave pivots of 1e-12 of their diagonal element. */
const PIVOT_TOLERANCE = 1e-15;

/** Columns of the Cholesky factor: a row for each of `unknowns`, of which the first `count` are eliminated here. */
interface Panel {
  unknowns: Int32Array;
  count: number;
  columns: Float64Array;
}

/** The Cholesky factor of sparse normal equations, gathered from the dense blocks in which it was computed. */
export class Factor {
  /** What the factorisation took. */
  flops = 0;
  private readonly panels: Panel[] = [];
  private readonly panelOf: Int32Array;
  private work = new Float64Array(0);
  private scratch?: Float64Array;

  constructor(private readonly unknowns: Unknowns) {
    this.panelOf = new Int32Array(unknowns.count).fill(-1);
  }

  /** How many unknowns have been eliminated. */
  get rank(): number {
    return this.panels.reduce((sum, { count }) => sum + count, 0);
  }

  /** Adds the priors of the block's first `count` unknowns and eliminates them. The block becomes what remains. */
  eliminate(block: Block, count: number): void {
    const { unknowns, matrix } = block;
    const n = unknowns.length;
    if (count === 0) return;
    for (let i = 0; i < count; i++) matrix[i * n + i] += this.unknowns.priorWeight[unknowns[i]];
    const failed = cholesky(asMatrix(matrix, n, n), { columns: count, tolerance: PIVOT_TOLERANCE });
    if (failed >= 0) throw this.rankDefect(unknowns[failed]);
    const columns = new Float64Array(n * count);
    copyColumns(matrix, n, count, columns);
    block.skip = count;
    this.flops += count * n * n;
    this.append({ unknowns, count, columns });
  }

  append(panel: Panel): void {
    for (let i = 0; i < panel.count; i++) this.panelOf[panel.unknowns[i]] = this.panels.length;
    if (panel.count > this.work.length) this.work = new Float64Array(panel.count);
    this.panels.push(panel);
  }

  rankDefect(unknown: number): ZerodiffError {
    return new ZerodiffError(
      "network-rank-defect",
      `the observations do not determine ${this.unknowns.nameOf(unknown)}`,
    );
  }

  /** Solves in place. Unknowns that are held, or that nothing observes, get zero. */
  solve(vector: Float64Array): void {
    clearAbsent(vector, this.panelOf);
    this.forwardAll(vector);
    this.backwardAll(vector);
  }

  private forwardAll(vector: Float64Array): void {
    const { panels } = this;
    for (let p = 0; p < panels.length; p++) this.forward(panels[p], vector, panels[p].unknowns.length);
  }

  private backwardAll(vector: Float64Array): void {
    const { panels } = this;
    for (let p = panels.length - 1; p >= 0; p--) this.backward(panels[p], vector);
  }

  /** The covariance of sums of unknowns, row-major. */
  covariance(sums: readonly Terms[]): Float64Array {
    const n = sums.length;
    const roots = sums.map((sum) => this.root(sum, false));
    const dense = new Float64Array(this.unknowns.count);
    const covariance = new Float64Array(n * n);
    for (const [i, { indices, coefficients }] of roots.entries()) {
      for (let k = 0; k < indices.length; k++) dense[indices[k]] = coefficients[k];
      for (let j = 0; j <= i; j++) {
        const other = roots[j];
        let sum = 0;
        for (let k = 0; k < other.indices.length; k++) sum += other.coefficients[k] * dense[other.indices[k]];
        covariance[i * n + j] = covariance[j * n + i] = sum;
      }
      for (const index of indices) dense[index] = 0;
    }
    return covariance;
  }

  /** Of `count` unknowns in a row, each as `variance` gives it with `local`. */
  localVariances(first: number, count: number): Float64Array {
    const variances = new Float64Array(count);
    for (const at of new Set(this.panelOf.subarray(first, first + count))) {
      const { unknowns, count: size, columns } = this.panels[at];
      const rows = [...unknowns.subarray(0, size).keys()].filter(
        (i) => unknowns[i] >= first && unknowns[i] < first + count,
      );
      const rest = size - rows[0];
      const roots = new Float64Array(rows.length * rest);
      for (const [k, row] of rows.entries()) roots[k * rest + row - rows[0]] = 1;
      const lower = subMatrix(asMatrix(columns, size), rows[0], rows[0], rest, rest);
      solveLower(lower, transposed(asMatrix(roots, rows.length, rest)));
      for (const [k, row] of rows.entries()) {
        const root = roots.subarray(k * rest, (k + 1) * rest);
        variances[unknowns[row] - first] = dot(root, root);
      }
    }
    return variances;
  }

  /** With `local`, everything that is eliminated in a later block than the sum's own unknowns is taken as known. */
  variance(sum: Terms, local = false): number {
    const { coefficients } = this.root(sum, local);
    return dot(coefficients, coefficients);
  }

  /** L⁻¹ times the sum. Only the panels on the way from its unknowns to the last one take part. */
  private root({ indices, coefficients }: Terms, local: boolean): { indices: Int32Array; coefficients: Float64Array } {
    const { panels, panelOf } = this;
    this.scratch ??= new Float64Array(this.unknowns.count);
    const vector = this.scratch;
    const pending = new Set<number>();
    const [found, values]: number[][] = [[], []];
    for (let i = 0; i < indices.length; i++) {
      const index = indices[i];
      if (panelOf[index] >= 0) {
        vector[index] += coefficients[i];
        pending.add(panelOf[index]);
      } else if (!this.unknowns.held[index]) {
        found.push(index);
        values.push(coefficients[i] / Math.sqrt(this.unknowns.priorWeight[index]));
      }
    }
    while (pending.size > 0) {
      const at = Math.min(...pending);
      const panel = panels[at];
      pending.delete(at);
      const rows = local ? panel.count : panel.unknowns.length;
      this.forward(panel, vector, rows);
      let next = panels.length;
      for (let i = 0; i < rows; i++) {
        const index = panel.unknowns[i];
        if (vector[index] === 0) continue;
        if (i >= panel.count) next = Math.min(next, panelOf[index]);
        else {
          found.push(index);
          values.push(vector[index]);
          vector[index] = 0;
        }
      }
      // The next panel has a row for all the others that this one touched.
      if (next < panels.length) pending.add(next);
    }
    return { indices: Int32Array.from(found), coefficients: Float64Array.from(values) };
  }

  private forward({ unknowns, count, columns }: Panel, vector: Float64Array, rows: number): void {
    const { work } = this;
    let first = 0;
    while (first < count && vector[unknowns[first]] === 0) first++;
    if (first === count) return;
    for (let i = first; i < rows; i++) {
      const [at, end] = [i * count, Math.min(i, count)];
      let even = 0;
      let odd = 0;
      let j = first;
      for (; j + 1 < end; j += 2) {
        even += columns[at + j] * work[j];
        odd += columns[at + j + 1] * work[j + 1];
      }
      if (j < end) even += columns[at + j] * work[j];
      const rest = vector[unknowns[i]] - even - odd;
      if (i < count) vector[unknowns[i]] = work[i] = rest / columns[at + i];
      else vector[unknowns[i]] = rest;
    }
  }

  private backward({ unknowns, count, columns }: Panel, vector: Float64Array): void {
    const { work } = this;
    for (let j = 0; j < count; j++) work[j] = vector[unknowns[j]];
    let i = unknowns.length - 1;
    // Four rows at a time spare most of the loads and stores of `work`.
    for (; i - 3 >= count; i -= 4) {
      const at = (i - 3) * count;
      const a = vector[unknowns[i - 3]];
      const b = vector[unknowns[i - 2]];
      const c = vector[unknowns[i - 1]];
      const d = vector[unknowns[i]];
      for (let j = 0, k = at; j < count; j++, k++)
        work[j] -= columns[k] * a + columns[k + count] * b + columns[k + 2 * count] * c + columns[k + 3 * count] * d;
    }
    for (; i >= 0; i--) {
      const at = i * count;
      if (i < count) vector[unknowns[i]] = work[i] / columns[at + i];
      const value = vector[unknowns[i]];
      for (let j = Math.min(i, count) - 1; j >= 0; j--) work[j] -= columns[at + j] * value;
    }
  }
}

function clearAbsent(vector: Float64Array, panelOf: Int32Array): void {
  for (let i = 0; i < vector.length; i++) if (panelOf[i] < 0) vector[i] = 0;
}

function copyColumns(matrix: Float64Array, n: number, count: number, columns: Float64Array): void {
  for (let i = 0; i < n; i++) {
    const length = Math.min(i + 1, count);
    if (length > 32) columns.set(matrix.subarray(i * n, i * n + length), i * count);
    else for (let j = 0; j < length; j++) columns[i * count + j] = matrix[i * n + j];
  }
}
