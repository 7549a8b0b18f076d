import { mapLimited } from "../base/collections.ts";
import type { Diagnostic } from "../base/diagnostics.ts";
import { networkTasks, runNetworkTask } from "../network/index.ts";
import type { NetworkInput } from "../network/input.ts";
import { decodeContribution } from "../station/contribution.ts";
import type { Gathered, TaskReceipt } from "./advance-day.ts";
import { networkAlgorithm } from "./build.generated.ts";
import { loadProducts, loadWork } from "./day-work.ts";
import { CONTRIBUTION, dayFolder, networkFolder, SOLUTION, stationFolder, workKeys } from "./layout.ts";
import { publish } from "./publish.ts";
import { firstOfEachCode, reasonOf } from "./reason.ts";
import { readRecord, requireRecord, writeRecord } from "./records.ts";
import type { StationRecord } from "./results.ts";
import { loadRun, workStore } from "./run-record.ts";
import { SOFTWARE } from "./software.ts";
import type { Store } from "./store.ts";
import { networkStrategy } from "./strategy-guard.ts";
import type { DayRef, NetworkOutcome, NetworkTaskRef, RoundRef, StageContext } from "./tasks.ts";

/** Connects the network stage to the store. Its faults are set apart, so that none is taken for a rejection. */
async function openNetwork(context: StageContext, ref: DayRef) {
  const { day } = ref;
  const keys = workKeys(ref.run, day);
  const [out, workData, { job }, work] = await Promise.all([
    context.open(ref.out),
    workStore(context, ref),
    loadRun(context, ref),
    loadWork(context, ref),
  ]);
  const [gathered, loaded] = await Promise.all([
    requireRecord<Gathered>(workData, keys.gathered),
    loadProducts(context, ref, work),
  ]);
  const faults: unknown[] = [];
  const noted = (error: unknown) => {
    faults.push(error);
    throw error;
  };
  const fetch = async (store: Store, key: string) =>
    (await store.get(key).catch(noted)) ?? noted(new Error(`${store.location}/${key} is gone`));

  const { orbitModel } = loaded.network;
  const antennas = job.settings.network.estimate.includes("antennas");
  const createOrbits = orbitModel && (await import("../orbits/extension.ts")).createOrbitExtension;

  const solved = gathered.receipts.filter(({ status }) => status === "solved");
  const input: NetworkInput = {
    day,
    stations: solved.map(({ station }) => station),
    settings: job.settings.network,
    products: loaded.products,
    frame: loaded.network.frame,
    async readContribution(station) {
      const key = stationFolder(day, station) + CONTRIBUTION;
      return decodeContribution(key, await fetch(out, key));
    },
    scratch: {
      get: (name) => fetch(workData, keys.scratch(name)),
      put: (name, bytes) => workData.put(keys.scratch(name), bytes).catch(noted),
    },
  };
  async function attempt<T>(action: (input: NetworkInput) => Promise<T>): Promise<{ value?: T; reason?: Diagnostic }> {
    const extended = async () =>
      action({
        ...input,
        orbitModel: orbitModel && createOrbits?.(orbitModel, { antex: loaded.products.antex, antennas }),
      });
    const outcome = await extended().then(
      (value) => ({ value }),
      (error) => ({ reason: reasonOf(error, `${dayFolder(day)}network`) }),
    );
    if (faults.length > 0) throw faults[0];
    return outcome;
  }
  return { out, workData, job, gathered, loaded, solved, attempt };
}

export async function planRound(
  context: StageContext,
  ref: RoundRef,
): Promise<{ tasks?: string[]; reason?: Diagnostic }> {
  const { attempt } = await openNetwork(context, ref);
  const { value, reason } = await attempt(async (input) => {
    const tasks = await networkTasks(input, ref.round);
    if (tasks.length === 0) throw new Error(`round ${ref.round} has no tasks, and none before it gave a result`);
    return tasks;
  });
  return { tasks: value, reason };
}

/** Runs one task of a round. The one that gives the result publishes the day's products. */
export async function runNetworkStep(context: StageContext, ref: NetworkTaskRef): Promise<NetworkOutcome> {
  const { day, task } = ref;
  const { out, workData, job, gathered, loaded, solved, attempt } = await openNetwork(context, ref);
  const { value: result, reason } = await attempt((input) => runNetworkTask(input, task));
  const warnings = result ? [...result.warnings, ...loaded.network.warnings] : [];
  if (result) {
    const contributions = await mapLimited(solved, async ({ station, key }) => {
      const record = await readRecord<StationRecord>(out, stationFolder(day, station) + SOLUTION);
      const file = record?.files.find(({ name }) => name === CONTRIBUTION);
      if (!file || record?.key !== key)
        throw new Error(`${out.location}/${stationFolder(day, station)} is being replaced by another run`);
      return { name: `stations/${station}/${CONTRIBUTION}`, sha256: file.sha256 };
    });
    const { date, ...computed } = result.solution;
    const record = {
      date,
      status: "solved",
      ...computed,
      warnings,
      strategy: networkStrategy(job.settings),
      software: { ...SOFTWARE, algorithm: networkAlgorithm },
      products: loaded.choice,
      inputs: [...contributions, ...loaded.provenance.inputs, ...loaded.network.inputs],
      key: gathered.networkKey,
    };
    await publish(out, networkFolder(day), record, result.files);
  }
  const receipt: TaskReceipt = { published: result !== undefined, reason };
  await writeRecord(workData, workKeys(ref.run, day).task(task), receipt);
  return { task, status: reason ? "rejected" : "done", reason, warnings: firstOfEachCode(warnings) };
}
