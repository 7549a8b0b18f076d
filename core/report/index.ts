import { readJson } from "../analysis/results.ts";
import type { SeriesIndex, SeriesStore } from "../analysis/series/index.ts";
import { mapLimited } from "../base/collections.ts";
import { dayPage, figuresOf } from "./day.ts";
import { readPage, writePage } from "./html.ts";
import type { DaySummary, Summary } from "./input.ts";
import { overviewPage } from "./overview.ts";
import type { DayFigures, OverviewPage, Place, StationPage } from "./pages.ts";
import {
  DAY_PAGES,
  dayPageKey,
  folderOfDate,
  OVERVIEW_KEY,
  STATION_PAGES,
  stationPageKey,
  VIEWER_KEY,
} from "./paths.ts";
import { addToHistory, type History, mergeHistories, stationPage } from "./station.ts";
import { VIEWER } from "./viewer.generated.ts";

/** Enough requests in flight to hide the latency of S3, with few large solutions in memory at once. */
/** One update. The pages are also its memory: what it does not read from the days, it takes from their last versions. */
class Update {
  readonly figures = new Map<string, DayFigures | undefined>();
  readonly places = new Map<string, Place | undefined>();
  private readonly histories = new Map<string, History>();
  private readonly read = new Set<string>();

  constructor(
    private readonly store: SeriesStore,
    private readonly dates: readonly string[],
    private readonly changed: ReadonlyMap<string, DaySummary>,
    private readonly series: SeriesIndex,
  ) {}

  async put(key: string, bytes: Uint8Array, stored?: Uint8Array): Promise<void> {
    const present = stored ?? (await this.store.get(key));
    if (!present || Buffer.compare(present, bytes) !== 0) await this.store.put(key, bytes);
  }

  async writeDays(isDue: (date: string, index: number) => boolean): Promise<void> {
    const { store, dates } = this;
    const due = [...dates.entries()].filter(([index, date]) => !this.read.has(date) && isDue(date, index));
    await mapLimited(due, async ([index, date]) => {
      const day = this.changed.get(date) ?? (await readJson<DaySummary>(store, `${folderOfDate(date)}summary.json`));
      // Its folder was deleted by hand. What the report knows of the day stays, as it does in summary.json.
      if (!day) return;
      const page = await dayPage(store, day, { previous: dates[index - 1], next: dates[index + 1] });
      await this.put(dayPageKey(date), writePage(page));
      this.read.add(date);
      this.figures.set(date, figuresOf(page));
      for (const row of day.stations) {
        const history = this.histories.get(row.station) ?? { outcomes: {} };
        addToHistory(history, date, row);
        this.histories.set(row.station, history);
      }
    });
  }

  /** Gives the stations whose history lacks something that only the other days can tell, as when a page was lost. */
  async writeStations(stations: Summary["stations"]): Promise<Summary["stations"]> {
    const incomplete: Summary["stations"] = [];
    const standing = new Set(this.dates.filter((date) => !this.read.has(date)));
    await mapLimited(stations, async (entry) => {
      const { station, solved, rejected } = entry;
      const stored = await this.store.get(stationPageKey(station));
      const earlier = readPage<StationPage>("station", stored);
      const history = mergeHistories(earlier, this.histories.get(station), (date) => standing.has(date));
      const days = Object.keys(history.outcomes).length;
      this.places.set(station, history.place);
      if (days !== solved + rejected || (solved > 0 && !history.place)) incomplete.push(entry);
      if (earlier && !this.histories.has(station) && days === Object.keys(earlier.outcomes).length) return;
      await this.put(
        stationPageKey(station),
        writePage(await stationPage(this.store, station, history, this.series)),
        stored,
      );
    });
    return incomplete;
  }
}

/** Removes the pages in `folder` that are not `wanted`, and gives the others. */
async function prune(store: SeriesStore, folder: string, wanted: string[]): Promise<Set<string>> {
  const present = new Set<string>();
  for await (const { key } of store.list(folder)) if (key.endsWith(".html")) present.add(key);
  const kept = new Set(wanted.filter((key) => present.delete(key)));
  if (present.size > 0) await store.remove([...present]);
  return kept;
}

/**
 * Takes new or redone days into the report, after the time series. It writes only the pages that change, and mends
 * those that are missing. It may be repeated, and the days may come in any order and grouping.
 */
export async function updateReport(
  store: SeriesStore,
  changedDays: readonly DaySummary[],
  summary: Summary,
  series: SeriesIndex,
): Promise<void> {
  const dates = summary.days.map(({ date }) => date);
  const changed = new Map(changedDays.map((day) => [day.date, day]));
  const update = new Update(store, dates, changed, series);
  const stored = await store.get(OVERVIEW_KEY);
  for (const { date, figures } of readPage<OverviewPage>("overview", stored)?.days ?? [])
    update.figures.set(date, figures);

  const dayPages = await prune(store, DAY_PAGES, dates.map(dayPageKey));
  await prune(
    store,
    STATION_PAGES,
    summary.stations.map(({ station }) => stationPageKey(station)),
  );
  // A day's page links to its neighbours, and shows how its orbits meet those of the day before.
  const isNearChange = (index: number) => [-1, 0, 1].some((step) => changed.has(dates[index + step]));
  await update.writeDays(
    (date, index) => isNearChange(index) || !dayPages.has(dayPageKey(date)) || !update.figures.get(date),
  );
  const incomplete = await update.writeStations(summary.stations);
  if (incomplete.length > 0) {
    await update.writeDays(() => true);
    await update.writeStations(incomplete);
  }

  await update.put(VIEWER_KEY, Buffer.from(VIEWER));
  await update.put(
    OVERVIEW_KEY,
    writePage(overviewPage(summary, series, update.figures, update.places), VIEWER),
    stored,
  );
}
