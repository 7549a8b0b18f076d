import { mapLimited, ranked } from "../base/collections.ts";
import { type Day, parseDay } from "../base/time.ts";
import { type DayRecord, tallyOf } from "./day-record.ts";
import { DAY_RECORDS, dayFolder, REPORT, SUMMARY, SUMMARY_STATE_KEY } from "./layout.ts";
import { listAll, readRecord, writeRecord } from "./records.ts";
import type { DayRow, DaySummary, OrbitSummary, Summary } from "./results.ts";
import { SOFTWARE } from "./software.ts";
import type { Store } from "./store.ts";

/** A step takes in about this many station-days, which keeps it within a Lambda's time and memory. */
const STATION_DAYS_PER_STEP = 60_000;
const DAYS_PER_BATCH = 16;

/** By key of a day's record: which version of it the summary has taken in, and what it took. */
type State = Record<string, { version: string; row: DayRow; solved: string; hasOrbits: boolean; presented: boolean }>;

/** Brings whatever is made from the results up to date with the days that have changed. */
export type Presenter = (out: Store, changed: DaySummary[], summary: Summary) => Promise<void>;

const dayOfRow = ({ date }: { date: string }): Day => parseDay(date) ?? 0;

function rowOf({ date, stations, products, network }: DaySummary): DayRow {
  const rejections = stations.flatMap((row) =>
    row.status === "rejected" ? [{ station: row.station, code: row.reason.code }] : [],
  );
  return {
    date,
    folder: dayFolder(dayOfRow({ date })).slice(0, -1),
    solved: stations.length - rejections.length,
    rejected: rejections.length,
    rejections,
    series: products?.series,
    latency: products?.latency,
    network: network && {
      status: network.status,
      ...(network.status === "solved" ? network.ambiguities : { code: network.reason.code }),
    },
  };
}

function summaryOf(state: State): Summary {
  const days = ranked(Object.values(state), ({ row }) => [row.date]);
  const stations = new Map<string, Summary["stations"][number]>();
  function count(station: string, status: "solved" | "rejected", date: string): void {
    const entry = stations.get(station) ?? { station, solved: 0, rejected: 0, first: date, last: date };
    entry[status]++;
    entry.last = date;
    stations.set(station, entry);
  }
  for (const { row, solved } of days) {
    for (const station of solved ? solved.split(" ") : []) count(station, "solved", row.date);
    for (const { station } of row.rejections) count(station, "rejected", row.date);
  }
  const { rejected, reasons } = tallyOf(days.flatMap(({ row }) => row.rejections.map((reason) => ({ reason }))));
  return {
    software: SOFTWARE,
    solved: days.reduce((sum, { row }) => sum + row.solved, 0),
    rejected,
    reasons,
    days: days.map(({ row }) => row),
    stations: ranked(stations.values(), ({ station }) => [station]),
  };
}

/**
 * Takes the days that have changed into summary.json, and hands them to `present`; false when more are waiting. Only
 * their records are read. The state is written last, so that a step that is cut short is simply done again.
 */
export async function updateSummary(out: Store, present?: Presenter, budget = STATION_DAYS_PER_STEP): Promise<boolean> {
  const stored = await readRecord<{ days: State; orbits: OrbitSummary }>(out, SUMMARY_STATE_KEY);
  const state = stored?.days ?? {};
  let orbits = stored?.orbits ?? {};
  let isWritten = (await out.get(SUMMARY)) !== undefined;
  if (present && !(await out.get(REPORT))) for (const day of Object.values(state)) day.presented = false;
  let spent = 0;
  // Listing again after each write makes the last of two runs at once take in the other's days too.
  for (;;) {
    const entries = await listAll(out, DAY_RECORDS);
    const waiting = entries.filter(
      ({ key, version }) => state[key]?.version !== version || (present && !state[key].presented),
    );
    if (waiting.length === 0 && isWritten) return true;
    if (spent >= budget) return false;

    const changed: DaySummary[] = [];
    const orbitDays: Day[] = [];
    for (let from = 0; from < waiting.length && spent < budget; from += DAYS_PER_BATCH) {
      await mapLimited(waiting.slice(from, from + DAYS_PER_BATCH), async ({ key, version }) => {
        const summary = (await readRecord<DayRecord>(out, key))?.summary;
        if (!summary) return out.remove([key]);
        const solved = summary.stations.flatMap(({ station, status }) => (status === "solved" ? [station] : []));
        const hasOrbits = summary.network?.status === "solved" && summary.network.hasOrbits;
        if (hasOrbits || state[key]?.hasOrbits) orbitDays.push(dayOfRow(summary));
        state[key] = {
          version,
          row: rowOf(summary),
          solved: solved.join(" "),
          hasOrbits,
          presented: present !== undefined,
        };
        changed.push(summary);
        spent += summary.stations.length;
      });
    }
    if (orbitDays.length > 0) {
      const all = Object.values(state).flatMap(({ row, hasOrbits }) => (hasOrbits ? [dayOfRow(row)] : []));
      orbits = await (await import("./orbit-summary.ts")).updateOrbitSummary(
        out,
        orbits,
        orbitDays,
        all.sort((a, b) => a - b),
      );
    }
    const summary = { ...summaryOf(state), ...orbits };
    await present?.(
      out,
      ranked(changed, ({ date }) => [date]),
      summary,
    );
    await writeRecord(out, SUMMARY, summary, 1);
    await writeRecord(out, SUMMARY_STATE_KEY, { days: state, orbits });
    isWritten = true;
  }
}
