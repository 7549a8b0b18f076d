import { EARTH_ROTATION_RAD_S } from "../../base/constants.ts";
import { type Day, dayStartS, SECONDS_PER_DAY } from "../../base/time.ts";
import { unit } from "../../base/vector.ts";
import { sunPositionM } from "../sun-moon.ts";
import { OrbitFrame } from "./orbit-frame.ts";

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

/** With the Sun of that day. */
export function createOrbitFrame(day: Day): OrbitFrame {
  const first = unit(sunPositionM(dayStartS(day)));
  const [x, y, z] = unit(sunPositionM(dayStartS(day + 1)));
  const turnRad = EARTH_ROTATION_RAD_S * SECONDS_PER_DAY;
  const last = [x * Math.cos(turnRad) - y * Math.sin(turnRad), x * Math.sin(turnRad) + y * Math.cos(turnRad), z];
  const sun = Float64Array.from([...first, ...last.map((value, i) => (value - first[i]) / SECONDS_PER_DAY)]);
  return new OrbitFrame(sun, new Float64Array(9));
}

export function sunGeometryOf(frame: OrbitFrame): SunGeometry {
  const midnight = frame.sunRadial < 0;
  return {
    betaRad: Math.asin(frame.sunNormal),
    betaRateRadS: frame.betaRateRadS,
    midnight,
    angleRad: Math.atan2(midnight ? frame.sunAlong : -frame.sunAlong, Math.abs(frame.sunRadial)),
    rateRadS: frame.rateRadS,
    accelerationRadS2: -2 * frame.rateRadS * frame.radialRatePerS,
  };
}
