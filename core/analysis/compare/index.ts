import { type Day, dayOf, dayStartS, formatDay, SECONDS_PER_DAY } from "../../base/time.ts";
import type { ClockSeries } from "../../formats/rinex-clock.ts";
import { dayOfSp3 } from "../../orbits/pieces.ts";
import type { Row } from "../table.ts";
import { compareBiases } from "./biases.ts";
import { type Clocks, compareClocks } from "./clocks.ts";
import { compareCoordinates } from "./coordinates.ts";
import { compareOrbits } from "./orbits.ts";
import type { Comparable, Kind } from "./products.ts";
import { compareZenithDelays } from "./zenith-delays.ts";

/** Tables by name; each comparison has `summary` and `details`. */
export type Tables = Record<string, Row[]>;

function clocksOn(day: Day, { satellites, receivers }: Clocks): Clocks {
  const cut = (series: ClockSeries): ClockSeries => ({
    ...series,
    clockS: series.clockS.map((value, i) => (dayOf(series.timeS[i]) === day ? value : Number.NaN)),
  });
  return { satellites: satellites.map(cut), receivers: receivers.map(cut) };
}

function compareKind(kind: Kind, ours: Comparable, reference: Comparable, day: Day): Tables | undefined {
  if (kind === "coordinates" && ours.coordinates && reference.coordinates) {
    return compareCoordinates(ours.coordinates, reference.coordinates, day);
  }
  if (kind === "clocks" && ours.clocks && reference.clocks) {
    // Another day's file may close with this day's first epoch, on a datum of its own.
    const own = (series: ClockSeries) =>
      series.timeS[0] < dayStartS(day + 1) && series.timeS[series.timeS.length - 1] > dayStartS(day);
    const { satellites, receivers } = reference.clocks;
    return compareClocks(clocksOn(day, ours.clocks), {
      satellites: satellites.filter(own),
      receivers: receivers.filter(own),
    });
  }
  if (kind === "biases" && ours.biases && reference.biases) {
    return compareBiases(ours.biases, reference.biases, dayStartS(day) + SECONDS_PER_DAY / 2);
  }
  if (kind === "troposphere" && ours.troposphere && reference.troposphere) {
    const today = reference.troposphere.map(({ station, timeS, zenithM }) => {
      const isToday = (_: number, i: number) => dayOf(timeS[i]) === day;
      return { station, timeS: timeS.filter(isToday), zenithM: zenithM.filter(isToday) };
    });
    return compareZenithDelays(ours.troposphere, today);
  }
  const [own, theirs] = [ours, reference].map(({ orbits }) => orbits?.find((sp3) => dayOfSp3(sp3) === day));
  return kind === "orbits" && own && theirs ? compareOrbits(own, theirs, day) : undefined;
}

/** Adds one day's comparisons to `found`, each row with its date. A kind with nothing in common adds nothing. */
export function compareDay(
  found: Partial<Record<Kind, Tables>>,
  ours: Comparable,
  reference: Comparable,
  day: Day,
): void {
  for (const kind of Object.keys(reference) as Kind[]) {
    const tables = compareKind(kind, ours, reference, day);
    if (!tables?.summary.length) continue;
    const all = found[kind] ?? {};
    for (const [name, rows] of Object.entries(tables)) {
      all[name] ??= [];
      for (const row of rows) all[name].push({ date: formatDay(day), ...row });
    }
    found[kind] = all;
  }
}
