import { mapLimited, ranked } from "../base/collections.ts";
import type { Diagnostic } from "../base/diagnostics.ts";
import { type Day, formatDay } from "../base/time.ts";
import { type DayOutcome, type DayRecord, listStored, type Stored, tallyOf } from "./day-record.ts";
import type { DayWork, Receipt } from "./day-work.ts";
import {
  dayFolder,
  dayRecordKey,
  networkFolder,
  runKeys,
  SOLUTION,
  SUMMARY,
  stationFolder,
  workKeys,
} from "./layout.ts";
import { digest, readRecord, removeFolder, writeRecord } from "./records.ts";
import type { DaySummary, NetworkRecord, NetworkRow, StationRecord, StationRow } from "./results.ts";
import { workStore } from "./run-record.ts";
import type { Store } from "./store.ts";
import type { DayRef, StageContext } from "./tasks.ts";

/** Codes that say nothing about the data, so that a rerun tries again. */
const TRANSIENT = ["task-failed", "internal-error", "strategy-conflict"];
export const isTransient = (reason?: Diagnostic): boolean => TRANSIENT.includes(reason?.code ?? "");

function rowOf(record: StationRecord): StationRow {
  const { station } = record;
  const warnings = [...new Set(record.warnings.map(({ code }) => code))];
  if (record.status === "rejected") return { station, status: "rejected", reason: record.reason, warnings };
  const { status, position, covariance, sigma, frame, epochs, equipment, ambiguities } = record;
  const { kinematic } = record.strategy;
  return { station, status, kinematic, position, covariance, sigma, frame, epochs, equipment, ambiguities, warnings };
}

async function networkRow(out: Store, day: Day, reason?: Diagnostic): Promise<NetworkRow | undefined> {
  const record = await readRecord<NetworkRecord>(out, networkFolder(day) + SOLUTION);
  if (!record) return reason && { status: "rejected", reason };
  const { candidates, fixed } = record.ambiguities;
  const files = record.files.map(({ name }) => name);
  return {
    status: "solved",
    stations: record.stations.length,
    ambiguities: { candidates, fixed },
    hasOrbits: record.orbits !== undefined,
    files,
  };
}

/** Describes what is in the day's folder, whichever run put it there, and the stations that have left nothing. */
async function summarizeDay(out: Store, day: Day, stored: Stored, receipts: Receipt[], reason?: Diagnostic) {
  const read = await mapLimited([...stored.stations.keys()], async (station) => {
    const record = await readRecord<StationRecord>(out, stationFolder(day, station) + SOLUTION);
    return record ? [{ row: rowOf(record), key: record.key, products: record.products }] : [];
  });
  const found = new Map(read.flat().map((entry) => [entry.row.station, entry]));
  const lost = receipts.flatMap(({ station, reason }): StationRow[] =>
    reason && !found.has(station) ? [{ station, status: "rejected", reason, warnings: [] }] : [],
  );
  const standing = new Set(receipts.filter(({ station, key }) => key && key === found.get(station)?.key));
  const [first] = standing;
  const summary: DaySummary = {
    date: formatDay(day),
    products: found.get(first?.station)?.products,
    stations: ranked([...read.flat().map(({ row }) => row), ...lost], ({ station }) => [station]),
    network: await networkRow(out, day, reason),
  };
  return { summary, standing };
}

/** Writes the day's summary and record, tells the run how the day ended, and clears its working data. */
export async function finishDay(
  context: StageContext,
  ref: DayRef,
  work: DayWork,
  receipts: Receipt[],
  network: Pick<DayOutcome, "hasNetwork" | "reason">,
): Promise<void> {
  const { run, day } = ref;
  const [out, workData] = await Promise.all([context.open(ref.out), workStore(context, ref)]);
  const reasons = [...receipts.map(({ reason }) => reason), network.reason];
  // A defect that one station meets is that station's rejection. Any other loss fails the run.
  const failure =
    reasons.find((reason) =>
      ["task-failed", "strategy-conflict", "too-many-rejections"].includes(reason?.code ?? ""),
    ) ?? (isTransient(network.reason) ? network.reason : undefined);
  const outcome: DayOutcome = { ...tallyOf(receipts), ...network, failure, warnings: work.warnings };

  // Another run may be at work on this day. Whoever writes last has seen all that the other has published.
  let stored = await listStored(out, day);
  for (let isSettled = false; !isSettled; ) {
    const { summary, standing } = await summarizeDay(out, day, stored, receipts, network.reason);
    await writeRecord(out, dayFolder(day) + SUMMARY, summary, 1);
    const described = digest([...stored.stations]);
    stored = await listStored(out, day);
    const stations = work.stations.flatMap(({ station, fingerprint }, index) => {
      const receipt = receipts[index];
      return standing.has(receipt)
        ? [[station, { fingerprint, stored: stored.stations.get(station) ?? "", receipt }] as const]
        : [];
    });
    const record: DayRecord = {
      fingerprint: reasons.some(isTransient) || standing.size < receipts.length ? undefined : work.fingerprint,
      stored: stored.whole,
      stations: Object.fromEntries(stations),
      outcome,
      summary,
    };
    await writeRecord(out, dayRecordKey(day), record);
    isSettled = digest([...(await listStored(out, day)).stations]) === described;
  }
  await writeRecord(workData, runKeys(run).dayOutcome(day), outcome);
  await removeFolder(workData, workKeys(run, day).folder);
}
