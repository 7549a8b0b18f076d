import type { Warn } from "../../base/diagnostics.ts";
import { rounded } from "../../base/statistics.ts";
import { type Day, dayFolder, dayFromCalendar, dayStartS, formatDay, toCalendar } from "../../base/time.ts";
import { scale, type Vec3 } from "../../base/vector.ts";
import { type BiasFile, readBiasSinex, writeBiasSinex } from "../../formats/bias-sinex.ts";
import { gzipped, productName } from "../../formats/product-name.ts";
import type { NetworkSolution } from "../../network/solution.ts";
import type { StationSolution } from "../../station/solution.ts";
import { sortedGroups } from "../group.ts";
import { openResult, type Results, readJson } from "../results.ts";
import { writeCsv } from "../table.ts";
import { type BiasDay, biasesByOwner, determinedCodeBiases, readBiasDays, writeBiasDays } from "./biases.ts";
import { combineBiases } from "./combine-biases.ts";
import { equipmentNames } from "./equipment.ts";
import { describePositions, localSigmaMm, type PositionDay, readPositions } from "./positions.ts";

export const SERIES_INDEX = "series/index.json";
export const positionsKey = (station: string): string => `series/stations/${station}.csv`;
export const biasesKey = (owner: string): string => `series/biases/${owner}.csv`;

type Described = ReturnType<typeof describePositions>;

/** In the JSON file, a figure that the series is too short for is null. */
export interface SeriesIndex {
  schema: 1;
  stations: Described["summary"][];
  steps: Described["steps"];
  /** Satellites and four-letter station codes that have a bias series. */
  biases: { owner: string; first: string; last: string }[];
}

/** All solved static stations of a day, with these fields of their `solution.json`. */
export interface SeriesDay {
  day: Day;
  stations: Pick<StationSolution, "station" | "position" | "sigma" | "equipment">[];
}

export interface SeriesStore extends Results {
  put(key: string, bytes: Uint8Array): Promise<void>;
  remove(keys: readonly string[]): Promise<void>;
}

async function positionsOf(store: Results, { day, stations }: SeriesDay) {
  const network = await readJson<Partial<NetworkSolution>>(store, `${dayFolder(day)}network/solution.json`);
  const adjusted = new Map(network?.stations?.map((entry) => [entry.station, entry]));
  return stations.map(({ station, position, sigma, equipment }): [string, PositionDay] => {
    const better = adjusted.get(station);
    const { x, y, z } = better?.position ?? position;
    // Rounded as the file keeps them, so that a series does not depend on how it was put together.
    const positionM: Vec3 = [rounded(x, 5), rounded(y, 5), rounded(z, 5)];
    const sigmaMm = better
      ? localSigmaMm(positionM, better.covariance)
      : scale([sigma.east, sigma.north, sigma.up], 1e3);
    return [station, { day, positionM, sigmaMm, source: better ? "network" : "station", ...equipmentNames(equipment) }];
  });
}

/** Writes the month's mean biases, and gives the series' rows of the changed days. */
async function updateMonth(store: SeriesStore, changed: readonly Day[], warn: Warn): Promise<[string, BiasDay][]> {
  const { year, month } = toCalendar(dayStartS(changed[0]));
  const first = dayFromCalendar(year, month, 1);
  const days = Array.from({ length: dayFromCalendar(year, month + 1, 1) - first }, (_, i) => first + i);
  const sources = await Promise.all(
    days.map((day) => openResult(store, `${dayFolder(day)}network/${productName(day, "OSB.BIA")}`, warn)),
  );
  const files = sources
    .map((source) => source && readBiasSinex(source))
    .map((file) => file && { ...file, biases: determinedCodeBiases(file.biases) });
  const found = files.filter((file): file is BiasFile => file !== undefined);
  const key = `series/monthly/${productName(first, "OSB.BIA", "01L").replace("_01D_", "_01L_")}`;
  const combined = found.length > 1 ? combineBiases(found) : undefined;
  await (combined?.biases.length ? store.put(key, gzipped(writeBiasSinex(combined))) : store.remove([key]));
  return changed.flatMap((day) => [...biasesByOwner(files[day - first]?.biases ?? [], day)]);
}

/** Puts the fresh rows in place of those of the changed days, in every series that has or had one of them. */
async function* merged<T extends { day: Day }>(
  store: SeriesStore,
  format: { key(name: string): string; read(bytes: Uint8Array): T[] },
  known: readonly { name: string; first: string; last: string }[],
  fresh: readonly [string, T][],
  changed: ReadonlySet<Day>,
): AsyncGenerator<[string, T[]]> {
  const dates = [...changed].map(formatDay);
  const rows = new Map(sortedGroups(fresh, ([name]) => name));
  const spanning = known.filter(({ first, last }) => dates.some((date) => first <= date && date <= last));
  for (const name of new Set([...rows.keys(), ...spanning.map((entry) => entry.name)])) {
    const bytes = await store.get(format.key(name));
    const kept = bytes ? format.read(bytes).filter(({ day }) => !changed.has(day)) : [];
    const series = [...kept, ...(rows.get(name) ?? []).map(([, row]) => row)].sort((a, b) => a.day - b.day);
    if (series.length === 0) await store.remove([format.key(name)]);
    yield [name, series];
  }
}

/**
 * Takes new or redone days into `series/`. It reads only those days' network products, their months' daily biases and
 * the series that they touch. It may be repeated, and the days may come in any order and grouping.
 */
export async function updateSeries(store: SeriesStore, days: readonly SeriesDay[], warn: Warn): Promise<SeriesIndex> {
  const empty: SeriesIndex = { schema: 1, stations: [], steps: [], biases: [] };
  let { stations, steps, biases } = (await readJson<SeriesIndex>(store, SERIES_INDEX)) ?? empty;
  const changed = new Set(days.map(({ day }) => day));

  const positions: [string, PositionDay][] = [];
  for (const day of days) positions.push(...(await positionsOf(store, day)));
  const knownStations = stations.map((entry) => ({ ...entry, name: entry.station }));
  for await (const [name, series] of merged(
    store,
    { key: positionsKey, read: readPositions },
    knownStations,
    positions,
    changed,
  )) {
    const described = series.length > 0 ? describePositions(name, series) : undefined;
    if (described) await store.put(positionsKey(name), described.csv);
    stations = stations.filter(({ station }) => station !== name).concat(described?.summary ?? []);
    steps = steps.filter(({ station }) => station !== name).concat(described?.steps ?? []);
  }

  let rows: [string, BiasDay][] = [];
  for (const [, month] of sortedGroups(changed, (day) => formatDay(day).slice(0, 7)))
    rows = rows.concat(await updateMonth(store, month, warn));
  const knownOwners = biases.map((entry) => ({ ...entry, name: entry.owner }));
  for await (const [name, series] of merged(
    store,
    { key: biasesKey, read: readBiasDays },
    knownOwners,
    rows,
    changed,
  )) {
    biases = biases.filter(({ owner }) => owner !== name);
    if (series.length === 0) continue;
    await store.put(biasesKey(name), writeBiasDays(series));
    biases.push({ owner: name, first: formatDay(series[0].day), last: formatDay(series[series.length - 1].day) });
  }

  const inOrder = <T>(items: T[], keyOf: (item: T) => string) => sortedGroups(items, keyOf).flatMap(([, own]) => own);
  const index: SeriesIndex = {
    schema: 1,
    stations: inOrder(stations, ({ station }) => station),
    steps: inOrder(steps, ({ station }) => station),
    biases: inOrder(biases, ({ owner }) => owner),
  };
  await store.put("series/stations.csv", writeCsv(index.stations));
  await (index.steps.length > 0
    ? store.put("series/steps.csv", writeCsv(index.steps))
    : store.remove(["series/steps.csv"]));
  await store.put(SERIES_INDEX, Buffer.from(`${JSON.stringify(index)}\n`));
  return index;
}
