import type { ObservationCode, SatelliteId } from "../base/signals.ts";

/** One observation type of one satellite. */
export interface Channel {
  /** Index into `satellites`. */
  satellite: number;
  code: ObservationCode;
  frequencyHz: number;
}

/** An unbroken stretch of one phase channel: one ambiguity. */
export interface Pass {
  channel: number;
  /** Whole cycles taken off the observations to keep residuals small. The ambiguity is this plus its estimate. */
  removedCycles: number;
  /** The receiver flagged a half-cycle ambiguity, so this is no integer. */
  halfCycle: boolean;
}

export interface TableSatellite {
  id: SatelliteId;
  /** From ANTEX: `G063` and `BLOCK IIF`. */
  vehicle: string;
  block: string;
}

/**
 * A station-day's observations, linearised, in columns. A link is one satellite at one epoch. Links are ordered by
 * epoch, and observations by link.
 */
export interface LinkTable {
  satellites: TableSatellite[];
  channels: Channel[];
  passes: Pass[];
  epochs: {
    /** The receiver's time tag, from the start of the day. */
    secondOfDay: Float64Array;
    /** The approximate receiver clock that the computed values include. */
    clockM: Float64Array;
    /** One longer than the other columns: epoch `e` has the links from `linkStart[e]` up to `linkStart[e + 1]`. */
    linkStart: Int32Array;
  };
  links: {
    satellite: Int32Array;
    /** One longer than the other columns, like `linkStart`. */
    observationStart: Int32Array;
    /** Three per link: the Earth-fixed unit vector from receiver to satellite. */
    lineOfSight: Float64Array;
    /** Three per link: the unit vector from satellite to receiver, in the satellite's body axes (IGS convention). */
    bodyDirection: Float64Array;
    elevationRad: Float64Array;
    azimuthRad: Float64Array;
    travelTimeS: Float64Array;
    wetMapping: Float64Array;
    gradientMapping: Float64Array;
    /** The product's satellite clock that the computed values include, without the relativistic term. */
    satelliteClockM: Float64Array;
    /** Sigma of the error common to all signals of the link: orbit, clock, attitude, slant troposphere. */
    rangeSigmaM: Float64Array;
  };
  observations: {
    channel: Int32Array;
    /** Index into `passes`; −1 for a code. */
    pass: Int32Array;
    /** Observed minus computed. Computed has no first-order ionosphere, no signal bias and no ambiguity. */
    residualM: Float64Array;
    /** The observation's own noise; infinite for a rejected one. */
    sigmaM: Float64Array;
  };
}
