import type { Results } from "../analysis/results.ts";
import { biasesKey, positionsKey, type SeriesIndex } from "../analysis/series/index.ts";
import { numberOf, readCsv } from "../analysis/table.ts";
import { rounded } from "../base/statistics.ts";
import { glossaryOf, placeOf, type StationRow } from "./input.ts";
import type { Column, Series, StationPage } from "./pages.ts";

const POSITION_COLUMN = /^((sigma_|model_)?(east|north|up)_mm|outlier)$/;
const BIAS_COLUMN = /^[A-Z] /;

/** The part of a station's page that comes from the days' summaries, and is carried from one version to the next. */
export type History = Pick<StationPage, "outcomes" | "place">;

const latestPlace = (a: History["place"], b: History["place"]) => (!a || (b && b.date >= a.date) ? b : a);

export function addToHistory(history: History, date: string, row: StationRow): void {
  if (row.status === "rejected") {
    history.outcomes[date] = row.reason.code;
    return;
  }
  history.outcomes[date] = [row.epochs, row.ambiguities.candidates, row.ambiguities.fixed];
  history.place = latestPlace(history.place, { date, ...placeOf(row.position) });
}

/** `fresh`, and what `earlier` says of the days that still stand. */
export function mergeHistories(
  earlier: History | undefined,
  fresh: History | undefined,
  stands: (date: string) => boolean,
): History {
  const kept = Object.entries(earlier?.outcomes ?? {}).filter(([date]) => stands(date));
  const all = [...kept, ...Object.entries(fresh?.outcomes ?? {})].sort(([a], [b]) => (a < b ? -1 : 1));
  const place = latestPlace(earlier?.place && stands(earlier.place.date) ? earlier.place : undefined, fresh?.place);
  return { outcomes: Object.fromEntries(all), place };
}

/** The series' index holds NaN when it is fresh, and null when it was read back. */
const columnOf = (values: Column, decimals: number): Column =>
  values.map((value) => (value !== null && Number.isFinite(value) ? rounded(value, decimals) : null));

function seriesOf(rows: Record<string, string>[], heading: RegExp): Series | undefined {
  if (rows.length === 0) return undefined;
  const names = Object.keys(rows[0]).filter((name) => heading.test(name));
  const columns = names.map((name) => [name, rows.map((row) => numberOf(row[name]))]);
  return { dates: rows.map(({ date }) => date), columns: Object.fromEntries(columns) };
}

export function motionOf(figures: SeriesIndex["stations"][number] | undefined) {
  if (!figures) return {};
  const { repeatabilityEastMm, repeatabilityNorthMm, repeatabilityUpMm } = figures;
  const { velocityEastMmPerYear, velocityNorthMmPerYear, velocityUpMmPerYear } = figures;
  return {
    repeatabilityMm: columnOf([repeatabilityEastMm, repeatabilityNorthMm, repeatabilityUpMm], 1),
    velocityMmPerYear: columnOf([velocityEastMmPerYear, velocityNorthMmPerYear, velocityUpMmPerYear], 1),
  };
}

export async function stationPage(
  results: Results,
  station: string,
  history: History,
  series: SeriesIndex,
): Promise<StationPage> {
  const [positions, biases] = await Promise.all(
    [positionsKey(station), biasesKey(station.slice(0, 4))].map(async (key) =>
      readCsv((await results.get(key)) ?? new Uint8Array()),
    ),
  );
  const isChange = (row: Record<string, string>, index: number) =>
    ["receiver", "firmware", "antenna"].some((name) => row[name] !== positions[index - 1]?.[name]);
  const figures = series.stations.find((entry) => entry.station === station);
  return {
    kind: "station",
    station,
    ...history,
    positions: seriesOf(positions, POSITION_COLUMN),
    positionM: figures && [figures.x, figures.y, figures.z].map((valueM) => rounded(valueM, 4)),
    ...motionOf(figures),
    steps: series.steps
      .filter((step) => step.station === station)
      .map(({ date, change, ...step }) => ({
        date,
        change,
        stepMm: columnOf([step.stepEastMm, step.stepNorthMm, step.stepUpMm], 1),
      })),
    equipment: positions
      .filter(isChange)
      .map(({ date, receiver, firmware, antenna }) => ({ date, receiver, firmware, antenna })),
    biasesNs: seriesOf(biases, BIAS_COLUMN),
    glossary: glossaryOf(Object.values(history.outcomes).filter((outcome) => typeof outcome === "string")),
  };
}
