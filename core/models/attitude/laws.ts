import type { Day } from "../../base/time.ts";
import { beidouLaw } from "./beidou.ts";
import { GALILEO_FOC, GALILEO_IOV } from "./galileo.ts";
import { GLONASS_K, GLONASS_M } from "./glonass.ts";
import { BLOCK_IIF, BLOCK_III, BLOCK_IIR, blockII } from "./gps.ts";
import { ORBIT_NORMAL, seasonalOrbitNormal } from "./orbit-normal.ts";
import { Turn, UNKNOWN_YAW_SIGMA_RAD, type YawLaw } from "./turn.ts";

/** The later QZSS satellites in inclined orbits (Cabinet Office of Japan, QZS-2 Satellite Information). */
const QZSS_2: YawLaw = { maxBetaDeg: 5, yaw: (geometry) => new Turn(geometry).centred(0.055) };

/** Nominal steering, flagged as unknown wherever a known block departs from it: in the shadow and in a fast turn. */
const UNKNOWN_BLOCK: YawLaw = {
  maxBetaDeg: 14.5,
  yaw(geometry) {
    const turn = new Turn(geometry);
    const isFast = Math.abs(turn.betaRad) < 0.09 && Math.abs(turn.angleRad) < 0.26;
    if (!isFast && !(Math.abs(turn.angleRad) < turn.shadowEdgeRad(14.5))) return undefined;
    return { yawRad: turn.yawAt(turn.nominalProgress()).yawRad, sigmaRad: UNKNOWN_YAW_SIGMA_RAD };
  },
};

/** By the ANTEX name of the block. */
export function yawLawOf(block: string, vehicle: string, day: Day): YawLaw {
  if (block === "BLOCK II" || block === "BLOCK IIA") return blockII(vehicle, day);
  if (block.startsWith("BLOCK IIR")) return BLOCK_IIR;
  if (block === "BLOCK IIF") return BLOCK_IIF;
  if (block.startsWith("BLOCK III")) return BLOCK_III;
  if (block.startsWith("GLONASS-M")) return GLONASS_M;
  if (block.startsWith("GLONASS-K")) return GLONASS_K;
  if (block === "GALILEO-1") return GALILEO_IOV;
  if (block === "GALILEO-2") return GALILEO_FOC;
  // The IGS x axis of QZS-1 is the opposite of its maker's, so it points backward in orbit-normal mode.
  if (block === "QZSS") return seasonalOrbitNormal(20, 2, Math.PI);
  if (/^QZSS-\dG/.test(block)) return ORBIT_NORMAL;
  if (/^QZSS-2[IA]/.test(block)) return QZSS_2;
  return beidouLaw(block, vehicle, day) ?? UNKNOWN_BLOCK;
}
