import { M_PER_NS } from "../../base/constants.ts";
import { ZerodiffError } from "../../base/diagnostics.ts";
import { mean, median } from "../../base/statistics.ts";
import type { Day } from "../../base/time.ts";
import { sortedGroups } from "../group.ts";
import { type DaySpan, inSpan, type Results, readJson } from "../results.ts";
import { readBiasDays } from "../series/biases.ts";
import { changesBetween, type EquipmentNames, equipmentNames } from "../series/equipment.ts";
import { biasesKey, positionsKey, SERIES_INDEX, type SeriesIndex } from "../series/index.ts";
import { readPositions } from "../series/positions.ts";
import type { CalibrationDay } from "./calibration.ts";

type Change = { day: Day; what: string };
type Series = { signals: string; days: Day[]; valuesM: number[] };

/** A satellite's or a receiver's daily differential biases, and what was changed when. */
export interface BiasHistory {
  owner: string;
  series: Series[];
  changes: Change[];
}

/** Stations have four letters or more. */
export const isSatellite = (owner: string): boolean => owner.length === 3;

const equipmentChanges = (days: readonly (EquipmentNames & { day: Day })[], prefix = ""): Change[] =>
  days
    .slice(1)
    .flatMap((today, i) => changesBetween(days[i], today).map((what) => ({ day: today.day, what: prefix + what })));

const inColumns = (values: readonly { day: Day; signals: string; valueM: number }[]): Series[] =>
  sortedGroups(values, ({ signals }) => signals).map(([signals, own]) => ({
    signals,
    days: own.map(({ day }) => day),
    valuesM: own.map(({ valueM }) => valueM),
  }));

async function readHistory(results: Results, index: SeriesIndex, owner: string, span: DaySpan): Promise<BiasHistory> {
  const within = <T extends { day: Day }>(rows: T[]) => rows.filter(({ day }) => inSpan(day, span));
  const days = within(readBiasDays((await results.get(biasesKey(owner))) ?? new Uint8Array()));
  const station = index.stations.find((entry) => entry.station.slice(0, 4) === owner)?.station;
  const positions = station && (await results.get(positionsKey(station)));
  const vehicles = days
    .slice(1)
    .flatMap(({ day, vehicle }, i) =>
      vehicle === days[i].vehicle ? [] : { day, what: `vehicle ${days[i].vehicle} -> ${vehicle}` },
    );
  const values = days.flatMap(({ day, valuesNs }) =>
    Object.entries(valuesNs).map(([signals, valueNs]) => ({ day, signals, valueM: valueNs * M_PER_NS })),
  );
  return {
    owner,
    series: inColumns(values),
    changes: positions ? equipmentChanges(within(readPositions(positions))) : vehicles,
  };
}

/** By signals and day, how far most satellites lie from what is usual for their vehicle. */
function datumShiftsM(satellites: readonly BiasHistory[]): Map<string, number> {
  const departures = new Map<string, number[]>();
  for (const { series, changes } of satellites) {
    for (const { signals, days, valuesM } of series) {
      for (const [, rows] of sortedGroups(days.keys(), (i) =>
        String(changes.findLastIndex(({ day }) => day <= days[i])),
      )) {
        const usualM = median(rows.map((i) => valuesM[i]));
        for (const i of rows) {
          const others = departures.get(signals + days[i]) ?? [];
          others.push(valuesM[i] - usualM);
          departures.set(signals + days[i], others);
        }
      }
    }
  }
  return new Map(Array.from(departures, ([key, valuesM]) => [key, median(valuesM)]));
}

/**
 * From the network solutions. Their datum is a zero mean over the day's satellites, which moves whenever one comes,
 * goes or steps; so each day is shifted to where most satellites keep their usual values.
 */
export async function networkHistories(
  results: Results,
  choice: DaySpan & { stations?: readonly string[] } = {},
): Promise<BiasHistory[]> {
  const index = await readJson<SeriesIndex>(results, SERIES_INDEX);
  if (!index?.biases.length) {
    throw new ZerodiffError("results-missing", "there is no bias series, which `zerodiff run` writes", {
      file: results.location,
    });
  }
  const isChosen = (owner: string) => choice.stations?.some((name) => name.slice(0, 4) === owner) ?? true;
  const histories: BiasHistory[] = [];
  for (const { owner } of index.biases) {
    if (isSatellite(owner) || isChosen(owner)) histories.push(await readHistory(results, index, owner, choice));
  }
  const shiftsM = datumShiftsM(histories.filter(({ owner }) => isSatellite(owner)));
  for (const { owner, series } of histories) {
    const sign = isSatellite(owner) ? -1 : 1;
    for (const { signals, days, valuesM } of series) {
      for (const [i, day] of days.entries()) valuesM[i] += sign * (shiftsM.get(signals + day) ?? 0);
    }
  }
  return histories.filter(({ owner }) => isChosen(owner));
}

/** From TEC differences against a neighbour, whose changes count too (thesis figure 6.8). */
export function relativeHistories(daily: readonly CalibrationDay[]): BiasHistory[] {
  return sortedGroups(daily, ({ solution }) => solution.station).map(([owner, days]) => {
    const values = days.flatMap(({ day, delays }) =>
      sortedGroups(delays, (delay) => `${delay.owner[0]} ${delay.first}-${delay.code}`).map(([signals, own]) => ({
        day,
        signals,
        valueM: -mean(own.map(({ valueM }) => valueM)),
      })),
    );
    const changesOf = (end: "solution" | "reference", prefix?: string) =>
      equipmentChanges(
        days.map((one) => ({ day: one.day, ...equipmentNames(one[end].equipment) })),
        prefix,
      );
    return {
      owner,
      series: inColumns(values),
      changes: [...changesOf("solution"), ...changesOf("reference", `${days[0].reference.station} `)],
    };
  });
}
