import { RAD_PER_DEG } from "../../base/constants.ts";
import { Turn, type YawLaw } from "./turn.ts";

const SHADOW_RADIUS_DEG = 14.2;
const RATE_DEG_S = 0.25;

/**
 * GLONASS-M (Dilssner et al. 2011, Advances in Space Research 47): a centred turn at noon; on entering the shadow, a
 * turn at full rate to the yaw of the exit, which it then holds.
 */
export const GLONASS_M: YawLaw = {
  maxBetaDeg: SHADOW_RADIUS_DEG,
  yaw(geometry) {
    const turn = new Turn(geometry);
    if (!geometry.midnight) return turn.centred(RATE_DEG_S);
    const edgeRad = turn.shadowEdgeRad(SHADOW_RADIUS_DEG);
    if (!(Math.abs(turn.angleRad) < edgeRad)) return undefined;
    const turning = turn.nominalProgress(-edgeRad) + RATE_DEG_S * RAD_PER_DEG * turn.secondsSince(-edgeRad);
    return turn.yawAt(Math.min(turning, turn.nominalProgress(edgeRad)));
  },
};

/**
 * The operator has published no law for GLONASS-K. It is taken to make the noon turn of GLONASS-M at midnight too.
 * Some centres give it the whole law of GLONASS-M, so the difference between the two is its sigma.
 */
export const GLONASS_K: YawLaw = {
  maxBetaDeg: SHADOW_RADIUS_DEG,
  yaw(geometry) {
    const turn = new Turn(geometry);
    const centred = turn.centred(RATE_DEG_S);
    const asM = GLONASS_M.yaw(geometry);
    if (!asM) return centred;
    const { yawRad, sigmaRad } = centred ?? turn.yawAt(turn.nominalProgress());
    return { yawRad, sigmaRad: Math.min(1, sigmaRad + Math.abs(asM.yawRad - yawRad)) };
  },
};
