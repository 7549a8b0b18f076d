// Recovers the epochs' unknowns from those that outlive them.
import { Doubles } from "../../../base/assembly/portable";
import { fitLink, geometryShare, rangeGain, rangeWeight, weightedRangeM } from "./link-fit";
import { addToEpochNormals, epochNormals } from "./normals";
import { linkCount, linkStart, observationStart, observedM } from "./table";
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

/** Per unknown. */
declare const values: Doubles;
/** Each observation less all unknowns but its link's TEC and range error. */
export declare const reducedM: Doubles;
/** Per epoch: its own unknowns, and their covariance given all others. */
declare const epochValues: Doubles;
declare const epochCovariances: Doubles;
declare const epochRight: Doubles;
declare const dependence: Doubles;

function subtractLasting(link: i32): void {
  listTerms(link);
  let rangeM: f64 = 0;
  for (let t = 0; t < rangeTermCount; t++) rangeM += termPartial[t] * values[termUnknown[t]];
  for (let o = observationStart[link], end = observationStart[link + 1]; o < end; o++) {
    reducedM[o] = observedM[o] - rangeM;
  }
  for (let t = rangeTermCount; t < termCount; t++)
    reducedM[termObservation[t]] -= termPartial[t] * values[termUnknown[t]];
}

/** The inverse of `epochNormals` with the priors, by sweeping each pivot in turn. */
function invertEpochNormals(inverse: Doubles): void {
  const count = epochColumnCount;
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < count; b++) inverse[a * count + b] = epochNormals[max(a, b) * count + min(a, b)];
    inverse[a * count + a] += epochPriorWeight[a];
  }
  for (let a = 0; a < count; a++) {
    const swept = inverse.from(a * count);
    const reciprocal = 1 / swept[a];
    swept[a] = 1;
    for (let c = 0; c < count; c++) swept[c] *= reciprocal;
    for (let b = 0; b < count; b++) {
      if (b === a) continue;
      const row = inverse.from(b * count);
      const factor = row[a];
      row[a] = 0;
      for (let c = 0; c < count; c++) row[c] -= factor * swept[c];
    }
  }
}

export function substituteEpochs(firstEpoch: i32, endEpoch: i32): void {
  const count = epochColumnCount;
  for (let epoch = firstEpoch; epoch < endEpoch; epoch++) {
    epochNormals.clear(count * count);
    epochRight.clear(count);
    for (let link = linkStart[epoch]; link < linkStart[epoch + 1]; link++) {
      subtractLasting(link);
      fitLink(link, reducedM);
      addToEpochNormals(link);
      for (let a = 0; a < count; a++)
        epochRight[a] += geometryShare * weightedRangeM * epochPartials[a * linkCount + link];
    }
    const covariance = epochCovariances.from(epoch * count * count);
    const own = epochValues.from(epoch * count);
    invertEpochNormals(covariance);
    for (let a = 0; a < count; a++) {
      own[a] = 0;
      for (let b = 0; b < count; b++) own[a] += covariance[a * count + b] * epochRight[b];
    }
    for (let link = linkStart[epoch]; link < linkStart[epoch + 1]; link++) {
      let rangeM: f64 = 0;
      for (let a = 0; a < count; a++) rangeM += epochPartials[a * linkCount + link] * own[a];
      for (let o = observationStart[link], end = observationStart[link + 1]; o < end; o++) reducedM[o] -= rangeM;
    }
  }
}

/** Writes to `dependence` how one epoch unknown changes with each that outlives the epoch, up to the sign. */
export function findDependence(epoch: i32, column: i32): void {
  const covariance = epochCovariances.from((epoch * epochColumnCount + column) * epochColumnCount);
  dependence.clear(unknownCount);
  for (let link = linkStart[epoch]; link < linkStart[epoch + 1]; link++) {
    fitLink(link, observedM);
    listTerms(link);
    let gain: f64 = 0;
    for (let b = 0; b < epochColumnCount; b++)
      gain += geometryShare * covariance[b] * epochPartials[b * linkCount + link];
    for (let t = 0; t < termCount; t++) {
      const toRange = t < rangeTermCount ? rangeWeight : rangeGain(termObservation[t]);
      dependence[termUnknown[t]] += gain * toRange * termPartial[t];
    }
  }
}
