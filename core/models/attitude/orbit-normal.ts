import { RAD_PER_DEG } from "../../base/constants.ts";
import { Turn, UNKNOWN_YAW_SIGMA_RAD, wrapRad, type YawLaw } from "./turn.ts";

/** Body x along the track, as on geostationary satellites (Montenbruck et al. 2015, Advances in Space Research 56). */
export const ORBIT_NORMAL: YawLaw = { maxBetaDeg: 90, yaw: () => ({ yawRad: 0, sigmaRad: 0 }) };

/**
 * A fixed yaw of 0 or π while |β| is under a limit. The satellite switches where nominal yaw comes nearest to that
 * value, once per orbit, but on command: within `marginDeg` of the limit either mode is possible.
 */
export function seasonalOrbitNormal(limitDeg: number, marginDeg: number, yawRad: number): YawLaw {
  return {
    maxBetaDeg: limitDeg + Math.max(marginDeg, 1),
    yaw(geometry) {
      const fromMidnightRad = geometry.angleRad + (geometry.midnight ? 0 : Math.PI);
      const sinceSwitchRad = (fromMidnightRad + 3.5 * Math.PI - yawRad) % (2 * Math.PI);
      // The chance nearest to the crossing of the limit is taken, so β halfway to the next one decides.
      const decidingRad = geometry.betaRad + (geometry.betaRateRadS * (Math.PI - sinceSwitchRad)) / geometry.rateRadS;
      const excessDeg = Math.abs(decidingRad) / RAD_PER_DEG - limitDeg;
      if (excessDeg >= marginDeg) return undefined;
      if (excessDeg <= -marginDeg) return { yawRad, sigmaRad: 0.01 };
      const turn = new Turn(geometry);
      const nominalRad = turn.yawAt(turn.nominalProgress()).yawRad;
      const sigmaRad = Math.min(UNKNOWN_YAW_SIGMA_RAD, Math.abs(wrapRad(nominalRad - yawRad)));
      return { yawRad: excessDeg < 0 ? yawRad : nominalRad, sigmaRad };
    },
  };
}
