import { RAD_PER_DEG } from "../../base/constants.ts";
import { type Day, dayFromCalendar } from "../../base/time.ts";
import { ORBIT_NORMAL, seasonalOrbitNormal } from "./orbit-normal.ts";
import { Turn, type YawLaw } from "./turn.ts";

/** BeiDou-2 vehicles that steer like BeiDou-3 in eclipse seasons, and the month since when. */
const STEERING_SINCE: Record<string, Day | undefined> = {
  C005: dayFromCalendar(2017, 3, 1),
  C015: dayFromCalendar(2016, 10, 1),
  C017: 0,
  C019: 0,
};

/** Satellites built by CAST (Wang et al. 2018, GPS Solutions 22). */
const cast = (periodS: number): YawLaw => ({
  maxBetaDeg: 3.1,
  yaw: (geometry) => new Turn(geometry).cosine(3, 6, periodS),
});

/** Satellites built by SECM steer as if β were never under 3° (Lin et al. 2018; Yang et al., arXiv:2112.13252). */
const SECM: YawLaw = {
  maxBetaDeg: 3,
  yaw: (geometry) => new Turn(geometry).towardRaisedSun(Math.tan(3 * RAD_PER_DEG)),
};

/** `block` is an ANTEX type such as `BEIDOU-2I` or `BEIDOU-3M-SECM`. */
export function beidouLaw(block: string, vehicle: string, day: Day): YawLaw | undefined {
  const [, generation, orbit] = /^BEIDOU-([23])S?([GIM])/.exec(block) ?? [];
  if (!orbit) return undefined;
  if (orbit === "G") return ORBIT_NORMAL;
  if (block.includes("SECM")) return SECM;
  const steers = generation === "3" || day >= (STEERING_SINCE[vehicle] ?? Number.POSITIVE_INFINITY);
  return steers ? cast(orbit === "I" ? 5740 : 3090) : seasonalOrbitNormal(4, 0.5, 0);
}
