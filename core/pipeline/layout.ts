import { type Day, dayFolder, yearAndDay } from "../base/time.ts";

export { dayFolder };

// Where everything lies under the results' location. docs/results.md describes the public part.

export const SOLUTION = "solution.json";
export const CONTRIBUTION = "contribution.bin";
export const SUMMARY = "summary.json";
export const SATELLITE_ANTENNAS = "satellite-antennas.atx";
export const REPORT = "index.html";

export const stationFolder = (day: Day, station: string): string => `${dayFolder(day)}stations/${station}/`;
export const networkFolder = (day: Day): string => `${dayFolder(day)}network/`;

export const STRATEGY_KEY = ".zerodiff/strategy.json";
export const SUMMARY_STATE_KEY = ".zerodiff/summary.json";
/** One key a day in one folder, so that ten years are listed in four requests. */
export const DAY_RECORDS = ".zerodiff/days/";
export const dayRecordKey = (day: Day): string => `${DAY_RECORDS}${yearAndDay(day, "-")}.json`;

/** The working data of runs. Whatever a run leaves here may be deleted once it has ended. */
export const RUNS = ".zerodiff/runs/";

export function runKeys(run: string) {
  const folder = `${RUNS}${run}/`;
  return {
    folder,
    record: `${folder}run.json`,
    outcome: `${folder}outcome.json`,
    index: `${folder}index/`,
    dayOutcomes: `${folder}outcomes/`,
    dayOutcome: (day: Day) => `${folder}outcomes/${day}.json`,
    days: `${folder}days/`,
  };
}

export function workKeys(run: string, day: Day) {
  const folder = `${runKeys(run).days}${day}/`;
  return {
    folder,
    work: `${folder}work.json`,
    products: `${folder}products.bin`,
    gathered: `${folder}gathered.json`,
    receipt: (station: string) => `${folder}stations/${station}.json`,
    round: (round: number) => `${folder}rounds/${round}.json`,
    task: (task: string) => `${folder}tasks/${encodeURIComponent(task)}.json`,
    scratch: (name: string) => `${folder}scratch/${encodeURIComponent(name)}.bin`,
  };
}
