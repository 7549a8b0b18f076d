import { updateSeries } from "../analysis/series/index.ts";
import { parseDay } from "../base/time.ts";
import type { Presenter } from "./summary.ts";

/** Updates the time series and the report. */
export const present: Presenter = async (out, changed) => {
  const days = changed.map(({ date, stations }) => ({
    day: parseDay(date) ?? 0,
    stations: stations.flatMap((row) => (row.status === "solved" && !row.kinematic ? [row] : [])),
  }));
  // The only files that it parses are this run's own products, which give no warnings.
  await updateSeries(out, days, () => {});
};
