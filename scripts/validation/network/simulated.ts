import { writeObservations } from "../../../core/formats/observations/index.ts";
import type { Fixes } from "../../../core/network/families/ambiguities.ts";
import { DisjointSets } from "../../../core/network/fixing/graph.ts";
import { type NetworkInput, type NetworkResult, networkTasks, runNetworkTask } from "../../../core/network/index.ts";
import { DEFAULT_NETWORK_SETTINGS, type NetworkSettings } from "../../../core/network/settings.ts";
import type { Site } from "../../../core/network/site.ts";
import type { TruePass } from "../../../core/simulation/observe.ts";
import type { SimulationOptions } from "../../../core/simulation/options.ts";
import { createSimulation } from "../../../core/simulation/simulation.ts";
import { type Contribution, makeContribution } from "../../../core/station/contribution.ts";
import { type DayProducts, prepareDay } from "../../../core/station/day.ts";
import { DEFAULT_STATION_SETTINGS } from "../../../core/station/settings.ts";
import { solveStation } from "../../../core/station/solve.ts";

/** Simulates a day in memory. `solve` runs the station stage on one of its sites, with the true products. */
export function simulateDay(options: SimulationOptions) {
  const simulation = createSimulation(options);
  const sky = simulation.day(simulation.settings.from);
  const day = prepareDay(sky.products);
  const settings = { ...DEFAULT_STATION_SETTINGS, outputs: [] };
  const solve = (site: (typeof simulation.sites)[number]) => {
    const { file, passes, markerM } = sky.observe(site);
    const files = [{ name: site.name, bytes: writeObservations(file) }];
    const contribution = makeContribution(solveStation({ station: site.name, files, day, settings, warnings: [] }));
    return { contribution, passes, markerM };
  };
  return { simulation, sky, products: sky.products, solve };
}

export function simulateNetwork(options: SimulationOptions) {
  const { solve, ...day } = simulateDay(options);
  const stations = day.simulation.sites.map(solve);
  return { ...day, stations, contributions: stations.map(({ contribution }) => contribution) };
}

export function networkInput(
  { products, contributions }: { products: DayProducts; contributions: readonly Contribution[] },
  settings: Partial<NetworkSettings> = {},
): NetworkInput {
  const scratch = new Map<string, Uint8Array>();
  return {
    day: products.day,
    stations: contributions.map(({ station }) => station),
    settings: { ...DEFAULT_NETWORK_SETTINGS, ...settings },
    products,
    readContribution: async (name) => contributions.find(({ station }) => station === name) as Contribution,
    scratch: {
      get: async (name) => scratch.get(name) as Uint8Array,
      put: async (name, bytes) => void scratch.set(name, bytes),
    },
  };
}

/** Runs all rounds, one task after the other. */
export async function runNetwork(input: NetworkInput): Promise<NetworkResult> {
  for (let round = 0; ; round++) {
    const tasks = await networkTasks(input, round);
    if (tasks.length === 0) throw new Error(`round ${round} has no tasks`);
    for (const task of tasks) {
      const result = await runNetworkTask(input, task);
      if (result) return result;
    }
  }
}

/**
 * How many fixed ambiguities contradict the true integers. A right set is off by one whole number per satellite bias
 * and one per receiver bias. Those are taken from the longest passes, and each further pass is checked against them.
 */
export function countWrongIntegers(
  sites: readonly Site[],
  fixes: Fixes,
  truth: (station: string) => readonly TruePass[],
) {
  const edges = sites.flatMap(({ name, arcs, signals, contribution: { table } }) =>
    arcs.flatMap((arc, index) =>
      (fixes.get(name)?.[index]?.cycles ?? []).flatMap((cycles, position) => {
        const { node, group } = fixes.get(name)?.[index] ?? {};
        const { code, pass, count } = signals[arc.signals[position]];
        if (Number.isNaN(cycles)) return [];
        const links = arc.links.filter((link) => hasPass(table, link, pass));
        const epoch = table.epochs.linkStart.findLastIndex((start) => start <= links[links.length >> 1]);
        const middleS = Math.round(table.epochs.secondOfDay[epoch]);
        const own = truth(name).find(
          (p) => p.satellite === arc.satellite && p.code === code && p.fromS <= middleS && middleS <= p.untilS,
        );
        const error = cycles + table.passes[pass].removedCycles - (own?.cycles ?? Number.NaN);
        return {
          satellite: `${node} ${code[1]}`,
          receiver: `${group} ${code}`,
          error,
          count,
          label: `${name} ${arc.satellite} ${code} ${arc.fromS}`,
        };
      }),
    ),
  );
  const sets = new DisjointSets<string>();
  const tree = edges
    .sort((a, b) => b.count - a.count)
    .filter(({ satellite, receiver }) => sets.join(satellite, receiver));
  const offsets = new Map<string, number>();
  for (let open = tree; open.length > 0; ) {
    const before = open.length;
    open = open.filter(({ satellite, receiver, error }) => {
      const [ofSatellite, ofReceiver] = [offsets.get(satellite), offsets.get(receiver)];
      if (ofSatellite !== undefined) offsets.set(receiver, error - ofSatellite);
      else if (ofReceiver !== undefined) offsets.set(satellite, error - ofReceiver);
      return ofSatellite === undefined && ofReceiver === undefined;
    });
    if (open.length === before) offsets.set(open[0].satellite, 0);
  }
  const wrong = edges.filter(
    ({ satellite, receiver, error }) => error !== (offsets.get(satellite) ?? 0) + (offsets.get(receiver) ?? 0),
  );
  return { checked: edges.length - tree.length, wrong: wrong.map(({ label }) => label) };
}

const hasPass = ({ links, observations }: Contribution["table"], link: number, pass: number) =>
  observations.pass.subarray(links.observationStart[link], links.observationStart[link + 1]).includes(pass);
