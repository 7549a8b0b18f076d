import { diagnostic } from "../base/diagnostics.ts";
import { stationDayFile } from "../report/station-day.ts";
import { type PreparedDay, prepareDay } from "../station/day.ts";
import { nameOf } from "./archive/file.ts";
import { stationAlgorithm } from "./build.generated.ts";
import { type DayWork, loadProducts, loadWork, type Receipt, type StationJob } from "./day-work.ts";
import { CONTRIBUTION, SOLUTION, stationFolder, workKeys } from "./layout.ts";
import type { LoadedDay } from "./products/load.ts";
import { isIntact, publish } from "./publish.ts";
import { firstOfEachCode } from "./reason.ts";
import { digest, readRecord, writeRecord } from "./records.ts";
import type { StationRecord } from "./results.ts";
import { type Job, loadRun, workStore } from "./run-record.ts";
import { SOFTWARE } from "./software.ts";
import { readStationInputs, type StationInputs } from "./station-inputs.ts";
import { type Attempt, attemptStation, rejection } from "./station-result.ts";
import { stationStrategy, strategyConflict } from "./strategy-guard.ts";
import type { StageContext, StationOutcome, StationRef } from "./tasks.ts";

/** Beyond the third choice of files, a station is not worth further tries. */
const MAX_CHOICES = 3;

type Settled = Receipt & StationOutcome;

const preparedDays = new WeakMap<LoadedDay, PreparedDay>();

function dayFor(loaded: LoadedDay, { equipment, glonassChannels }: StationInputs): PreparedDay {
  const prepared = preparedDays.get(loaded) ?? prepareDay(loaded.products);
  preparedDays.set(loaded, prepared);
  const { products } = prepared;
  return {
    ...prepared,
    products: {
      ...products,
      equipment: [...products.equipment, ...equipment],
      glonassChannels: { ...glonassChannels, ...products.glonassChannels },
    },
  };
}

/** Tries the station's choices of files in turn. When none can be solved, the first one's reason counts. */
function solveChoices({ station, choices }: StationJob, inputs: StationInputs[], loaded: LoadedDay, job: Job): Attempt {
  const failed: Attempt[] = [];
  for (const [index, choice] of inputs.entries()) {
    const attempt =
      choice.files.length === 0
        ? rejection(station, loaded.products.day, choice.faults[0])
        : attemptStation(station, choice.files, dayFor(loaded, choice), job.settings.station, !job.stationsOnly);
    attempt.warnings.unshift(...choice.faults.slice(choice.files.length === 0 ? 1 : 0), ...choice.warnings);
    if (attempt.solution.status === "rejected") {
      failed.push(attempt);
      continue;
    }
    const unused = choices.slice(index + 1).map(([file]) => nameOf(file));
    const cause = `it is preferred to ${unused.join(", ")}, of the same station and day`;
    if (unused.length > 0) attempt.warnings.unshift(diagnostic("duplicate-observations", cause, choice.files[0].name));
    attempt.warnings.unshift(...failed.flatMap(({ solution }) => ("reason" in solution ? [solution.reason] : [])));
    return attempt;
  }
  return failed[0];
}

function receiptOf(record: Attempt["solution"] & Pick<StationRecord, "warnings" | "key">, reused: boolean): Settled {
  const { station, status, key } = record;
  const warnings = firstOfEachCode(record.warnings);
  return { station, status, reused, reason: status === "rejected" ? record.reason : undefined, warnings, key };
}

async function settleStation(
  context: StageContext,
  ref: StationRef,
  job: Job,
  work: DayWork,
  own: StationJob,
): Promise<Settled> {
  const { day, station } = ref;
  const out = await context.open(ref.out);
  const folder = stationFolder(day, station);
  const strategy = stationStrategy(job.settings);
  const existing = await readRecord<StationRecord>(out, folder + SOLUTION);
  const conflict = existing?.status === "solved" && !job.overwrite && strategyConflict(existing.strategy, strategy);
  if (conflict) {
    const reason = diagnostic("strategy-conflict", conflict, `${ref.out}/${folder}`);
    return { station, status: "rejected", reused: false, reason, warnings: [] };
  }

  const choices: StationInputs[] = [];
  for (const choice of work.reason ? [] : own.choices.slice(0, MAX_CHOICES)) {
    choices.push(await readStationInputs(context, day, work, own, choice));
  }
  const ownInputs = choices.flatMap(({ inputs }) => inputs);
  const key = digest(
    stationAlgorithm,
    strategy,
    work.productsKey,
    ownInputs,
    choices.map(({ warnings }) => warnings),
    own.choices.flat().map(nameOf),
  );
  if (existing?.key === key) {
    const suffices =
      job.stationsOnly || existing.status === "rejected" || existing.files.some(({ name }) => name === CONTRIBUTION);
    if (suffices && (await isIntact(out, folder, existing.files))) return receiptOf(existing, true);
  }

  let loaded: LoadedDay | undefined;
  let attempt: Attempt;
  if (work.reason) {
    attempt = rejection(station, day, {
      ...work.reason,
      message: `${nameOf(own.choices[0][0])}: ${work.reason.message}`,
    });
  } else {
    loaded = await loadProducts(context, ref, work);
    attempt = solveChoices(own, choices, loaded, job);
  }
  const { solution, files, plots, warnings } = attempt;
  const record = {
    ...solution,
    warnings: [...warnings, ...(loaded?.provenance.warnings ?? [])],
    strategy,
    software: { ...SOFTWARE, algorithm: stationAlgorithm },
    products: loaded?.choice,
    inputs: [...ownInputs, ...(loaded?.provenance.inputs ?? [])],
    key: solution.status === "rejected" && solution.reason.code === "internal-error" ? undefined : key,
  };
  if (plots) files.push(stationDayFile(plots, record, files));
  await publish(out, folder, record, files);
  return receiptOf(record, false);
}

/** Solves one station-day and publishes its result, unless the one that is there has the same key. */
export async function runStationTask(context: StageContext, ref: StationRef): Promise<StationOutcome> {
  const [{ job }, work] = await Promise.all([loadRun(context, ref), loadWork(context, ref)]);
  const own = work.stations.find(({ station }) => station === ref.station);
  if (!own) throw new Error(`${ref.station} is not in the work list of its day`);
  const { warnings, ...receipt } = await settleStation(context, ref, job, work, own);
  await writeRecord(await workStore(context, ref), workKeys(ref.run, ref.day).receipt(ref.station), receipt);
  const { key: _, ...outcome } = receipt;
  return { ...outcome, warnings };
}
