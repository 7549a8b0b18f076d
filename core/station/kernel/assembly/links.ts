// The computed observations of one receiver and one satellite, term by term (thesis eq. 4.1), for core/station/link-model.ts.
import { Doubles, Ints, scratch } from "../../../base/assembly/portable";
import { SPEED_OF_LIGHT_M_S } from "../../../base/constants";
import { GridCell, HEAD_LENGTH } from "../../../models/antenna-grid";
import { OrbitFrame } from "../../../models/attitude/orbit-frame";
import { geometricRangeM } from "../../../models/geometric-range";
import { periodicRelativityM, shapiroDelayM } from "../../../models/relativity";
import { gradientMapping, hydrostaticMapping, wetMapping } from "../../../models/troposphere/mapping-functions";
import { windUpCycles } from "../../../models/wind-up";
import { clock, orbit, takeTraits } from "./satellite";

/** Per epoch of the receiver. Its axes are north, east, up, and its fractions the hydrostatic and the wet one. */
export declare const receiverS: Doubles;
declare const receiverM: Doubles;
declare const receiverAxes: Doubles;
declare const receiverHeightM: Doubles;
declare const receiverFractions: Doubles;
declare const zenithHydrostaticM: Doubles;
declare const zenithWetM: Doubles;
export declare const receiverAntenna: Ints;
/** NaN where there is no link. */
export declare const transmitS: Doubles;

export declare const bandHz: Doubles;
/** Where the head of each band's pattern starts: first those of the satellite, then of each of the receiver's antennas. */
declare const patternStart: Ints;
declare const patterns: Doubles;
declare const sunCourse: Doubles;
declare const satelliteState: Doubles;
/** The angle and its sigma. `departYaw` replaces them unless the yaw is nominal in `satelliteState`. */
declare const yaw: Doubles;
declare function departYaw(secondOfDay: f64): void;

/** Per link above the cut-off. */
export declare const termEpoch: Ints;
export declare const termSight: Doubles;
export declare const termBodyDirection: Doubles;
export declare const termElevationRad: Doubles;
export declare const termAzimuthRad: Doubles;
export declare const termGeometricM: Doubles;
export declare const termSatelliteClockM: Doubles;
declare const termRelativityM: Doubles;
declare const termShapiroM: Doubles;
declare const termHydrostaticM: Doubles;
declare const termWetM: Doubles;
export declare const termWetMapping: Doubles;
export declare const termGradientMapping: Doubles;
export declare const termYawSigmaRad: Doubles;
declare const termWindUpCycles: Doubles;
/** A code's delay times its frequency cubed. */
declare const termSecondOrderMHz3: Doubles;
/** Per link and band. */
declare const termReceiverAntennaM: Doubles;
declare const termSatelliteAntennaM: Doubles;
declare const termCodeVariationM: Doubles;
/** Per link and band, for a code and for a phase: what only they have, and the sum of all terms. */
declare const termSignalM: Doubles;
export declare const computedM: Doubles;

const bodyAxes = scratch(9);
/** From receiver to satellite, as north, east, up. */
const localDirection = scratch(3);
const frame = new OrbitFrame(sunCourse, scratch(9));
const cell = new GridCell();
let uncovered = 0;

function dot(a: Doubles, b: Doubles): f64 {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

function addAttitude(link: i32, axes: Doubles, atS: f64, maxSinBeta: f64): void {
  frame.moveTo(atS, satelliteState);
  yaw[0] = f64.NaN;
  yaw[1] = 0;
  if (abs(frame.sunNormal) <= maxSinBeta) departYaw(atS);
  frame.writeAxes(yaw[0], bodyAxes);
  termYawSigmaRad[link] = yaw[1];
  const sight = termSight.from(3 * link);
  for (let axis = 0; axis < 3; axis++) termBodyDirection[3 * link + axis] = -dot(bodyAxes.from(3 * axis), sight);
  termWindUpCycles[link] = windUpCycles(bodyAxes, axes, axes.from(3), sight, link > 0 ? termWindUpCycles[link - 1] : 0);
}

function addTroposphere(link: i32, epoch: i32, sinElevation: f64): void {
  const fractions = receiverFractions.from(6 * epoch);
  termHydrostaticM[link] =
    zenithHydrostaticM[epoch] * hydrostaticMapping(sinElevation, fractions, receiverHeightM[epoch]);
  termWetMapping[link] = wetMapping(sinElevation, fractions.from(3));
  termWetM[link] = zenithWetM[epoch] * termWetMapping[link];
  termGradientMapping[link] = gradientMapping(sinElevation);
}

function addAntenna(antenna: i32, direction: Doubles, outM: Doubles): void {
  const bands = bandHz.length;
  const starts = patternStart.from(antenna * bands);
  cell.locate(patterns.from(starts[0]), direction);
  for (let band = 0; band < bands; band++) {
    const head = patterns.from(starts[band]);
    outM[band] = cell.rangeM(head, head.from(HEAD_LENGTH), direction);
  }
}

/** False when the satellite is too low, or lacks products. */
function modelLink(link: i32, epoch: i32, minSinElevation: f64, maxSinBeta: f64): bool {
  const atS = transmitS[epoch];
  const clockM = orbit.stateAt(atS, satelliteState) ? clock.offsetS(atS) * SPEED_OF_LIGHT_M_S : f64.NaN;
  if (Number.isNaN(clockM)) {
    uncovered++;
    return false;
  }
  const positionM = receiverM.from(3 * epoch);
  const axes = receiverAxes.from(9 * epoch);
  const sight = termSight.from(3 * link);
  const rangeM = geometricRangeM(satelliteState, positionM, sight);
  for (let axis = 0; axis < 3; axis++) localDirection[axis] = dot(axes.from(3 * axis), sight);
  if (localDirection[2] < minSinElevation) return false;

  termEpoch[link] = epoch;
  termElevationRad[link] = Math.asin(min(1, localDirection[2]));
  termAzimuthRad[link] = Math.PI + Math.atan2(-localDirection[1], -localDirection[0]);
  termGeometricM[link] = rangeM;
  termSatelliteClockM[link] = clockM;
  termRelativityM[link] = periodicRelativityM(satelliteState);
  termShapiroM[link] = shapiroDelayM(
    sqrt(dot(satelliteState, satelliteState)),
    sqrt(dot(positionM, positionM)),
    rangeM,
  );
  addAttitude(link, axes, atS, maxSinBeta);
  addTroposphere(link, epoch, localDirection[2]);
  addAntenna(0, termBodyDirection.from(3 * link), termSatelliteAntennaM.from(link * bandHz.length));
  addAntenna(1 + receiverAntenna[epoch], localDirection, termReceiverAntennaM.from(link * bandHz.length));
  return true;
}

/** Returns the number of links above the cut-off. */
export function modelLinks(minSinElevation: f64, maxSinBeta: f64): i32 {
  let count = 0;
  uncovered = 0;
  takeTraits();
  for (let epoch = 0; epoch < receiverS.length; epoch++) {
    if (!Number.isNaN(transmitS[epoch]) && modelLink(count, epoch, minSinElevation, maxSinBeta)) count++;
  }
  return count;
}

/** The links that lacked an orbit or a clock in the call of `modelLinks` just before. */
export function uncoveredLinks(): i32 {
  return uncovered;
}

export function sumTerms(count: i32): void {
  const bands = bandHz.length;
  for (let link = 0; link < count; link++) {
    const rangeM =
      termGeometricM[link] -
      termSatelliteClockM[link] +
      termRelativityM[link] +
      termShapiroM[link] +
      termHydrostaticM[link] +
      termWetM[link];
    for (let band = 0; band < bands; band++) {
      const at = link * bands + band;
      const hz = bandHz[band];
      const secondOrderM = termSecondOrderMHz3[link] / (hz * hz * hz);
      const sharedM = rangeM + termReceiverAntennaM[at] + termSatelliteAntennaM[at];
      termSignalM[2 * at] = secondOrderM + termCodeVariationM[at];
      termSignalM[2 * at + 1] = (termWindUpCycles[link] * SPEED_OF_LIGHT_M_S) / hz - 0.5 * secondOrderM;
      computedM[2 * at] = sharedM + termSignalM[2 * at];
      computedM[2 * at + 1] = sharedM + termSignalM[2 * at + 1];
    }
  }
}
