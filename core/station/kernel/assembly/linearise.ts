// Fills the table of core/station/linearise.ts satellite by satellite. Each epoch first has room for all that was
// observed in it, and the rows close up at the end.
import { Bytes, Doubles, Ints, square } from "../../../base/assembly/portable";
import { SPEED_OF_LIGHT_M_S } from "../../../base/constants";
import { select } from "../../../base/select";
import { transmitSecondOfDay } from "../../../models/geometric-range";
import {
  bandHz,
  computedM,
  receiverAntenna,
  receiverS,
  termAzimuthRad,
  termBodyDirection,
  termElevationRad,
  termEpoch,
  termGeometricM,
  termGradientMapping,
  termSatelliteClockM,
  termSight,
  termWetMapping,
  termYawSigmaRad,
  transmitS,
} from "./links";
import { clock, takeTraits } from "./satellite";
import { HALF_CYCLE, phaseBreaks, phaseFlags } from "./slips";
import {
  azimuthRad,
  channelOf,
  elevationRad,
  gradientMapping,
  lineOfSight,
  linkEpoch,
  linkSatellite,
  linkStart,
  observationStart,
  passOf,
  productSigmaM,
  wetMapping,
} from "./table";

/** The range error per radian of wrong yaw: wind-up, and an antenna offset of some decimetres seen off nadir. */
const RANGE_M_PER_YAW_RAD = 0.04;

/** Of the current satellite. Per epoch: its sample, or −1. Per signal and sample: its codes, then its phases. */
export declare const sampleOfEpoch: Ints;
export declare const signalValuesM: Doubles;
/** Per signal: twice its band, and 1 more for a phase. */
declare const computedOfSignal: Ints;
/** Per signal: its pass or −1, that pass's whole cycles, and its latest sample. */
declare const passOfSignal: Ints;
declare const removedM: Doubles;
declare const latestSample: Ints;
declare const termTecu: Doubles;

/** Per epoch: where its room starts, and its next free row. */
declare const linkRoom: Ints;
declare const observationRoom: Ints;
declare const nextLinkRow: Ints;
declare const nextObservationRow: Ints;

/** The table's columns that the adjustment does not read. */
declare const bodyDirection: Doubles;
declare const travelTimeS: Doubles;
declare const satelliteClockM: Doubles;
declare const aprioriTecu: Doubles;
declare const residualM: Doubles;
/** Per epoch that has links: which one of the receiver it is, and its clock. */
declare const keptEpoch: Ints;
declare const epochClockM: Doubles;
declare const linkClocksM: Doubles;

/** Per pass, in the order of the satellites. `passOrder` lists them in the table's order, that of time. */
declare const passChannel: Ints;
declare const passRemovedCycles: Doubles;
declare const passHalfCycle: Bytes;
declare const passRank: Ints;
declare const passOrder: Ints;

/** Adds the current satellite to the counts in `nextLinkRow` and `nextObservationRow`. */
export function countRows(signals: i32): void {
  for (let epoch = 0; epoch < sampleOfEpoch.length; epoch++) {
    if (sampleOfEpoch[epoch] < 0) continue;
    nextLinkRow[epoch] += 1;
    nextObservationRow[epoch] += signals;
  }
}

/** Turns the counts into places. The last entry of each room is then its whole size. */
export function placeRows(): void {
  for (let epoch = 0; epoch < nextLinkRow.length; epoch++) {
    linkRoom[epoch + 1] = linkRoom[epoch] + nextLinkRow[epoch];
    observationRoom[epoch + 1] = observationRoom[epoch] + nextObservationRow[epoch];
    nextLinkRow[epoch] = linkRoom[epoch];
    nextObservationRow[epoch] = observationRoom[epoch];
  }
}

/** From each sample's first code. Returns how many have a code but no clock. */
export function findTransmitTimes(samples: i32, codes: i32): i32 {
  let uncovered = 0;
  for (let epoch = 0; epoch < receiverS.length; epoch++) {
    const sample = sampleOfEpoch[epoch];
    let codeM = f64.NaN;
    for (let code = 0; code < codes && sample >= 0 && Number.isNaN(codeM); code++)
      codeM = signalValuesM[code * samples + sample];
    transmitS[epoch] = Number.isNaN(codeM) ? codeM : transmitSecondOfDay(clock, receiverS[epoch], codeM);
    if (!Number.isNaN(codeM) && Number.isNaN(transmitS[epoch])) uncovered++;
  }
  return uncovered;
}

function copyGeometry(own: i32, link: i32): void {
  for (let axis = 0; axis < 3; axis++) {
    lineOfSight[3 * link + axis] = termSight[3 * own + axis];
    bodyDirection[3 * link + axis] = termBodyDirection[3 * own + axis];
  }
  elevationRad[link] = termElevationRad[own];
  azimuthRad[link] = termAzimuthRad[own];
  travelTimeS[link] = termGeometricM[own] / SPEED_OF_LIGHT_M_S;
  wetMapping[link] = termWetMapping[own];
  gradientMapping[link] = termGradientMapping[own];
  satelliteClockM[link] = termSatelliteClockM[own];
  aprioriTecu[link] = termTecu[own];
  const clockSigmaM = clock.interpolationSigmaM(transmitS[termEpoch[own]]);
  productSigmaM[link] = sqrt(square(clockSigmaM) + square(RANGE_M_PER_YAW_RAD * termYawSigmaRad[own]));
}

/** A new antenna ends every pass. So does the end of an unknown yaw, in which the wind-up may gain or lose a turn. */
function endsPasses(own: i32): bool {
  if (own === 0 || receiverAntenna[termEpoch[own]] !== receiverAntenna[termEpoch[own - 1]]) return true;
  return termYawSigmaRad[own - 1] >= 1 && termYawSigmaRad[own] < 1;
}

/** Adds the links that were modelled last, as observed minus computed. Takes and returns the number of passes. */
export function addLinks(
  count: i32,
  satellite: i32,
  firstChannel: i32,
  samples: i32,
  codes: i32,
  passesBefore: i32,
): i32 {
  const signals = computedOfSignal.length;
  let passes = passesBefore;
  takeTraits();
  for (let own = 0; own < count; own++) {
    const epoch = termEpoch[own];
    const sample = sampleOfEpoch[epoch];
    const link = nextLinkRow[epoch];
    const first = nextObservationRow[epoch];
    const computed = computedM.from(2 * own * bandHz.length);
    if (endsPasses(own)) passOfSignal.fill(-1, signals);
    let o = first;
    for (let s = 0; s < signals; s++) {
      const differenceM = signalValuesM[s * samples + sample] - computed[computedOfSignal[s]];
      if (Number.isNaN(signalValuesM[s * samples + sample])) continue;
      if (s >= codes) {
        const row = (s - codes) * samples;
        let broken = i32(passOfSignal[s] < 0);
        for (let i = latestSample[s] + 1; i <= sample; i++) broken |= phaseBreaks[row + i];
        latestSample[s] = sample;
        if (broken) {
          const wavelengthM = SPEED_OF_LIGHT_M_S / bandHz[computedOfSignal[s] >> 1];
          passChannel[passes] = firstChannel + s;
          passRemovedCycles[passes] = Math.round((differenceM - residualM[first]) / wavelengthM);
          passHalfCycle[passes] = phaseFlags[row + sample] & u8(HALF_CYCLE);
          removedM[s] = passRemovedCycles[passes] * wavelengthM;
          passOfSignal[s] = passes++;
        }
      }
      channelOf[o] = firstChannel + s;
      passOf[o] = passOfSignal[s];
      residualM[o++] = differenceM - removedM[s];
    }
    linkSatellite[link] = satellite;
    observationStart[link] = first;
    copyGeometry(own, link);
    nextLinkRow[epoch] = link + 1;
    nextObservationRow[epoch] = o;
  }
  return passes;
}

function moveLinks(to: i32, from: i32, count: i32): void {
  lineOfSight.move(3 * to, 3 * from, 3 * count);
  bodyDirection.move(3 * to, 3 * from, 3 * count);
  linkSatellite.move(to, from, count);
  elevationRad.move(to, from, count);
  azimuthRad.move(to, from, count);
  travelTimeS.move(to, from, count);
  wetMapping.move(to, from, count);
  gradientMapping.move(to, from, count);
  satelliteClockM.move(to, from, count);
  aprioriTecu.move(to, from, count);
  productSigmaM.move(to, from, count);
}

/**
 * Closes the rows up, numbers the passes in time order, and takes the median of the links' first codes off each epoch's
 * observations. Returns the number of epochs that have links.
 */
export function closeRows(): i32 {
  let kept = 0;
  let links = 0;
  let observations = 0;
  let passes = 0;
  passRank.fill(-1, passRank.length);
  for (let epoch = 0; epoch < nextLinkRow.length; epoch++) {
    const count = nextLinkRow[epoch] - linkRoom[epoch];
    if (count === 0) continue;
    moveLinks(links, linkRoom[epoch], count);
    linkStart[kept] = links;
    for (let i = 0; i < count; i++, links++) {
      const first = observationStart[linkRoom[epoch] + i];
      linkClocksM[i] = residualM[first];
      observationStart[links] = first - observationRoom[epoch] + observations;
      linkEpoch[links] = kept;
    }
    const clockM = select(linkClocksM, count, count >> 1);
    for (let o = observationRoom[epoch], end = nextObservationRow[epoch]; o < end; o++, observations++) {
      const pass = passOf[o];
      if (pass >= 0 && passRank[pass] < 0) {
        passOrder[passes] = pass;
        passRank[pass] = passes++;
      }
      channelOf[observations] = channelOf[o];
      passOf[observations] = pass < 0 ? pass : passRank[pass];
      residualM[observations] = residualM[o] - clockM;
    }
    keptEpoch[kept] = epoch;
    epochClockM[kept++] = clockM;
  }
  linkStart[kept] = links;
  observationStart[links] = observations;
  return kept;
}
