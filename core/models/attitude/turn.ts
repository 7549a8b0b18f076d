import { RAD_PER_DEG } from "../../base/constants.ts";
import type { SunGeometry } from "./sun-geometry.ts";

export interface Yaw {
  yawRad: number;
  sigmaRad: number;
}

/** How a block departs from nominal yaw steering. */
export interface YawLaw {
  /** With the Sun higher above the orbit, the yaw is always nominal. */
  maxBetaDeg: number;
  /** Undefined while the yaw is nominal. */
  yaw(geometry: SunGeometry): Yaw | undefined;
}

export const UNKNOWN_YAW_SIGMA_RAD = 1;
/** Nearer than this to a β at which the sense of a turn flips, the satellite may go either way (Kouba 2009). */
const SENSE_MARGIN_RAD = 0.07 * RAD_PER_DEG;

export const wrapRad = (angleRad: number): number => angleRad - 2 * Math.PI * Math.round(angleRad / (2 * Math.PI));

/**
 * The passage of one noon or midnight. Nominal steering swings through half a turn there; how far a swing has come is
 * its `progress`, from 0 to π whatever the signs. β is that of the centre, so that a turn keeps its sense when β
 * changes sign.
 */
export class Turn {
  readonly betaRad: number;
  readonly angleRad: number;
  /** +1 when nominal yaw increases. */
  readonly sense: number;

  constructor(readonly geometry: SunGeometry) {
    this.angleRad = geometry.angleRad;
    this.betaRad = geometry.betaRad - geometry.betaRateRadS * this.secondsSince(0);
    this.sense = this.betaRad >= 0 === geometry.midnight ? 1 : -1;
  }

  nominalProgress(angleRad = this.angleRad): number {
    return Math.atan2(Math.abs(Math.tan(this.betaRad)), -Math.sin(angleRad));
  }

  /** Since the satellite was at an orbit angle. The second term matters on eccentric orbits. */
  secondsSince(angleRad: number): number {
    const { rateRadS, accelerationRadS2 } = this.geometry;
    const seconds = (this.angleRad - angleRad) / rateRadS;
    return seconds * (1 + (0.5 * accelerationRadS2 * seconds) / rateRadS);
  }

  /** The orbit angle from midnight to the edge of a shadow of this angular radius; NaN when the orbit misses it. */
  shadowEdgeRad(radiusDeg: number): number {
    return this.geometry.midnight ? Math.acos(Math.cos(radiusDeg * RAD_PER_DEG) / Math.cos(this.betaRad)) : Number.NaN;
  }

  /** The sigma allows for errors in a turn's timing and rate, and for products made with another model. */
  yawAt(progress: number, flipBetaRad = 0): Yaw {
    const departureRad = Math.abs(wrapRad(progress - this.nominalProgress()));
    const isDoubtful = Math.abs(this.betaRad - flipBetaRad) < SENSE_MARGIN_RAD;
    return {
      yawRad: (this.geometry.midnight ? Math.PI : 0) + this.sense * progress,
      sigmaRad: isDoubtful ? UNKNOWN_YAW_SIGMA_RAD : 0.01 + 0.1 * departureRad,
    };
  }

  /**
   * Falls behind where the nominal rate exceeds the hardware's, then catches up (Kouba 2009). With β between 0 and the
   * yaw bias, the satellite goes the other way round (Kuang, Desai and Sibois 2017, GPS Solutions 21).
   */
  lagging(rateDegS: number, biasDeg = 0): Yaw | undefined {
    const rateRadS = rateDegS * RAD_PER_DEG;
    const tanBeta = Math.abs(Math.tan(this.betaRad));
    const startRad = -Math.sqrt(tanBeta * (this.geometry.rateRadS / rateRadS - tanBeta));
    if (!(this.angleRad > startRad)) return undefined;
    const biasRad = biasDeg * RAD_PER_DEG;
    const sweptRad = rateRadS * this.secondsSince(startRad);
    const start = this.nominalProgress(startRad);
    if (this.betaRad * biasRad > 0 && Math.abs(this.betaRad) < Math.abs(biasRad)) {
      if (start - sweptRad <= this.nominalProgress() - 2 * Math.PI) return undefined;
      // Not every centre models the reversal, and its clocks then hold the difference.
      return { yawRad: this.yawAt(start - sweptRad).yawRad, sigmaRad: UNKNOWN_YAW_SIGMA_RAD };
    }
    return start + sweptRad < this.nominalProgress() ? this.yawAt(start + sweptRad, biasRad) : undefined;
  }

  /** At the hardware's rate, started early enough to be half done at the centre. */
  centred(rateDegS: number): Yaw | undefined {
    const sweptRad = rateDegS * RAD_PER_DEG * this.secondsSince(0);
    if (Math.abs(sweptRad) >= Math.abs(this.nominalProgress() - Math.PI / 2)) return undefined;
    return this.yawAt(Math.PI / 2 + sweptRad);
  }

  /** Half a cosine wave of the given period, within an orbit angle of the centre. */
  cosine(maxBetaDeg: number, halfWidthDeg: number, periodS: number): Yaw | undefined {
    const startRad = -halfWidthDeg * RAD_PER_DEG;
    if (Math.abs(this.betaRad) >= maxBetaDeg * RAD_PER_DEG || Math.abs(this.angleRad) >= -startRad) return undefined;
    const wave = Math.cos((2 * Math.PI * this.secondsSince(startRad)) / periodS);
    return this.yawAt(Math.PI / 2 + (this.nominalProgress(startRad) - Math.PI / 2) * wave);
  }

  /** Nominal steering toward a Sun that stands at another height above the orbit. */
  towardRaisedSun(tanBeta: number): Yaw {
    return this.yawAt(Math.atan2(tanBeta, -Math.sin(this.angleRad)));
  }
}
