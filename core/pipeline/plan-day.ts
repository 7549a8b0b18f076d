import { groupBy, ranked } from "../base/collections.ts";
import { type Diagnostic, diagnostic, ZerodiffError } from "../base/diagnostics.ts";
import { type Day, formatDay } from "../base/time.ts";
import { type ArchiveFile, nameOf, versionsOf } from "./archive/file.ts";
import { navigationFiles } from "./archive/navigation.ts";
import { archiveNameOf, stationFilter, stationsOfDay } from "./archive/stations.ts";
import { stationAlgorithm } from "./build.generated.ts";
import { type DayOutcome, tallyOf } from "./day-record.ts";
import { type DayWork, type StationJob, saveWork } from "./day-work.ts";
import { dayFolder, runKeys } from "./layout.ts";
import { type LoadedDay, loadDay } from "./products/load.ts";
import { digest, writeRecord } from "./records.ts";
import { loadRun, type RunRecord, workStore } from "./run-record.ts";
import { stationStrategy } from "./strategy-guard.ts";
import { type Survey, surveyDay } from "./survey-day.ts";
import type { DayPlan, DayRef, StageContext } from "./tasks.ts";

const NAVIGATION_FILES_FOR_CHANNELS = 3;

async function tryLoading(context: StageContext, { others }: Survey, day: Day, { job, frame }: RunRecord) {
  try {
    return { loaded: await loadDay(context, others, day, job.settings, frame) };
  } catch (error) {
    if (error instanceof ZerodiffError) return { reason: error.toDiagnostic() };
    throw error;
  }
}

/** A log holds a site's whole history, so the newest says all. */
function newestLog(
  logs: ArchiveFile[],
  { station, choices }: Omit<StationJob, "fingerprint">,
): ArchiveFile | undefined {
  const name = station.length === 9 ? station : choices[0][0].station;
  const own = logs.filter(
    (log) => archiveNameOf(station) === station && stationFilter([name ?? station])(log.station ?? ""),
  );
  return ranked(own, (log) => [-Number(/_(\d{8})/.exec(nameOf(log))?.[1] ?? 0), log.key])[0];
}

async function listWork(
  context: StageContext,
  survey: Survey,
  day: Day,
  { job, listing }: RunRecord,
  loaded?: LoadedDay,
  reason?: Diagnostic,
): Promise<DayWork> {
  const { observations, others, previous, stored } = survey;
  const productsKey = digest(loaded?.provenance ?? reason, loaded?.choice, job.settings.radiation);
  const hasGlonass =
    job.settings.station.systems.includes("R") &&
    loaded?.products.orbits[0].satellites.some(({ satellite }) => satellite[0] === "R");
  const lacksChannels = hasGlonass && Object.keys(loaded?.products.glonassChannels ?? {}).length === 0;
  const withChannels = others.filter(({ kind, system }) => kind === "navigation" && (system === "M" || system === "R"));
  const navigation = lacksChannels ? navigationFiles(withChannels, NAVIGATION_FILES_FOR_CHANNELS) : [];
  const logs = groupBy(
    others.filter(({ kind }) => kind === "site-log"),
    ({ station = "" }) => station.slice(0, 4),
  );
  const shared = digest(
    productsKey,
    versionsOf(navigation),
    stationStrategy(job.settings),
    job.stationsOnly,
    stationAlgorithm,
  );

  const stations = (await stationsOfDay(context, observations, day, listing.longNames)).map((files): StationJob => {
    const siteLog = newestLog(logs.get(files.station.slice(0, 4)) ?? [], files);
    const fingerprint = digest(shared, files.choices.map(versionsOf), versionsOf(siteLog ? [siteLog] : []));
    const known = previous?.stations[files.station];
    const isCurrent = known?.fingerprint === fingerprint && known.stored === stored.stations.get(files.station);
    return { ...files, siteLog, fingerprint, current: isCurrent ? { ...known.receipt, reused: true } : undefined };
  });
  const leftOver = [...stored.stations.keys()].filter((name) => !stations.some(({ station }) => station === name));
  const cause = `the results of ${leftOver.join(", ")} are from an earlier run, and are not in this one's network`;
  const warnings =
    leftOver.length > 0 && !job.stationsOnly ? [diagnostic("results-left-over", cause, dayFolder(day))] : [];
  const networkInputsKey = digest(loaded?.network.inputs, loaded?.network.warnings);
  return { fingerprint: survey.fingerprint, stations, navigation, productsKey, networkInputsKey, reason, warnings };
}

async function endEarly(context: StageContext, { out, run, day }: DayRef, outcome: DayOutcome): Promise<DayPlan> {
  await writeRecord(await workStore(context, { out }), runKeys(run).dayOutcome(day), outcome);
  return { out, run, day, stations: [], current: outcome.solved + outcome.rejected };
}

async function endIfCurrent(context: StageContext, ref: DayRef, { previous, isCurrent }: Survey) {
  if (!previous || !isCurrent) return undefined;
  const { outcome } = previous;
  return endEarly(context, ref, { ...outcome, reused: outcome.solved + outcome.rejected });
}

/** The first half of `planDay`, which reads no input. A day that it gives a plan for is finished. */
export const skipIfCurrent = async (context: StageContext, ref: DayRef): Promise<DayPlan | undefined> =>
  endIfCurrent(context, ref, await surveyDay(context, ref, await loadRun(context, ref)));

/** Chooses the day's files, reads its products once for all stations, and lists the stations that need a task. */
export async function planDay(context: StageContext, { out, run, day }: DayRef): Promise<DayPlan> {
  const ref = { out, run, day };
  const record = await loadRun(context, ref);
  const survey = await surveyDay(context, ref, record);
  const skipped = await endIfCurrent(context, ref, survey);
  if (skipped) return skipped;

  const { loaded, reason } = await tryLoading(context, survey, day, record);
  const work = await listWork(context, survey, day, record, loaded, reason);
  // Products that go missing, or a wrong --archive, must not turn finished solutions into rejections.
  if (reason && !record.job.overwrite && survey.previous?.summary.stations.some(({ status }) => status === "solved")) {
    const kept = diagnostic("results-kept", `${reason.message} The earlier results of ${formatDay(day)} stand`);
    return endEarly(context, ref, {
      ...tallyOf(work.stations.map(() => ({ reason }))),
      hasNetwork: false,
      reason,
      warnings: [kept],
    });
  }
  await saveWork(context, ref, work, loaded);
  const stations = work.stations.filter(({ current }) => !current).map(({ station }) => station);
  return { ...ref, stations, current: work.stations.length - stations.length };
}
