import { EARTH_ROTATION_RAD_S } from "../../base/constants.ts";
import { type Day, dayStartS, SECONDS_PER_DAY } from "../../base/time.ts";
import { unit } from "../../base/vector.ts";
import { sunPositionM } from "../sun-moon.ts";

/** Where the Sun stands relative to an orbit. */
export interface SunGeometry {
  /** The Sun's elevation above the orbital plane. */
  betaRad: number;
  betaRateRadS: number;
  /** Whether orbit midnight is nearer than orbit noon. */
  midnight: boolean;
  /** Along the orbit from the nearer of the two, negative before it. */
  angleRad: number;
  rateRadS: number;
  accelerationRadS2: number;
}

/**
 * The radial, along-track and normal directions of a satellite, Earth-fixed, with the Sun in them. Yaw turns body x
 * about the nadir, from the along-track direction (Kouba 2009, GPS Solutions 13). `moveTo` works in place.
 */
export class OrbitFrame {
  /** Radial, along-track, normal. */
  private readonly axes = new Float64Array(9);
  /** The Sun's direction at 0 h and its change per second, in the Earth-fixed axes of 0 h. */
  private readonly sun: Float64Array;
  private sin = 0.5;
  private cos = 0.5;
  private rateRadS = 0.5;
  private radialRatePerS = 0.5;
  private sunRadial = 0.5;
  private sunAlong = 0.5;
  /** The sine of β. */
  sunNormal = 0.5;

  constructor(day: Day) {
    const first = unit(sunPositionM(dayStartS(day)));
    const [x, y, z] = unit(sunPositionM(dayStartS(day + 1)));
    const turnRad = EARTH_ROTATION_RAD_S * SECONDS_PER_DAY;
    const last = [x * Math.cos(turnRad) - y * Math.sin(turnRad), x * Math.sin(turnRad) + y * Math.cos(turnRad), z];
    this.sun = Float64Array.from([...first, ...last.map((value, i) => (value - first[i]) / SECONDS_PER_DAY)]);
  }

  moveTo(secondOfDay: number, state: Float64Array): void {
    const { axes, sun } = this;
    const perRadius = 1 / Math.sqrt(state[0] * state[0] + state[1] * state[1] + state[2] * state[2]);
    const x = state[0] * perRadius;
    const y = state[1] * perRadius;
    const z = state[2] * perRadius;
    const vx = state[3] - EARTH_ROTATION_RAD_S * state[1];
    const vy = state[4] + EARTH_ROTATION_RAD_S * state[0];
    const radialMS = vx * x + vy * y + state[5] * z;
    const alongMS = Math.sqrt(vx * vx + vy * vy + state[5] * state[5] - radialMS * radialMS);
    axes[0] = x;
    axes[1] = y;
    axes[2] = z;
    axes[3] = (vx - radialMS * x) / alongMS;
    axes[4] = (vy - radialMS * y) / alongMS;
    axes[5] = (state[5] - radialMS * z) / alongMS;
    axes[6] = y * axes[5] - z * axes[4];
    axes[7] = z * axes[3] - x * axes[5];
    axes[8] = x * axes[4] - y * axes[3];
    this.rateRadS = alongMS * perRadius;
    this.radialRatePerS = radialMS * perRadius;

    this.sin = Math.sin(EARTH_ROTATION_RAD_S * secondOfDay);
    this.cos = Math.cos(EARTH_ROTATION_RAD_S * secondOfDay);
    const sunX = sun[0] + sun[3] * secondOfDay;
    const sunY = sun[1] + sun[4] * secondOfDay;
    const sunZ = sun[2] + sun[5] * secondOfDay;
    this.sunRadial = this.component(0, sunX, sunY, sunZ);
    this.sunAlong = this.component(3, sunX, sunY, sunZ);
    this.sunNormal = this.component(6, sunX, sunY, sunZ);
  }

  geometry(): SunGeometry {
    const midnight = this.sunRadial < 0;
    return {
      betaRad: Math.asin(this.sunNormal),
      betaRateRadS: this.component(6, this.sun[3], this.sun[4], this.sun[5]),
      midnight,
      angleRad: Math.atan2(midnight ? this.sunAlong : -this.sunAlong, Math.abs(this.sunRadial)),
      rateRadS: this.rateRadS,
      accelerationRadS2: -2 * this.rateRadS * this.radialRatePerS,
    };
  }

  /** That of yaw steering: body x toward the Sun's side, y normal to the Sun. */
  get nominalYawRad(): number {
    return Math.atan2(-this.sunNormal, this.sunAlong);
  }

  /** The yaw of a body whose x axis is this Earth-fixed vector. */
  yawOf(x: number, y: number, z: number): number {
    const { axes } = this;
    return Math.atan2(-(x * axes[6] + y * axes[7] + z * axes[8]), x * axes[3] + y * axes[4] + z * axes[5]);
  }

  writeNominalAxes(out: Float64Array): void {
    const length = Math.sqrt(this.sunAlong * this.sunAlong + this.sunNormal * this.sunNormal);
    if (length > 0) this.writeAxes(this.sunAlong / length, -this.sunNormal / length, out);
    else this.writeAxes(1, 0, out);
  }

  writeAxes(cosYaw: number, sinYaw: number, out: Float64Array): void {
    const { axes } = this;
    for (let i = 0; i < 3; i++) {
      out[i] = cosYaw * axes[3 + i] - sinYaw * axes[6 + i];
      out[3 + i] = -sinYaw * axes[3 + i] - cosYaw * axes[6 + i];
      out[6 + i] = -axes[i];
    }
  }

  /** Along one axis, of a vector given in the Earth-fixed axes of 0 h. */
  private component(axis: number, x: number, y: number, z: number): number {
    const { axes, sin, cos } = this;
    return axes[axis] * (cos * x + sin * y) + axes[axis + 1] * (cos * y - sin * x) + axes[axis + 2] * z;
  }
}
