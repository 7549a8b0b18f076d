import { RAD_PER_DEG } from "../../base/constants.ts";
import { Turn, type YawLaw } from "./turn.ts";

// Both laws are those of the Galileo Satellite Metadata (European GNSS Service Centre), section 3.1.

const SIN_ALONG_LIMIT = Math.sin(15 * RAD_PER_DEG);
const SIN_BETA_LIMIT = Math.sin(2 * RAD_PER_DEG);

export const GALILEO_IOV: YawLaw = {
  maxBetaDeg: 2,
  yaw(geometry) {
    const turn = new Turn(geometry);
    const along = Math.abs(Math.sin(turn.angleRad)) * Math.cos(turn.betaRad);
    if (along >= SIN_ALONG_LIMIT) return undefined;
    const sinBeta = Math.abs(Math.sin(turn.betaRad));
    const weight = 0.5 + 0.5 * Math.cos((Math.PI * along) / SIN_ALONG_LIMIT);
    return turn.towardRaisedSun((sinBeta + weight * (SIN_BETA_LIMIT - sinBeta)) / Math.cos(turn.betaRad));
  },
};

export const GALILEO_FOC: YawLaw = { maxBetaDeg: 4.2, yaw: (geometry) => new Turn(geometry).cosine(4.1, 10, 5656) };
