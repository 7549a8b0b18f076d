import { estimateJob } from "../../core/pipeline/estimate.ts";
import type { Job } from "../../core/pipeline/run-record.ts";
import { createContext } from "./context.ts";
import { plural } from "./progress.ts";

export async function printDryRun(job: Job): Promise<void> {
  const work = await estimateJob(createContext(), job);
  const current = work.stationDays - work.stationDaysToDo - work.stationDaysWithoutProducts;
  const megabytes = (work.bytesToDo / 1e6).toFixed(1);
  console.log(
    [
      `Found:            ${plural(work.stationDays, "station-day")} on ${plural(work.days, "day")}, among ${plural(work.filesListed, "file")}`,
      `Current:          ${current}`,
      `Without products: ${work.stationDaysWithoutProducts}`,
      `To do, at most:   ${plural(work.stationDaysToDo, "station-day")} on ${plural(work.daysToDo, "day")}, from ${megabytes} MB of observations`,
    ].join("\n"),
  );
}
