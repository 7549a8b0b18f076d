import type { SatelliteId } from "../base/signals.ts";
import { median } from "../base/statistics.ts";
import { type Day, dayStartS, SECONDS_PER_DAY } from "../base/time.ts";
import type { ClockFile } from "../formats/rinex-clock.ts";

/** What the network stage reports of a satellite. */
export interface Tracking {
  satellite: SatelliteId;
  links: number;
  rangeRmsM: number;
}

const MISFIT_FACTOR = 3;
const MIN_MISFIT_M = 0.03;
/** A network that has its satellites in view this much of the day does not lose one for hours without cause. */
const GLOBAL_COVERAGE = 0.9;
const MAX_UNSEEN_S = 2 * 3600;

const peersOf = <T>(all: T[], satellite: SatelliteId, name: (one: T) => string) =>
  all.filter((one) => name(one)[0] === satellite[0]);

export function isMisfit({ satellite, rangeRmsM }: Tracking, all: Tracking[]): boolean {
  const peers = peersOf(all, satellite, (one) => one.satellite).filter(({ links }) => links > 0);
  const usualM = median((peers.length >= 3 ? peers : all).map((one) => one.rangeRmsM));
  return rangeRmsM > Math.max(MIN_MISFIT_M, MISFIT_FACTOR * usualM);
}

/**
 * The seconds of the day between which the observations vouch for an arc. After a manoeuvre that no navigation record
 * showed, the stations reject the satellite, and its arc fits what is left perfectly while it is kilometres off.
 */
export function vouchedSpanS(satellite: SatelliteId, clocks: ClockFile, day: Day): [number, number] {
  const peers = peersOf(clocks.satellites, satellite, ({ name }) => name);
  const timeS = peers.find(({ name }) => name === satellite)?.timeS;
  const epochs = new Set(peers.flatMap((peer) => [...peer.timeS])).size;
  if (!timeS || median(peers.map((peer) => peer.timeS.length)) < GLOBAL_COVERAGE * epochs) return [0, SECONDS_PER_DAY];
  const [firstS, lastS] = [timeS[0] - dayStartS(day), timeS[timeS.length - 1] - dayStartS(day)];
  return [firstS > MAX_UNSEEN_S ? firstS : 0, lastS < SECONDS_PER_DAY - MAX_UNSEEN_S ? lastS : SECONDS_PER_DAY];
}
