import { estimatesClocks, estimatesOrbits } from "../../core/network/settings.ts";
import type { Settings } from "../../core/pipeline/strategy.ts";
import type { Work } from "../../core/pipeline/tasks.ts";
import type { Deployment } from "../../lambdas/deployment.ts";

/** List prices in us-east-1, December 2026. Lambda's is for arm64. */
const USD = { gbSecond: 0.0000133334, call: 0.2e-6, transition: 0.025e-3, putOrList: 0.005e-3, get: 0.0004e-3 };
const USD_PER_GB_MONTH = 0.023;

/** The results of a 30 s day of three systems, with all `--outputs` and with none. */
const RESULT_GB = { all: 0.0056, none: 0.0028 };

/** What one station-day, one day with work, and one day that is current each take. */
export const USAGE = {
  stationDay: { calls: 1, transitions: 1, putsOrLists: 10, gets: 8 },
  day: { calls: 4, transitions: 12, putsOrLists: 24, gets: 25 },
  currentDay: { calls: 2, transitions: 8, putsOrLists: 5, gets: 8 },
};

/** A 30 s day of three systems in a warm process of Node 24, on the machine of docs/performance.md. */
const MEASURED_STATION_DAY_S = 0.7;

/** Assumed for Lambda. A station-day is given twice its time, for slower cores and for waiting on S3. */
const SECONDS = { stationDay: 2 * MEASURED_STATION_DAY_S, planDay: 4, currentDay: 0.5, attached: 0.8, combined: 0.08 };

export interface Cost {
  items: { item: string; amount: number; unit: string; usd: number }[];
  usd: number;
  seconds: number;
  /** Of the new results. It is not part of `usd`. */
  storage: { gb: number; usdPerMonth: number };
}

/** The joint adjustment of 110 stations: about twice the times of docs/performance.md. */
const JOINT_SECONDS = {
  biases: { float: 50, fixed: 220 },
  clocks: { float: 200, fixed: 400 },
  orbits: { float: 320, fixed: 640 },
};

/** Stations outside the core are attached by tasks that run side by side, so less time passes than is billed. */
function networkSeconds({ network }: Settings, stations: number) {
  const core = Math.min(stations, network.coreStations);
  const kind = estimatesOrbits(network) ? "orbits" : estimatesClocks(network) ? "clocks" : "biases";
  const inTurnS = 2 + JOINT_SECONDS[kind][network.ambiguities] * (core / 110) ** 2 + SECONDS.combined * stations;
  const attachingS = SECONDS.attached * (stations - core);
  return { billedS: inTurnS + attachingS, elapsedS: inTurnS + Math.min(attachingS, SECONDS.attached * 25) };
}

export function estimateCost(work: Work, settings: Settings, deployment: Deployment): Cost {
  const { stationDaysToDo, daysToDo, days } = work;
  const { memoryMb, dayConcurrency, stationConcurrency } = deployment;
  const currentDays = days - daysToDo;
  const total = (kind: keyof typeof USAGE.day) =>
    stationDaysToDo * USAGE.stationDay[kind] + daysToDo * USAGE.day[kind] + currentDays * USAGE.currentDay[kind];
  const network = networkSeconds(settings, work.stationDays / Math.max(days, 1));
  const mbSeconds =
    stationDaysToDo * SECONDS.stationDay * memoryMb.station +
    daysToDo * (SECONDS.planDay * memoryMb.plan + network.billedS * memoryMb.network) +
    currentDays * SECONDS.currentDay * memoryMb.network;
  const line = (item: string, amount: number, unit: string, price: number) => ({
    item,
    amount,
    unit,
    usd: amount * price,
  });
  const items = [
    line("Lambda time", mbSeconds / 1024, "GB-s", USD.gbSecond),
    line("Lambda calls", total("calls"), "calls", USD.call),
    line("Step Functions", total("transitions"), "transitions", USD.transition),
    line("S3 PUT and LIST", total("putsOrLists") + Math.ceil(work.filesListed / 1000), "requests", USD.putOrList),
    line("S3 GET", total("gets"), "requests", USD.get),
  ];
  const waves = Math.ceil(stationDaysToDo / Math.max(daysToDo, 1) / stationConcurrency);
  const dayS = SECONDS.planDay + waves * SECONDS.stationDay + network.elapsedS;
  const seconds =
    Math.ceil(daysToDo / dayConcurrency) * dayS + Math.ceil(currentDays / dayConcurrency) * SECONDS.currentDay;
  const gb = stationDaysToDo * RESULT_GB[settings.station.outputs.length > 0 ? "all" : "none"];
  const storage = { gb, usdPerMonth: gb * USD_PER_GB_MONTH };
  return { items, usd: items.reduce((sum, { usd }) => sum + usd, 0), seconds, storage };
}
