/**
 * CPU time and peak memory of each task of the network stage, on a simulated day. Each task runs in a process of its
 * own, as in a Lambda. The stations' contributions are kept in the folder, so that a second run starts at once.
 *
 * Only `--distinct` sites are simulated; further stations repeat them under other names, which costs the same.
 *
 * usage: tsx scripts/bench/network.ts [--stations 300] [--distinct 75] [--systems GREC] [--cases biases,fixed,clocks]
 */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { packContainer, unpackContainer } from "../../core/formats/container.ts";
import { type NetworkInput, networkTasks, runNetworkTask } from "../../core/network/index.ts";
import { DEFAULT_NETWORK_SETTINGS, type NetworkSettings } from "../../core/network/settings.ts";
import { decodeContribution, encodeContribution } from "../../core/station/contribution.ts";

const CASES: Record<string, Partial<NetworkSettings>> = {
  biases: {},
  fixed: { ambiguities: "fixed" },
  clocks: { estimate: ["clocks"], ambiguities: "fixed" },
};

const { values: options } = parseArgs({
  options: {
    stations: { type: "string", default: "300" },
    distinct: { type: "string", default: "75" },
    systems: { type: "string", default: "GREC" },
    cases: { type: "string", default: Object.keys(CASES).join() },
    folder: { type: "string", default: join(import.meta.dirname, "../../.cache/bench-network") },
    task: { type: "string" },
  },
});
const folder = join(options.folder, `${options.distinct}-${options.systems}`);
const read = (name: string) => readFileSync(join(folder, name));
const write = (name: string, bytes: Uint8Array) => writeFileSync(join(folder, name), bytes);

async function simulate(): Promise<void> {
  const { simulateDay } = await import("../validation/network/simulated.ts");
  const { simulation, products, solve } = simulateDay({ stations: Number(options.distinct), systems: options.systems });
  mkdirSync(folder, { recursive: true });
  for (const site of simulation.sites) {
    if (!existsSync(join(folder, site.name))) write(site.name, encodeContribution(solve(site).contribution));
  }
  write("day", packContainer("bench", 1, { products, stations: simulation.sites.map(({ name }) => name) }));
}

function inputOf(name: string): NetworkInput {
  const { products, stations } = unpackContainer<Pick<NetworkInput, "products" | "stations">>(
    "bench",
    1,
    "day",
    read("day"),
  );
  const names = Array.from({ length: Number(options.stations) }, (_, index) => `B${String(index).padStart(3, "0")}`);
  const siteOf = (station: string) => stations[names.indexOf(station) % stations.length];
  return {
    day: products.day,
    stations: names,
    products,
    settings: { ...DEFAULT_NETWORK_SETTINGS, ...CASES[name] },
    readContribution: async (station) => ({ ...decodeContribution(station, read(siteOf(station))), station }),
    scratch: { get: async (key) => read(`${name}-${key}`), put: async (key, bytes) => write(`${name}-${key}`, bytes) },
  };
}

if (options.task) {
  const result = await runNetworkTask(inputOf(options.cases), options.task);
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const cost = `${((userCPUTime + systemCPUTime) / 1e6).toFixed(1)} s, ${Math.round(maxRSS / 1024)} MB`;
  console.log(`${options.cases} ${options.task}: ${cost}`);
  if (result) {
    const { stations, ambiguities } = result.solution;
    const core = stations.filter(({ role }) => role === "core").length;
    console.log(
      `${options.cases}: ${core} of ${stations.length} in the core, ${ambiguities.fixed} of ${ambiguities.candidates} fixed`,
    );
  }
} else {
  if (!existsSync(join(folder, "day"))) await simulate();
  for (const name of options.cases.split(",").filter((name) => name in CASES)) {
    const input = inputOf(name);
    for (
      let round = 0, tasks = await networkTasks(input, 0);
      tasks.length > 0;
      tasks = await networkTasks(input, ++round)
    ) {
      for (const task of tasks) {
        const args = [...process.execArgv, ...process.argv.slice(1), "--cases", name, "--task", task];
        execFileSync(process.execPath, args, { stdio: "inherit" });
      }
    }
  }
}
