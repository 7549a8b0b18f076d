import { mainShares, rangeConstant } from "./arcs.ts";
import type { Design } from "./design.ts";
import type { Factor } from "./factor.ts";
import type { Normals } from "./normals.ts";
import type { Terms, Unknowns } from "./unknowns.ts";

/** A link's range as its two main phases measure it: the geometry, plus one constant per arc. */
export class RangeRows {
  /** Per link; `reduceArc` fills them in. */
  readonly weights: Float64Array;
  private readonly constants: Terms[];
  private readonly shares: [number, number][];

  constructor(readonly design: Design) {
    this.weights = new Float64Array(design.site.arcOf.length);
    this.constants = design.site.arcs.map((arc) => rangeConstant(design, arc));
    this.shares = design.site.arcs.map((arc) => mainShares(design, arc));
  }

  /** Writes the link's terms from `at` on, and returns where they end. */
  write(link: number, indices: Int32Array, coefficients: Float64Array, at: number): number {
    const { site, range, varying } = this.design;
    const arc = site.arcOf[link];
    if (arc < 0) return at;
    for (let i = range.start[link]; i < range.start[link + 1]; i++) {
      indices[at] = range.indices[i];
      coefficients[at++] = range.coefficients[i];
    }
    const constant = this.constants[arc];
    for (let i = 0; i < constant.indices.length; i++) {
      indices[at] = constant.indices[i];
      coefficients[at++] = constant.coefficients[i];
    }
    const { observationStart } = site.contribution.table.links;
    if (varying.start[observationStart[link]] === varying.start[observationStart[link + 1]]) return at;
    for (let o = observationStart[link]; o < observationStart[link + 1]; o++) {
      const main = site.arcs[arc].signals.indexOf(site.signalOf[o]);
      if (main !== 0 && main !== 1) continue;
      for (let i = varying.start[o]; i < varying.start[o + 1]; i++) {
        indices[at] = varying.indices[i];
        coefficients[at++] = this.shares[arc][main] * varying.coefficients[i];
      }
    }
    return at;
  }
}

/** Room for the terms of all links of one station and epoch. */
const MAX_TERMS = 1 << 15;
/** A clock, and the position of a moving receiver. */
const MAX_OWN = 4;

/** Adds the ranges of one station's epoch to normal equations, with the epoch's own unknowns eliminated. */
export class EpochReducer {
  private readonly terms = { indices: new Int32Array(MAX_TERMS), coefficients: new Float64Array(MAX_TERMS) };
  /** Per row of the target: its normal equations with the epoch's own unknowns. */
  private cross = new Float64Array(0);
  private seen = new Uint8Array(0);
  private readonly rows = new Int32Array(MAX_TERMS);
  private readonly ownNormals = new Float64Array(MAX_OWN * MAX_OWN);
  private readonly partials = new Float64Array(MAX_OWN);

  constructor(
    private readonly unknowns: Unknowns,
    private readonly factor: Factor,
  ) {}

  /** Those that the ranges of these epochs involve, in the order in which they appear. */
  unknownsOf(epochs: readonly { ranges: RangeRows; epoch: number }[]): number[] {
    const found: number[] = [];
    const isFound = new Uint8Array(this.unknowns.count);
    for (const { ranges, epoch } of epochs) this.findUnknowns(ranges, epoch, isFound, found);
    return found;
  }

  private findUnknowns(ranges: RangeRows, epoch: number, isFound: Uint8Array, found: number[]): void {
    const { indices, coefficients } = this.terms;
    const { linkStart } = ranges.design.site.contribution.table.epochs;
    let end = 0;
    for (let link = linkStart[epoch]; link < linkStart[epoch + 1]; link++)
      end = ranges.write(link, indices, coefficients, end);
    for (let i = 0; i < end; i++) {
      if (!isFound[indices[i]]) found.push(indices[i]);
      isFound[indices[i]] = 1;
    }
  }

  add(ranges: RangeRows, epoch: number, target: Normals): void {
    const { terms, rows, partials, unknowns } = this;
    const { linkStart } = ranges.design.site.contribution.table.epochs;
    if (this.seen.length < target.unknowns.length) {
      this.seen = new Uint8Array(2 * target.unknowns.length);
      this.cross = new Float64Array(MAX_OWN * this.seen.length);
    }
    const { seen, cross } = this;
    const own: number[] = [];
    const ownNormals = this.ownNormals.fill(0);
    let rowCount = 0;
    for (let link = linkStart[epoch]; link < linkStart[epoch + 1]; link++) {
      const end = ranges.write(link, terms.indices, terms.coefficients, 0);
      const weight = ranges.weights[link];
      target.addTerms(terms, weight, 0, end);
      for (let k = 0; k < MAX_OWN; k++) partials[k] = 0;
      for (let i = 0; i < end; i++) {
        const index = terms.indices[i];
        if (target.row[index] >= 0 || unknowns.scope[index] !== "epoch") continue;
        if (!own.includes(index)) own.push(index);
        partials[own.indexOf(index)] = terms.coefficients[i];
      }
      for (let k = 0; k < own.length; k++) {
        const weighted = weight * partials[k];
        for (let j = 0; j <= k; j++) ownNormals[k * MAX_OWN + j] += weighted * partials[j];
        for (let i = 0; i < end; i++) {
          const row = target.row[terms.indices[i]];
          if (row < 0) continue;
          if (!seen[row]) rows[rowCount++] = row;
          seen[row] = 1;
          cross[row * MAX_OWN + k] += weighted * terms.coefficients[i];
        }
      }
    }
    if (own.length > 0) this.eliminate(own, ownNormals, rows.subarray(0, rowCount).sort(), target);
  }

  private eliminate(own: number[], ownNormals: Float64Array, rows: Int32Array, target: Normals): void {
    const count = own.length;
    const unknowns = new Int32Array(count + rows.length);
    const columns = new Float64Array(unknowns.length * count);
    for (let i = 0; i < unknowns.length; i++) {
      const row = i < count ? -1 : rows[i - count];
      unknowns[i] = row < 0 ? own[i] : target.unknowns[row];
      for (let j = 0; j < count && j <= i; j++) {
        let rest = row < 0 ? ownNormals[i * MAX_OWN + j] : this.cross[row * MAX_OWN + j];
        if (row >= 0) this.cross[row * MAX_OWN + j] = 0;
        for (let k = 0; k < j; k++) rest -= columns[i * count + k] * columns[j * count + k];
        if (j < i) columns[i * count + j] = rest / columns[j * count + j];
        else columns[i * count + j] = Math.sqrt(rest + this.unknowns.priorWeight[own[i]]);
      }
      if (row >= 0) this.seen[row] = 0;
      else if (!(columns[i * count + i] > 0)) throw this.factor.rankDefect(own[i]);
    }
    this.factor.append({ unknowns, count, columns });

    const { matrix } = target;
    const n = target.unknowns.length;
    for (let k = 0, first = count * count; k < count; k++, first++) {
      for (let a = 0; a < rows.length; a++) {
        const at = rows[a] * n;
        const value = columns[first + a * count];
        for (let b = 0; b <= a; b++) matrix[at + rows[b]] -= value * columns[first + b * count];
      }
    }
  }
}
