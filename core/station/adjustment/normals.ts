import { addGram, matrix as dense, transposed } from "../../estimation/dense.ts";
import { ProfileMatrix } from "../../estimation/profile.ts";
import { type Design, SIGNAL_SLOTS, type Weights } from "./design.ts";
import type { Batch, Layout } from "./layout.ts";
import { LinkFit, MAX_LINK_OBSERVATIONS } from "./link-fit.ts";

/**
 * The normal equations of the unknowns that outlive an epoch. Each link's TEC and range error are eliminated first,
 * then each epoch's clock and position. With `sampled`, only the marked epochs take part.
 */
export function buildNormals(design: Design, layout: Layout, weights: Weights, sampled?: Uint8Array) {
  const { row } = layout;
  const matrix = new ProfileMatrix(layout.firstColumn);
  const right = new Float64Array(matrix.size);
  const normals = new BatchNormals(design, weights, layout.batches);
  for (const batch of layout.batches) {
    normals.accumulate(batch, sampled);
    normals.addTo(
      matrix,
      right,
      batch.parameters.map((parameter) => row[parameter]),
    );
  }
  for (const [parameter, sigma] of design.priorSigmas.entries())
    matrix.add(row[parameter], row[parameter], sigma ** -2);
  for (const { from, to, sigma } of design.ties) {
    matrix.add(row[from], row[from], sigma ** -2);
    matrix.add(row[to], row[to], sigma ** -2);
    matrix.add(row[from], row[to], -(sigma ** -2));
  }
  return { matrix, right };
}

/** The dense normal equations of one batch of epochs. The right-hand side is one more row, the last. */
class BatchNormals {
  private size = 0;
  /** While links are added, entry (i, j) is split at will between (i, j) and (j, i), and the diagonal holds half. */
  private readonly square: Float64Array;
  /** A row per epoch unknown of the batch: its coupling with the other unknowns. */
  private readonly coupling: Float64Array;
  /** The current epoch's own normal matrix. */
  private readonly own: Float64Array;
  private readonly local: Int32Array;
  private readonly fit: LinkFit;
  private readonly index = new Int32Array(MAX_LINK_OBSERVATIONS * SIGNAL_SLOTS);
  private readonly owner = new Int32Array(this.index.length);
  private readonly partial = new Float64Array(this.index.length);
  private readonly toRange = new Float64Array(this.index.length);
  private readonly toTec = new Float64Array(this.index.length);

  constructor(
    private readonly design: Design,
    private readonly weights: Weights,
    batches: readonly Batch[],
  ) {
    const size = 1 + Math.max(...batches.map(({ parameters }) => parameters.length));
    const epochs = Math.max(...batches.map(({ firstEpoch, endEpoch }) => endEpoch - firstEpoch));
    this.square = new Float64Array(size * size);
    this.coupling = new Float64Array(size * epochs * design.epochColumns.length);
    this.own = new Float64Array(design.epochColumns.length ** 2);
    this.local = new Int32Array(design.names.length);
    this.fit = new LinkFit(design);
  }

  accumulate({ firstEpoch, endEpoch, parameters }: Batch, sampled?: Uint8Array): void {
    const { epochColumns, table } = this.design;
    const size = parameters.length + 1;
    let rows = 0;
    this.size = size;
    this.square.fill(0, 0, size * size);
    for (let i = 0; i < parameters.length; i++) this.local[parameters[i]] = i;
    for (let epoch = firstEpoch; epoch < endEpoch; epoch++) {
      if (sampled?.[epoch] === 0) continue;
      const base = rows * size;
      rows += epochColumns.length;
      this.coupling.fill(0, base, rows * size);
      this.own.fill(0);
      for (let link = table.epochs.linkStart[epoch]; link < table.epochs.linkStart[epoch + 1]; link++) {
        this.addLink(link, base);
      }
      this.eliminateEpoch(base);
    }
    for (let i = 0; i < size; i++) this.square[i * size + i] *= 2;
    addGram(dense(this.square, size, size), transposed(dense(this.coupling, rows, size)), -1);
  }

  addTo({ values, rowOffset, first }: ProfileMatrix, right: Float64Array, rows: Int32Array): void {
    const { square, size } = this;
    for (let i = 0; i < rows.length; i++) {
      const at = rowOffset[rows[i]];
      // Unknowns that never share an epoch lie outside the profile, and their entry is zero.
      for (let j = i - 1; j >= 0 && rows[j] >= first[rows[i]]; j--) {
        values[at + rows[j]] += square[i * size + j] + square[j * size + i];
      }
      values[at + rows[i]] += square[i * size + i];
      right[rows[i]] += square[(size - 1) * size + i];
    }
  }

  private addLink(link: number, base: number): void {
    const { design, fit, square, size, local, index, owner, partial, toRange, toTec, coupling, own } = this;
    fit.load(link, design.observedM, this.weights);
    const share = fit.geometryShare;
    const rangeWeight = share * fit.rangeWeight;
    const weightedRangeM = share * fit.weightedRangeM;
    const rightRow = (size - 1) * size;
    let terms = 0;

    for (const column of design.rangeColumns) {
      const parameter = column.parameter[link];
      if (parameter < 0) continue;
      const value = column.partial[link];
      const at = local[parameter] * size;
      const weighted = rangeWeight * value;
      for (let t = 0; t < terms; t++) square[at + index[t]] += weighted * partial[t];
      square[at + local[parameter]] += 0.5 * weighted * value;
      square[rightRow + local[parameter]] += value * weightedRangeM;
      index[terms] = local[parameter];
      partial[terms] = value;
      toRange[terms++] = weighted;
    }

    const rangeTerms = terms;
    const start = design.table.links.observationStart[link];
    const rangeVariance = 1 / (fit.rangeWeight + fit.rangePriorWeight);
    const tecVariance = 1 / fit.tecWeight;
    for (let i = 0; i < fit.count; i++) {
      const weight = fit.weight[i];
      if (weight === 0) continue;
      const firstSlot = (start + i) * SIGNAL_SLOTS;
      for (let slot = firstSlot; slot < firstSlot + design.signalCount[start + i]; slot++) {
        const column = local[design.signalParameter[slot]];
        const value = design.signalPartial[slot];
        const at = column * size;
        const rangeGain = value * fit.rangeGain(i);
        const tecGain = value * weight * fit.delayMPerTecu[i];
        const viaRange = (rangeGain * rangeVariance) / share;
        const viaTec = tecGain * tecVariance;
        for (let t = 0; t < rangeTerms; t++) square[at + index[t]] += share * rangeGain * partial[t];
        for (let t = rangeTerms; t < terms; t++) square[at + index[t]] -= viaRange * toRange[t] + viaTec * toTec[t];
        for (let t = terms - 1; t >= rangeTerms && owner[t] === i; t--)
          square[at + index[t]] += weight * value * partial[t];
        square[at + column] +=
          0.5 * (weight * value * value - rangeGain * rangeGain * rangeVariance - viaTec * tecGain);
        square[rightRow + column] += weight * value * fit.residualM(i);
        index[terms] = column;
        owner[terms] = i;
        partial[terms] = value;
        toTec[terms] = tecGain;
        toRange[terms++] = share * rangeGain;
      }
    }

    const { epochColumns } = design;
    for (let a = 0; a < epochColumns.length; a++) {
      const value = epochColumns[a].partial[link];
      const at = base + a * size;
      for (let t = 0; t < terms; t++) coupling[at + index[t]] += value * toRange[t];
      coupling[at + size - 1] += value * weightedRangeM;
      for (let b = 0; b <= a; b++)
        own[a * epochColumns.length + b] += rangeWeight * value * epochColumns[b].partial[link];
    }
  }

  /** Turns the epoch's coupling rows into rows whose outer products are what its elimination subtracts. */
  private eliminateEpoch(base: number): void {
    const { own, coupling, size } = this;
    const { epochColumns } = this.design;
    const count = epochColumns.length;
    for (let a = 0; a < count; a++) {
      const pivot = own[a * count + a] + epochColumns[a].priorSigma ** -2;
      const from = base + a * size;
      for (let b = a + 1; b < count; b++) {
        const factor = own[b * count + a] / pivot;
        for (let c = a + 1; c <= b; c++) own[b * count + c] -= factor * own[c * count + a];
        const to = base + b * size;
        for (let i = 0; i < size; i++) coupling[to + i] -= factor * coupling[from + i];
      }
      const scale = 1 / Math.sqrt(pivot);
      for (let i = 0; i < size; i++) coupling[from + i] *= scale;
    }
  }
}
