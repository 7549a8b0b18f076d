// Subtracts the computed values from the observed ones for core/station/linearise.ts, satellite by satellite.
import { Bytes, Doubles, Ints, square } from "../../../base/assembly/portable";
import { SPEED_OF_LIGHT_M_S } from "../../../base/constants";
import { transmitSecondOfDay } from "../../../models/geometric-range";
import { heldCounts, heldLink, heldObservation, LINKS, Link, OBSERVATIONS, PASSES } from "./held-links";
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
import { HALF_CYCLE, phaseBreaks, phaseFlags, sampleEpoch } from "./slips";

/** The range error per radian of wrong yaw: wind-up, and an antenna offset of some decimetres seen off nadir. */
const RANGE_M_PER_YAW_RAD = 0.04;

/** Per epoch of the file: its place among the receiver's, or −1. */
declare const gridPosition: Ints;
/** Of the current satellite. Per epoch: its sample, or −1. Per signal and sample: its codes, then its phases. */
declare const sampleOfEpoch: Ints;
declare const signalValuesM: Doubles;
/** Per signal: twice its band, and 1 more for a phase. */
declare const computedOfSignal: Ints;
/** Per signal: its pass or −1, that pass's whole cycles, and its latest sample. */
declare const passOfSignal: Ints;
declare const removedM: Doubles;
declare const latestSample: Ints;
declare const termTecu: Doubles;

/** Per pass of the current satellite. */
declare const passChannel: Ints;
declare const passRemovedCycles: Doubles;
declare const passHalfCycle: Bytes;
let ownPasses = 0;

/** From each sample's first code. Returns how many have a code but no clock. */
export function findTransmitTimes(samples: i32, codes: i32): i32 {
  let uncovered = 0;
  sampleOfEpoch.fill(-1, sampleOfEpoch.length);
  for (let sample = 0; sample < samples; sample++) {
    const epoch = gridPosition[sampleEpoch[sample]];
    if (epoch >= 0) sampleOfEpoch[epoch] = sample;
  }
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

function holdGeometry(own: i32, link: Link): void {
  link.sightX = termSight[3 * own];
  link.sightY = termSight[3 * own + 1];
  link.sightZ = termSight[3 * own + 2];
  link.bodyX = termBodyDirection[3 * own];
  link.bodyY = termBodyDirection[3 * own + 1];
  link.bodyZ = termBodyDirection[3 * own + 2];
  link.elevationRad = termElevationRad[own];
  link.azimuthRad = termAzimuthRad[own];
  link.geometricM = termGeometricM[own];
  link.wetMapping = termWetMapping[own];
  link.gradientMapping = termGradientMapping[own];
  link.satelliteClockM = termSatelliteClockM[own];
  link.tecu = termTecu[own];
  const clockSigmaM = clock.interpolationSigmaM(transmitS[termEpoch[own]]);
  link.productSigmaM = sqrt(square(clockSigmaM) + square(RANGE_M_PER_YAW_RAD * termYawSigmaRad[own]));
}

/** A new antenna ends every pass. So does the end of an unknown yaw, in which the wind-up may gain or lose a turn. */
function endsPasses(own: i32): bool {
  if (own === 0 || receiverAntenna[termEpoch[own]] !== receiverAntenna[termEpoch[own - 1]]) return true;
  return termYawSigmaRad[own - 1] >= 1 && termYawSigmaRad[own] < 1;
}

function startPass(channel: i32, s: i32, beyondCodeM: f64, flags: u8): void {
  const pass = ownPasses++;
  const wavelengthM = SPEED_OF_LIGHT_M_S / bandHz[computedOfSignal[s] >> 1];
  passChannel[pass] = channel;
  passRemovedCycles[pass] = Math.round(beyondCodeM / wavelengthM);
  passHalfCycle[pass] = flags & u8(HALF_CYCLE);
  removedM[s] = passRemovedCycles[pass] * wavelengthM;
  passOfSignal[s] = heldCounts[PASSES] + pass;
}

/** Holds the links that were modelled last, with their observations as observed minus computed. Returns their passes. */
export function holdLinks(count: i32, satellite: i32, firstChannel: i32, samples: i32, codes: i32): i32 {
  const signals = computedOfSignal.length;
  let o = heldCounts[OBSERVATIONS];
  ownPasses = 0;
  takeTraits();
  for (let own = 0; own < count; own++) {
    const link = heldLink(heldCounts[LINKS] + own);
    const sample = sampleOfEpoch[termEpoch[own]];
    const computed = computedM.from(2 * own * bandHz.length);
    link.epoch = termEpoch[own];
    link.satellite = satellite;
    link.firstObservation = o;
    holdGeometry(own, link);
    if (endsPasses(own)) passOfSignal.fill(-1, signals);
    for (let s = 0; s < signals; s++) {
      const valueM = signalValuesM[s * samples + sample];
      if (Number.isNaN(valueM)) continue;
      const differenceM = valueM - computed[computedOfSignal[s]];
      if (s >= codes) {
        const row = (s - codes) * samples;
        let broken = i32(passOfSignal[s] < 0);
        for (let i = latestSample[s] + 1; i <= sample; i++) broken |= phaseBreaks[row + i];
        latestSample[s] = sample;
        if (broken)
          startPass(
            firstChannel + s,
            s,
            differenceM - heldObservation(link.firstObservation).residualM,
            phaseFlags[row + sample],
          );
      }
      const observation = heldObservation(o++);
      observation.channel = firstChannel + s;
      observation.pass = passOfSignal[s];
      observation.residualM = differenceM - removedM[s];
    }
    link.endObservation = o;
  }
  heldCounts[LINKS] += count;
  heldCounts[OBSERVATIONS] = o;
  heldCounts[PASSES] += ownPasses;
  return ownPasses;
}
