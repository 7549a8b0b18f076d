import { ZerodiffError } from "../base/diagnostics.ts";
import { packContainer, unpackContainer } from "../formats/container.ts";
import type { Contribution } from "../station/contribution.ts";
import { attachStation } from "./attach.ts";
import { combine } from "./combine.ts";
import { type CoreResult, createModel, type SatelliteState, solveCore } from "./core.ts";
import type { NetworkInput, NetworkResult } from "./input.ts";
import { type Applicant, describeApplicant, selectCore } from "./selection.ts";
import { estimatesClocks, estimatesOrbits } from "./settings.ts";
import type { StationResult } from "./station-result.ts";

export type { NetworkInput, NetworkResult };

const KIND = "network-scratch";
const VERSION = 1;
const STATIONS_PER_TASK = 25;
/** So few stations fit the core whatever they track. */
const ALWAYS_CORE = 40;

/** What the core task leaves for the others. */
interface Plan {
  /** The stations of each attaching task. */
  batches: string[][];
}

const put = ({ scratch }: NetworkInput, name: string, value: unknown) =>
  scratch.put(name, packContainer(KIND, VERSION, value));
const get = async <T>({ scratch }: NetworkInput, name: string) =>
  unpackContainer<T>(KIND, VERSION, name, await scratch.get(name));
const attachTask = (batch: number) => `attach-${batch}`;

/**
 * The tasks of a round, which may run in parallel. Round 0 adjusts the core, and gives the result if that is all the
 * stations. Otherwise round 1 attaches the rest and round 2 combines.
 */
export async function networkTasks(input: NetworkInput, round: number): Promise<string[]> {
  if (round === 0) return ["core"];
  const { batches } = await get<Plan>(input, "plan");
  if (batches.length === 0 || round > 2) return [];
  return round === 1 ? batches.map((_, batch) => attachTask(batch)) : ["combine"];
}

export async function runNetworkTask(input: NetworkInput, task: string): Promise<NetworkResult | undefined> {
  if (estimatesOrbits(input.settings) && !input.orbitModel) throw new Error("estimating orbits needs an orbit model");
  if (task === "core") return runCore(input);
  const { batches } = await get<Plan>(input, "plan");
  if (task === "combine") {
    const attached: StationResult[] = [];
    for (const batch of batches.keys()) attached.push(...(await get<StationResult[]>(input, attachTask(batch))));
    return combine(input, await get<CoreResult>(input, "core"), attached);
  }

  const stations = batches.find((_, batch) => attachTask(batch) === task);
  if (!stations) throw new Error(`the network stage has no task ${task}`);
  const state = await get<SatelliteState>(input, "satellites");
  const model = createModel(input, state.references, state.epochs);
  const results: StationResult[] = [];
  for (const station of stations) results.push(attachStation(model, state, await input.readContribution(station)));
  await put(input, task, results);
  return undefined;
}

async function runCore(input: NetworkInput): Promise<NetworkResult | undefined> {
  const { settings } = input;
  const stations = [...input.stations].sort();
  if (stations.length === 0) throw new ZerodiffError("network-too-small", "no station is solved");
  let chosen = stations;
  if (
    stations.length >
    Math.min(settings.coreStations, estimatesClocks(settings) ? ALWAYS_CORE : Number.POSITIVE_INFINITY)
  ) {
    const applicants: Applicant[] = [];
    for (const station of stations) applicants.push(describeApplicant(await input.readContribution(station)));
    chosen = selectCore(applicants, settings);
  }
  const contributions: Contribution[] = [];
  for (const station of chosen) contributions.push(await input.readContribution(station));
  const core = solveCore(input, contributions);

  const rest = stations.filter((station) => !chosen.includes(station));
  const count = Math.ceil(rest.length / STATIONS_PER_TASK);
  const batches = Array.from({ length: count }, (_, batch) => rest.filter((_, index) => index % count === batch));
  await put(input, "plan", { batches } satisfies Plan);
  if (count === 0) return combine(input, core, []);
  await put(input, "satellites", core.state);
  await put(input, "core", core);
  return undefined;
}
