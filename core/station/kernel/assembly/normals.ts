// The normal equations of the unknowns that outlive an epoch. Each link's TEC and range error are eliminated first,
// then each epoch's clock and position. A batch of epochs is summed in a dense matrix of its own unknowns, with the
// right-hand side as one more row, the last.
import { Bytes, Doubles, Ints } from "../../../base/assembly/portable";
import { involved } from "./layout";
import {
  delayOf,
  fitLink,
  geometryShare,
  leftM,
  rangeGain,
  rangeVariance,
  rangeWeight,
  tecVariance,
  weight,
  weightedRangeM,
} from "./link-fit";
import { entries, firstColumn, multiplyFourByTwo, rowOffset, vectors } from "./profile";
import { linkCount, linkStart, observedM } from "./table";
import {
  epochColumnCount,
  epochPartials,
  epochPriorWeight,
  listTerms,
  rangeTermCount,
  termCount,
  termObservation,
  termPartial,
  termUnknown,
  unknownCount,
} from "./terms";

declare const unknownOfRow: Ints;
/** Per epoch: 1 for those of a quick solution. */
declare const sampled: Bytes;

/** The batch's own numbering of its unknowns, and back to the profile's rows. */
declare const placeOfUnknown: Ints;
declare const rowOfPlace: Ints;
/** Entry (i, j) is split at will between (i, j) and (j, i), and the diagonal holds half. */
declare const batchNormals: Doubles;
/** A row per place: its coupling with each epoch unknown of the batch, scaled for their elimination. */
declare const batchCoupling: Doubles;
/** Of four of its rows with each other one. */
declare const batchProducts: Doubles;
/** The current epoch's own normal matrix, and a row per epoch unknown with its coupling. */
export declare const epochNormals: Doubles;
declare const epochCoupling: Doubles;
/** Per term of the current link. */
declare const termPlace: Ints;
declare const termToRange: Doubles;
declare const termToTec: Doubles;

/** Adds the link that was fitted last to the lower triangle of `epochNormals`. */
export function addToEpochNormals(link: i32): void {
  for (let a = 0; a < epochColumnCount; a++) {
    const weighted = geometryShare * rangeWeight * epochPartials[a * linkCount + link];
    for (let b = 0; b <= a; b++)
      epochNormals[a * epochColumnCount + b] += weighted * epochPartials[b * linkCount + link];
  }
}

function addLink(link: i32, width: i32): void {
  fitLink(link, observedM);
  listTerms(link);
  const share = geometryShare;
  const shared = rangeTermCount;
  const count = termCount;
  const right = batchNormals.from((width - 1) * width);

  for (let own = 0; own < shared; own++) {
    const place = placeOfUnknown[termUnknown[own]];
    const row = batchNormals.from(place * width);
    const value = termPartial[own];
    const weighted = share * rangeWeight * value;
    for (let t = 0; t < own; t++) row[termPlace[t]] += weighted * termPartial[t];
    row[place] += 0.5 * weighted * value;
    right[place] += value * share * weightedRangeM;
    termPlace[own] = place;
    termToRange[own] = weighted;
  }

  for (let own = shared; own < count; own++) {
    const o = termObservation[own];
    const place = placeOfUnknown[termUnknown[own]];
    const row = batchNormals.from(place * width);
    const value = termPartial[own];
    const weighted = weight[o] * value;
    const gain = value * rangeGain(o);
    const toRange = share * gain;
    const toTec = weighted * delayOf(o);
    const viaRange = (gain * rangeVariance) / share;
    const viaTec = toTec * tecVariance;
    for (let t = 0; t < shared; t++) row[termPlace[t]] += toRange * termPartial[t];
    for (let t = shared; t < own; t++) row[termPlace[t]] -= viaRange * termToRange[t] + viaTec * termToTec[t];
    for (let t = own - 1; t >= shared && termObservation[t] === o; t--) row[termPlace[t]] += weighted * termPartial[t];
    row[place] += 0.5 * (weighted * value - gain * gain * rangeVariance - viaTec * toTec);
    right[place] += weighted * leftM(o, observedM);
    termPlace[own] = place;
    termToRange[own] = toRange;
    termToTec[own] = toTec;
  }

  for (let a = 0; a < epochColumnCount; a++) {
    const value = epochPartials[a * linkCount + link];
    const row = epochCoupling.from(a * width);
    for (let t = 0; t < count; t++) row[termPlace[t]] += value * termToRange[t];
    row[width - 1] += value * share * weightedRangeM;
  }
  addToEpochNormals(link);
}

/** Writes columns whose outer products are what the epoch's elimination subtracts. Their rows lie `stride` apart. */
function eliminateEpoch(width: i32, columns: Doubles, stride: i32): void {
  const count = epochColumnCount;
  for (let a = 0; a < count; a++) {
    const pivot = epochNormals[a * count + a] + epochPriorWeight[a];
    const own = epochCoupling.from(a * width);
    for (let b = a + 1; b < count; b++) {
      const factor = epochNormals[b * count + a] / pivot;
      for (let c = a + 1; c <= b; c++) epochNormals[b * count + c] -= factor * epochNormals[c * count + a];
      for (let i = 0; i < width; i++) epochCoupling[b * width + i] -= factor * own[i];
    }
    const scale = 1 / sqrt(pivot);
    for (let i = 0; i < width; i++) columns[i * stride + a] = scale * own[i];
  }
}

/** Adds the lower triangle's row `i`, less what eliminating the epochs takes, which lies four values apart. */
function addRow(size: i32, i: i32, eliminated: Doubles): void {
  const width = size + 1;
  const own = batchNormals.from(i * width);
  const target = i === size ? vectors : entries.from(rowOffset[rowOfPlace[i]]);
  let j = 0;
  // Unknowns that never share an epoch may lie outside the profile, and their entry is zero.
  if (i < size) while (rowOfPlace[j] < firstColumn[rowOfPlace[i]]) j++;
  let mirrored = batchNormals.from(j * width + i);
  for (const end = min(i + 1, size); j < end; j++, mirrored = mirrored.from(width)) {
    target[rowOfPlace[j]] += own[j] + mirrored[0] - eliminated[4 * j];
  }
}

function addToProfile(size: i32, stride: i32, depth: i32): void {
  for (let i = 0; i <= size; i += 4) {
    for (let j = 0; j < i + 4; j += 2) {
      const first = batchCoupling.from(j * stride);
      multiplyFourByTwo(
        batchCoupling.from(i * stride),
        stride,
        first,
        first.from(stride),
        depth,
        batchProducts.from(4 * j),
      );
    }
    for (let row = i; row < i + 4 && row <= size; row++) addRow(size, row, batchProducts.from(row - i));
  }
}

/** Adds a batch to the profile matrix, and to the first of `vectors`. */
export function addBatch(batch: i32, firstEpoch: i32, endEpoch: i32, sampledOnly: bool): void {
  let size = 0;
  for (let row = 0; row < unknownCount; row++) {
    if (!involved[batch * unknownCount + unknownOfRow[row]]) continue;
    placeOfUnknown[unknownOfRow[row]] = size;
    rowOfPlace[size++] = row;
  }
  const width = size + 1;
  const stride = ((endEpoch - firstEpoch) * epochColumnCount + 1) & ~1;
  let depth = 0;
  batchNormals.clear(width * width);
  for (let epoch = firstEpoch; epoch < endEpoch; epoch++) {
    if (sampledOnly && !sampled[epoch]) continue;
    epochCoupling.clear(epochColumnCount * width);
    epochNormals.clear(epochColumnCount * epochColumnCount);
    for (let link = linkStart[epoch]; link < linkStart[epoch + 1]; link++) addLink(link, width);
    eliminateEpoch(width, batchCoupling.from(depth), stride);
    depth += epochColumnCount;
  }
  if (depth & 1) for (let i = 0; i < width; i++) batchCoupling[i * stride + depth] = 0;
  addToProfile(size, stride, depth + (depth & 1));
}
