import { EARTH_ROTATION_RAD_S, SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import type { LocalFrame } from "../base/geodetic.ts";
import { systemOf } from "../base/signals.ts";
import type { Vec3 } from "../base/vector.ts";
import type { Antenna } from "../formats/antex.ts";
import { antennaRangesM, type BandCalibration, calibrationFor } from "../models/antenna.ts";
import type { Attitude } from "../models/attitude/index.ts";
import { beidouCodeVariationM, hasCodeVariation } from "../models/beidou-code.ts";
import type { ClockTrack } from "../models/clock-interpolation.ts";
import type { OrbitTrack } from "../models/orbit-interpolation.ts";
import { periodicRelativityM, shapiroDelayM } from "../models/relativity.ts";
import type { Troposphere } from "../models/troposphere/index.ts";
import { windUpCycles } from "../models/wind-up.ts";
import type { TableSatellite } from "./link-table.ts";

export interface SatelliteModel extends TableSatellite {
  orbit: OrbitTrack;
  clock: ClockTrack;
  attitude: Attitude;
  antenna: Antenna;
}

/** The receiver at one epoch. */
export interface ReceiverState {
  secondOfDay: number;
  /** The antenna reference point: marker, eccentricity and tidal displacements. */
  positionM: Vec3;
  frame: LocalFrame;
  antenna: Antenna;
  troposphere: Troposphere;
  zenithHydrostaticM: number;
  zenithWetM: number;
}

const state = new Float64Array(6);
const axes = new Float64Array(9);

/**
 * The computed observations of one receiver and one satellite, term by term (thesis eq. 4.1). `evaluate` fills the
 * fields in place, because it runs for every link. Call it in time order: the wind-up accumulates.
 */
export class LinkModel {
  geometricM = Number.NaN;
  satelliteClockM = Number.NaN;
  relativityM = Number.NaN;
  shapiroM = Number.NaN;
  hydrostaticM = Number.NaN;
  wetM = Number.NaN;
  windUpCycles = 0;
  elevationRad = Number.NaN;
  wetMapping = Number.NaN;
  gradientMapping = Number.NaN;
  yawSigmaRad = Number.NaN;
  /** From receiver to satellite: Earth-fixed, and as north, east, up. */
  readonly lineOfSight: [number, number, number] = [Number.NaN, Number.NaN, Number.NaN];
  readonly localDirection: [number, number, number] = [Number.NaN, Number.NaN, Number.NaN];
  /** From satellite to receiver, in the satellite's body axes. */
  readonly bodyDirection: [number, number, number] = [Number.NaN, Number.NaN, Number.NaN];
  /** For each of `bands`. */
  readonly receiverAntennaM: Float64Array;
  readonly satelliteAntennaM: Float64Array;
  private receiverAntenna?: Antenna;
  private receiverBands: BandCalibration[] = [];
  private satelliteBands: BandCalibration[] = [];
  private readonly codeVaries: boolean;

  constructor(
    readonly satellite: SatelliteModel,
    readonly bands: readonly number[],
  ) {
    this.receiverAntennaM = new Float64Array(bands.length);
    this.satelliteAntennaM = new Float64Array(bands.length);
    this.codeVaries = hasCodeVariation(satellite.block);
  }

  /** The fields are complete only when the satellite is visible. */
  evaluate(
    receiver: ReceiverState,
    transmitSecondOfDay: number,
    minSinElevation: number,
  ): "visible" | "too-low" | "no-products" {
    const { satellite, lineOfSight, localDirection, bodyDirection } = this;
    if (Number.isNaN(transmitSecondOfDay) || !satellite.orbit.stateAt(transmitSecondOfDay, state)) return "no-products";
    this.satelliteClockM = satellite.clock.offsetS(transmitSecondOfDay) * SPEED_OF_LIGHT_M_S;
    if (Number.isNaN(this.satelliteClockM)) return "no-products";

    this.geometricM = geometricRangeM(state, receiver.positionM, lineOfSight);
    const { east, north, up } = receiver.frame;
    const x = lineOfSight[0];
    const y = lineOfSight[1];
    const z = lineOfSight[2];
    localDirection[0] = north[0] * x + north[1] * y + north[2] * z;
    localDirection[1] = east[0] * x + east[1] * y;
    localDirection[2] = up[0] * x + up[1] * y + up[2] * z;
    if (localDirection[2] < minSinElevation) return "too-low";

    this.elevationRad = Math.asin(Math.min(1, localDirection[2]));
    this.yawSigmaRad = satellite.attitude.axesAt(transmitSecondOfDay, state, axes);
    for (let axis = 0; axis < 3; axis++) {
      bodyDirection[axis] = -(axes[3 * axis] * x + axes[3 * axis + 1] * y + axes[3 * axis + 2] * z);
    }
    this.windUpCycles = windUpCycles(axes, receiver.frame, lineOfSight, this.windUpCycles);
    this.relativityM = periodicRelativityM(state);
    this.shapiroM = shapiroDelayM(length(state), length(receiver.positionM), this.geometricM);

    const mapping = receiver.troposphere.mapping(receiver.secondOfDay, localDirection[2]);
    this.hydrostaticM = receiver.zenithHydrostaticM * mapping.hydrostatic;
    this.wetM = receiver.zenithWetM * mapping.wet;
    this.wetMapping = mapping.wet;
    this.gradientMapping = mapping.gradient;

    if (receiver.antenna !== this.receiverAntenna) this.calibrate(receiver.antenna);
    antennaRangesM(this.receiverBands, localDirection, this.receiverAntennaM);
    antennaRangesM(this.satelliteBands, bodyDirection, this.satelliteAntennaM);
    return "visible";
  }

  /** The terms that all signals share. The receiver clock is not among them. */
  get rangeM(): number {
    return this.geometricM - this.satelliteClockM + this.relativityM + this.shapiroM + this.hydrostaticM + this.wetM;
  }

  /** From north through east, 0 to 2π. */
  get azimuthRad(): number {
    return Math.PI + Math.atan2(-this.localDirection[1], -this.localDirection[0]);
  }

  /**
   * What differs between signals, apart from the antennas: the wind-up of a phase, or the BeiDou-2 variation of a code,
   * and the second-order ionosphere, given as a code's delay times its frequency cubed.
   */
  signalM(phase: boolean, band: number, frequencyHz: number, secondOrderMHz3: number): number {
    const secondOrderM = secondOrderMHz3 / (frequencyHz * frequencyHz * frequencyHz);
    if (phase) return (this.windUpCycles * SPEED_OF_LIGHT_M_S) / frequencyHz - 0.5 * secondOrderM;
    return secondOrderM + (this.codeVaries ? beidouCodeVariationM(this.satellite.block, band, this.elevationRad) : 0);
  }

  private calibrate(receiverAntenna: Antenna): void {
    const of = (antenna: Antenna) =>
      this.bands.map((band) => calibrationFor(antenna, systemOf(this.satellite.id), band));
    this.receiverAntenna = receiverAntenna;
    this.receiverBands = of(receiverAntenna);
    this.satelliteBands = of(this.satellite.antenna);
  }
}

const length = (v: ArrayLike<number>) => Math.sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);

/** The distance from a satellite at transmission, with the Earth's rotation during the flight. */
export function geometricRangeM(satelliteM: ArrayLike<number>, receiverM: Vec3, lineOfSight: number[]): number {
  let x = satelliteM[0] - receiverM[0];
  let y = satelliteM[1] - receiverM[1];
  const z = satelliteM[2] - receiverM[2];
  const angleRad = (Math.sqrt(x * x + y * y + z * z) * EARTH_ROTATION_RAD_S) / SPEED_OF_LIGHT_M_S;
  const versine = 0.5 * angleRad * angleRad;
  x += angleRad * satelliteM[1] - versine * satelliteM[0];
  y -= angleRad * satelliteM[0] + versine * satelliteM[1];
  const rangeM = Math.sqrt(x * x + y * y + z * z);
  lineOfSight[0] = x / rangeM;
  lineOfSight[1] = y / rangeM;
  lineOfSight[2] = z / rangeM;
  return rangeM;
}
