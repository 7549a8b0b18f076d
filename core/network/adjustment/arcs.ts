import { type Arc, ionosphereFreeShare } from "../site.ts";
import type { Design, Rows } from "./design.ts";
import type { Factor } from "./factor.ts";
import type { Block } from "./normals.ts";
import { single, type Terms, type Unknowns } from "./unknowns.ts";

/**
 * A link's observations split into one range and the combinations that are free of range and TEC. The latter involve
 * only the arc's constants. This sums their normal equations over the arc, eliminates the arc's own unknowns and
 * returns what remains. It also fills in the weight of each link's range.
 */
export function reduceArc(
  design: Design,
  arc: Arc,
  unknowns: Unknowns,
  factor: Factor,
  rangeWeights: Float64Array,
): Block {
  const changing = changingUnknowns(design, arc, unknowns.held);
  const columns: Terms[] = [...arc.signals.map((signal) => rowOf(design.constants, signal)), ...changing.map(single)];
  const sums = sumLinks(design, arc, changing, rangeWeights);
  const terms = freeTerms(columns, unknowns.held);
  const involved = [...new Set(terms.unknown)];
  const own = involved.filter((index) => unknowns.scope[index] === "arc");
  const order = [...own, ...involved.filter((index) => unknowns.scope[index] !== "arc")];
  const block = { unknowns: new Int32Array(order), matrix: new Float64Array(order.length ** 2), skip: 0 };
  project(sums, columns.length, terms, block);
  factor.eliminate(block, own.length);
  return block;
}

/** Those whose partials change from link to link. */
function changingUnknowns({ site, varying }: Design, { links }: Arc, held: readonly boolean[]): number[] {
  const { observationStart } = site.contribution.table.links;
  const changing: number[] = [];
  for (let at = 0; at < links.length; at++) {
    const end = varying.start[observationStart[links[at] + 1]];
    for (let i = varying.start[observationStart[links[at]]]; i < end; i++) {
      if (!held[varying.indices[i]] && !changing.includes(varying.indices[i])) changing.push(varying.indices[i]);
    }
  }
  return changing;
}

type ColumnTerms = Record<"column" | "unknown" | "coefficient", number[]>;

function freeTerms(columns: readonly Terms[], held: readonly boolean[]): ColumnTerms {
  const terms: ColumnTerms = { column: [], unknown: [], coefficient: [] };
  for (const [column, { indices, coefficients }] of columns.entries()) {
    for (let i = 0; i < indices.length; i++) {
      if (held[indices[i]]) continue;
      terms.column.push(column);
      terms.unknown.push(indices[i]);
      terms.coefficient.push(coefficients[i]);
    }
  }
  return terms;
}

/** Turns the normal equations of `m` columns into those of the unknowns that the columns are made of. */
function project(sums: Float64Array, m: number, terms: ColumnTerms, { unknowns, matrix }: Block): void {
  const row = new Int32Array(terms.unknown.map((index) => unknowns.indexOf(index)));
  addProjected(
    sums,
    m,
    new Int32Array(terms.column),
    row,
    new Float64Array(terms.coefficient),
    matrix,
    unknowns.length,
  );
}

function addProjected(
  sums: Float64Array,
  m: number,
  column: Int32Array,
  row: Int32Array,
  coefficient: Float64Array,
  matrix: Float64Array,
  n: number,
): void {
  for (let a = 0; a < row.length; a++) {
    for (let b = 0; b < row.length; b++) {
      if (row[b] > row[a]) continue;
      const sum = sums[Math.max(column[a], column[b]) * m + Math.min(column[a], column[b])];
      matrix[row[a] * n + row[b]] += coefficient[a] * coefficient[b] * sum;
    }
  }
}

const rowOf = ({ start, indices, coefficients }: Rows, row: number): Terms => ({
  indices: indices.subarray(start[row], start[row + 1]),
  coefficients: coefficients.subarray(start[row], start[row + 1]),
});

/** The lower triangle of P − P H (Hᵀ P H)⁻¹ Hᵀ P, with H for range and TEC, over the signals and then `changing`. */
function sumLinks({ site, varying, mPerTecu }: Design, arc: Arc, changing: number[], rangeWeights: Float64Array) {
  const { observationStart } = site.contribution.table.links;
  const m = arc.signals.length + changing.length;
  const sums = new Float64Array(m * m);
  const [byRange, byTec] = [new Float64Array(m), new Float64Array(m)];
  const columnOf = (index: number) => {
    const at = changing.indexOf(index);
    return at < 0 ? -1 : arc.signals.length + at;
  };
  for (const link of arc.links) {
    let sum = 0;
    let sumG = 0;
    let sumGG = 0;
    for (let i = 0; i < m; i++) byRange[i] = byTec[i] = 0;
    for (let o = observationStart[link]; o < observationStart[link + 1]; o++) {
      const signal = site.signalOf[o];
      if (signal < 0) continue;
      const weight = site.weights[o];
      const g = mPerTecu[signal];
      const own = arc.signals.indexOf(signal);
      sum += weight;
      sumG += weight * g;
      sumGG += weight * g * g;
      byRange[own] = weight;
      byTec[own] = weight * g;
      sums[own * m + own] += weight;
      for (let a = varying.start[o]; a < varying.start[o + 1]; a++) {
        const i = columnOf(varying.indices[a]);
        if (i < 0) continue;
        const weighted = weight * varying.coefficients[a];
        byRange[i] += weighted;
        byTec[i] += weighted * g;
        sums[i * m + own] += weighted;
        for (let b = varying.start[o]; b < varying.start[o + 1]; b++) {
          const j = columnOf(varying.indices[b]);
          if (j >= 0 && j <= i) sums[i * m + j] += weighted * varying.coefficients[b];
        }
      }
    }
    const determinant = sum * sumGG - sumG * sumG;
    for (let i = 0; i < m; i++) {
      if (byRange[i] === 0 && byTec[i] === 0) continue;
      const rangePart = (sumGG * byRange[i] - sumG * byTec[i]) / determinant;
      const tecPart = (sum * byTec[i] - sumG * byRange[i]) / determinant;
      for (let j = 0; j <= i; j++) sums[i * m + j] -= rangePart * byRange[j] + tecPart * byTec[j];
    }
    rangeWeights[link] = 1 / (site.rangeVarianceM2[link] + sumGG / determinant);
  }
  return sums;
}

/** The arc's main phases, each with its share in their ionosphere-free combination. */
export function mainShares({ site }: Design, arc: Arc): [number, number] {
  const share = ionosphereFreeShare(site.signals[arc.signals[0]].frequencyHz, site.signals[arc.signals[1]].frequencyHz);
  return [share, 1 - share];
}

/** The constant in the ionosphere-free combination of the main phases. */
export function rangeConstant(design: Design, arc: Arc): Terms {
  const sums = new Map<number, number>();
  for (const [main, share] of mainShares(design, arc).entries()) {
    const { indices, coefficients } = rowOf(design.constants, arc.signals[main]);
    for (let i = 0; i < indices.length; i++)
      sums.set(indices[i], (sums.get(indices[i]) ?? 0) + share * coefficients[i]);
  }
  const terms = [...sums].filter(([, coefficient]) => Math.abs(coefficient) > 1e-9);
  return { indices: terms.map(([index]) => index), coefficients: terms.map(([, coefficient]) => coefficient) };
}
