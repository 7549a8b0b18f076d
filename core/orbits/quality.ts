import type { SatelliteId } from "../base/signals.ts";
import { median } from "../base/statistics.ts";
import { type Day, dayStartS, SECONDS_PER_DAY } from "../base/time.ts";
import { dot, subtract, unit } from "../base/vector.ts";
import type { ClockFile, ClockSeries } from "../formats/rinex-clock.ts";
import type { Arc } from "./arc.ts";
import { nodeOfSecond } from "./model.ts";

/** What the network stage reports of a satellite. */
export interface Tracking {
  satellite: SatelliteId;
  links: number;
  rangeRmsM: number;
}

const MISFIT_FACTOR = 3;
/** One link in a hundred, if grossly wrong, gives this much. */
const MIN_MISFIT_M = 0.05;
/** A satellite that this many stations have above 20° should get a clock. */
const MIN_WATCHERS = 3;
const SINE_WELL_IN_VIEW = 0.342;
/** Where a system's satellites get fewer of their clocks than this, too few receivers track it to tell a loss. */
const RELIABLE_SHARE = 0.9;
/** A kink in a clock near midnight costs up to four, since the stations drop the short pass that it cuts off. */
const MIN_MISSED_EPOCHS = 5;
/** 30 cm: several times what a caesium clock bends by in a quarter of an hour. */
const MAX_CLOCK_BEND_S = 1e-9;
/** The stations follow a satellite for some minutes after its manoeuvre. */
const LOSS_MARGIN_S = 900;

const peersOf = <T>(all: T[], satellite: SatelliteId, name: (one: T) => string) =>
  all.filter((one) => name(one)[0] === satellite[0]);

export function isMisfit({ satellite, rangeRmsM }: Tracking, all: Tracking[]): boolean {
  const peers = peersOf(all, satellite, (one) => one.satellite).filter(({ links }) => links > 0);
  const usualM = median((peers.length >= 3 ? peers : all).map((one) => one.rangeRmsM));
  return rangeRmsM > Math.max(MIN_MISFIT_M, MISFIT_FACTOR * usualM);
}

/** The times that are one of three in a line. A satellite that has left its arc gets a clock that leaps by metres. */
function steadyTimesS({ timeS, clockS }: ClockSeries): Float64Array {
  const isStraight = (i: number) => {
    const share = (timeS[i] - timeS[i - 1]) / (timeS[i + 1] - timeS[i - 1]);
    return Math.abs(clockS[i - 1] + share * (clockS[i + 1] - clockS[i - 1]) - clockS[i]) < MAX_CLOCK_BEND_S;
  };
  return timeS.filter((_, i) => [i - 1, i, i + 1].some(isStraight));
}

/** The seconds of the day at which a satellite got a steady clock, and those at which it did not though well in view. */
function sightingsOf(arc: Arc, { satellites, receivers }: ClockFile, day: Day) {
  const secondsOf = (timeS: ArrayLike<number> = []) => Array.from(timeS, (time) => Math.round(time - dayStartS(day)));
  const clock = satellites.find(({ name }) => name === arc.satellite);
  const seen = secondsOf(clock && steadyTimesS(clock));
  const watchers = new Map<number, number>();
  for (const { timeS, positionM } of receivers) {
    for (const second of secondsOf(timeS)) {
      if (!positionM) break;
      const sight = unit(subtract(arc.positionM(Math.round(nodeOfSecond(second))), positionM));
      if (dot(sight, unit(positionM)) > SINE_WELL_IN_VIEW) watchers.set(second, (watchers.get(second) ?? 0) + 1);
    }
  }
  for (const second of seen) watchers.delete(second);
  const missed = [...watchers].flatMap(([second, count]) => (count >= MIN_WATCHERS ? [second] : []));
  return { satellite: arc.satellite, seen, missed };
}

/**
 * For each arc, the seconds of the day between which the observations vouch for it. After a manoeuvre that no navigation
 * record showed, the stations reject the satellite, and its arc fits what is left perfectly while it is kilometres off.
 */
export function vouchedSpansS(arcs: Arc[], clocks: ClockFile, day: Day): [number, number][] {
  const all = arcs.map((arc) => sightingsOf(arc, clocks, day));
  return all.map(({ satellite, seen, missed }) => {
    const peers = peersOf(all, satellite, (one) => one.satellite).filter((peer) => peer.seen.length > 0);
    const usualShare = median(peers.map((peer) => peer.seen.length / (peer.seen.length + peer.missed.length)));
    if (seen.length === 0 || usualShare < RELIABLE_SHARE) return [0, SECONDS_PER_DAY];
    const [firstS, lastS] = [seen[0], seen[seen.length - 1]];
    const isLost = (isOutside: (second: number) => boolean) => missed.filter(isOutside).length >= MIN_MISSED_EPOCHS;
    return [
      isLost((second) => second < firstS) ? firstS + LOSS_MARGIN_S : 0,
      isLost((second) => second > lastS) ? lastS - LOSS_MARGIN_S : SECONDS_PER_DAY,
    ];
  });
}
