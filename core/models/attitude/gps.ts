import { RAD_PER_DEG } from "../../base/constants.ts";
import { type Day, dayFromCalendar } from "../../base/time.ts";
import { Turn, UNKNOWN_YAW_SIGMA_RAD, wrapRad, type YawLaw } from "./turn.ts";

const SHADOW_RADIUS_DEG = 13.25;

/** JPL's mean yaw rates of Block II and IIA by vehicle number, in °/s (Kouba 2009, GPS Solutions 13). */
const BLOCK_II_RATES_DEG_S: Record<number, number | undefined> = {
  ...{ 13: 0.1339, 14: 0.0815, 15: 0.1303, 16: 0.0838, 17: 0.1401, 18: 0.1069, 19: 0.098, 20: 0.103, 21: 0.1366 },
  ...{ 22: 0.1025, 23: 0.114, 24: 0.1089, 25: 0.1001, 26: 0.1227, 27: 0.1194, 28: 0.126, 29: 0.1228, 30: 0.1165 },
  ...{ 31: 0.0969, 32: 0.1211, 33: 0.123, 34: 0.1233, 35: 0.118, 36: 0.1266, 37: 0.1269, 38: 0.1033, 39: 0.1278 },
  40: 0.0978,
};
/** Before, the yaw bias was absent or changed its sign, and with it the sense of the spin in the shadow. */
const CONSTANT_BIAS_SINCE = dayFromCalendar(1995, 11, 1);
const RECOVERY_S = 1800;

/**
 * Block II and IIA (Bar-Sever 1996, Journal of Geodesy 70; Kouba 2009). Blind in the shadow, they spin at full rate in
 * the sense of their +0.5° bias, then take the shorter way back, which a small error in the rate can reverse.
 */
export function blockII(vehicle: string, day: Day): YawLaw {
  const knownRateDegS = BLOCK_II_RATES_DEG_S[Number(vehicle.slice(1))];
  const rateDegS = knownRateDegS ?? 0.12;
  const isPredictable = knownRateDegS !== undefined && day >= CONSTANT_BIAS_SINCE;
  return {
    maxBetaDeg: SHADOW_RADIUS_DEG,
    yaw(geometry) {
      const turn = new Turn(geometry);
      if (!geometry.midnight) return turn.lagging(rateDegS, 0.5);
      const edgeRad = turn.shadowEdgeRad(SHADOW_RADIUS_DEG);
      const sinceEntryS = turn.secondsSince(-edgeRad);
      const sinceExitS = turn.secondsSince(edgeRad);
      if (!(sinceEntryS > 0 && sinceExitS < RECOVERY_S)) return undefined;

      const rateRadS = rateDegS * RAD_PER_DEG;
      const spunRad = rateRadS * (sinceEntryS - Math.max(0, sinceExitS));
      const progress = turn.nominalProgress(-edgeRad) + turn.sense * spunRad;
      if (sinceExitS < 0) {
        // The rate varies by some 7% from one eclipse to the next.
        const sigmaRad = isPredictable ? 0.02 + 0.07 * spunRad : UNKNOWN_YAW_SIGMA_RAD;
        return { yawRad: turn.yawAt(progress).yawRad, sigmaRad };
      }
      const exit = turn.nominalProgress(edgeRad);
      const errorRad = wrapRad(progress - exit);
      const recovering = exit + errorRad - Math.sign(errorRad) * rateRadS * sinceExitS;
      const isBack = (recovering - turn.nominalProgress()) * errorRad <= 0;
      return {
        yawRad: turn.yawAt(isBack ? turn.nominalProgress() : recovering).yawRad,
        sigmaRad: UNKNOWN_YAW_SIGMA_RAD,
      };
    },
  };
}

/** Block IIR keeps steering in the shadow, at up to 0.2°/s (Kouba 2009). */
export const BLOCK_IIR: YawLaw = { maxBetaDeg: 3, yaw: (geometry) => new Turn(geometry).lagging(0.2) };

/** Block IIF crosses the shadow at the constant rate that ends at nominal yaw (Dilssner 2010; Kuang et al. 2017). */
export const BLOCK_IIF: YawLaw = {
  maxBetaDeg: SHADOW_RADIUS_DEG,
  yaw(geometry) {
    const turn = new Turn(geometry);
    if (!geometry.midnight) return turn.lagging(0.11, -0.7);
    const edgeRad = turn.shadowEdgeRad(SHADOW_RADIUS_DEG);
    if (!(Math.abs(turn.angleRad) < edgeRad)) return undefined;
    return turn.yawAt(Math.PI / 2 + ((turn.nominalProgress(edgeRad) - Math.PI / 2) * turn.angleRad) / edgeRad);
  },
};

/** Block III steers as if β grew to 4.78° toward noon and midnight (Dilssner et al. 2023, GPS World). */
export const BLOCK_III: YawLaw = {
  maxBetaDeg: 4.78,
  yaw(geometry) {
    const turn = new Turn(geometry);
    const weight = 1 / (1 + 13_000 * Math.sin(turn.angleRad) ** 4);
    if (weight < 0.003) return undefined;
    const betaRad = Math.abs(turn.betaRad);
    return turn.towardRaisedSun(Math.tan(betaRad + weight * (4.78 * RAD_PER_DEG - betaRad)));
  },
};
