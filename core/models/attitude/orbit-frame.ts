import { EARTH_ROTATION_RAD_S } from "../../base/constants.ts";
import type { Doubles, Int } from "../../base/portable.ts";

/**
 * The radial, along-track and normal directions of a satellite, Earth-fixed, with the Sun in them. Yaw turns body x
 * about the nadir, from the along-track direction (Kouba 2009, GPS Solutions 13). `moveTo` works in place.
 */
export class OrbitFrame {
  private sin: number = 0.5;
  private cos: number = 0.5;
  rateRadS: number = 0.5;
  radialRatePerS: number = 0.5;
  sunRadial: number = 0.5;
  sunAlong: number = 0.5;
  /** The sine of β. */
  sunNormal: number = 0.5;

  constructor(
    /** The Sun's direction at 0 h and its change per second, in the Earth-fixed axes of 0 h. */
    public readonly sun: Doubles,
    /** Room for the radial, along-track and normal axis. */
    private readonly axes: Doubles,
  ) {}

  moveTo(secondOfDay: number, state: Doubles): void {
    const axes = this.axes;
    const sun = this.sun;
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

  get betaRateRadS(): number {
    return this.component(6, this.sun[3], this.sun[4], this.sun[5]);
  }

  /** That of yaw steering: body x toward the Sun's side, y normal to the Sun. */
  get nominalYawRad(): number {
    return Math.atan2(-this.sunNormal, this.sunAlong);
  }

  /** The yaw of a body whose x axis is this Earth-fixed vector. */
  yawOf(x: number, y: number, z: number): number {
    const axes = this.axes;
    return Math.atan2(-(x * axes[6] + y * axes[7] + z * axes[8]), x * axes[3] + y * axes[4] + z * axes[5]);
  }

  /** The body's x, y and z axes, Earth-fixed, in the IGS convention. A yaw of NaN stands for the nominal one. */
  writeAxes(yawRad: number, out: Doubles): void {
    const length = Math.sqrt(this.sunAlong * this.sunAlong + this.sunNormal * this.sunNormal);
    if (!Number.isNaN(yawRad)) this.writeTurned(Math.cos(yawRad), Math.sin(yawRad), out);
    else if (length > 0) this.writeTurned(this.sunAlong / length, -this.sunNormal / length, out);
    else this.writeTurned(1, 0, out);
  }

  private writeTurned(cosYaw: number, sinYaw: number, out: Doubles): void {
    const axes = this.axes;
    for (let i = 0; i < 3; i++) {
      out[i] = cosYaw * axes[3 + i] - sinYaw * axes[6 + i];
      out[3 + i] = -sinYaw * axes[3 + i] - cosYaw * axes[6 + i];
      out[6 + i] = -axes[i];
    }
  }

  /** Along one axis, of a vector given in the Earth-fixed axes of 0 h. */
  private component(axis: Int, x: number, y: number, z: number): number {
    const axes = this.axes;
    const sin = this.sin;
    const cos = this.cos;
    return axes[axis] * (cos * x + sin * y) + axes[axis + 1] * (cos * y - sin * x) + axes[axis + 2] * z;
  }
}
