import { dayFolder, parseDay } from "../base/time.ts";
import type { Page } from "./pages.ts";

// Keys under the results' location. The viewer makes its links from the same functions.

export const OVERVIEW_KEY = "index.html";
export const VIEWER_KEY = "report/viewer.js";
export const DAY_PAGES = "report/days/";
export const STATION_PAGES = "report/stations/";
export const STATION_DAY_FILE = "plots.html";

export const dayPageKey = (date: string): string => `${DAY_PAGES}${date}.html`;
export const stationPageKey = (station: string): string => `${STATION_PAGES}${station}.html`;

export const folderOfDate = (date: string): string => dayFolder(parseDay(date) ?? 0);

export const stationDayKey = (date: string, station: string, file = STATION_DAY_FILE): string =>
  `${folderOfDate(date)}stations/${station}/${file}`;

const DEPTH: Record<Page["kind"], number> = { overview: 0, day: 2, station: 2, "station-day": 4 };

/** A relative link, so that the results may be moved, or served under any prefix. */
export const linkFrom = (kind: Page["kind"], key: string): string =>
  "../".repeat(DEPTH[kind]) + key.split("/").map(encodeURIComponent).join("/");
