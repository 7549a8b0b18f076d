import { updateSeries } from "../analysis/series/index.ts";
import { mapLimited } from "../base/collections.ts";
import { ZerodiffError } from "../base/diagnostics.ts";
import { parseDay } from "../base/time.ts";
import { updateReport } from "../report/index.ts";
import { SUMMARY } from "./layout.ts";
import { readRecord } from "./records.ts";
import type { DaySummary, Summary } from "./results.ts";
import type { Store } from "./store.ts";
import type { Presenter } from "./summary.ts";

/** Bounds the memory that the days' summaries take. */
const STATION_DAYS_AT_ONCE = 100_000;

/** Updates the time series and the report. */
export const present: Presenter = async (out, changed, summary) => {
  const days = changed.map(({ date, stations }) => ({
    day: parseDay(date) ?? 0,
    stations: stations.flatMap((row) => (row.status === "solved" && !row.kinematic ? [row] : [])),
  }));
  // The only files that it parses are this run's own products, which give no warnings.
  await updateReport(out, changed, summary, await updateSeries(out, days, () => {}));
};

async function readSummary<T>(out: Store, key: string): Promise<T> {
  const summary = await readRecord<T>(out, key);
  if (summary) return summary;
  const file = `${out.location}/${key}`;
  if (await out.get(key)) throw new ZerodiffError("results-damaged", "it is not a summary of results", { file });
  throw new ZerodiffError("results-missing", "there is no such file; `run` and `ppp` write it", { file });
}

/** Presents every day again, from the published results alone. A day whose folder is gone goes to `skip`. */
export async function presentAll(out: Store, skip: (error: ZerodiffError) => void): Promise<Summary> {
  const summary = await readSummary<Summary>(out, SUMMARY);
  const daysAtOnce = Math.ceil(STATION_DAYS_AT_ONCE / Math.max(1, summary.stations.length));
  for (let from = 0; from < summary.days.length; from += daysAtOnce) {
    const days = await mapLimited(summary.days.slice(from, from + daysAtOnce), ({ folder }) =>
      readSummary<DaySummary>(out, `${folder}/${SUMMARY}`).catch((error) => {
        if (!(error instanceof ZerodiffError) || error.code !== "results-missing") throw error;
        skip(error);
        return [];
      }),
    );
    await present(out, days.flat(), summary);
  }
  return summary;
}
