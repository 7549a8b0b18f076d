import { EARTH_GM_M3_S2, SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import type { Doubles } from "../base/portable.ts";

const SCHWARZSCHILD_RADIUS_M = (2 * EARTH_GM_M3_S2) / (SPEED_OF_LIGHT_M_S * SPEED_OF_LIGHT_M_S);

/**
 * The eccentricity term of the satellite clock, −2 r·v / c² (IERS Conventions 2010, section 10.2), as a range to add.
 * The Earth's rotation adds a velocity normal to r, so an Earth-fixed state serves.
 */
export function periodicRelativityM(state: Doubles): number {
  return (2 * (state[0] * state[3] + state[1] * state[4] + state[2] * state[5])) / SPEED_OF_LIGHT_M_S;
}

/** The delay in the Earth's field (IERS Conventions 2010, eq. 11.17), as a range to add. */
export function shapiroDelayM(satelliteRadiusM: number, receiverRadiusM: number, rangeM: number): number {
  const radiiM = satelliteRadiusM + receiverRadiusM;
  return SCHWARZSCHILD_RADIUS_M * Math.log((radiiM + rangeM) / (radiiM - rangeM));
}
