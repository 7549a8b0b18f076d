import type { Warn } from "../../base/diagnostics.ts";
import type { Day } from "../../base/time.ts";
import type { NetworkSolution } from "../../network/solution.ts";
import type { StationSolution } from "../../station/solution.ts";
import { sortedGroups } from "../group.ts";
import { type DaySpan, dayKeys, openResult, type Results, readJson } from "../results.ts";
import { TableReader } from "../table-reader.ts";
import { type Comparable, fixedSite, type Kind, readComparable, zenithDelaysOf } from "./products.ts";

export type Stage = "station" | "network";

const FILES: Record<Stage, Partial<Record<Kind, RegExp>>> = {
  network: {
    coordinates: /network\/solution\.json$/,
    clocks: /network\/.*_CLK\.CLK\.gz$/,
    biases: /network\/.*_OSB\.BIA\.gz$/,
    troposphere: /network\/.*_TRO\.TRO\.gz$/,
    orbits: /network\/.*_ORB\.SP3\.gz$/,
  },
  station: {
    coordinates: /stations\/.*\/solution\.json$/,
    clocks: /stations\/.*_CLK\.CLK\.gz$/,
    troposphere: /stations\/.*\/epochs\.csv$/,
  },
};

async function readPart(results: Results, key: string, day: Day, warn: Warn): Promise<Comparable> {
  if (key.endsWith(".json")) {
    const solution = await readJson<Partial<NetworkSolution & StationSolution>>(results, key);
    const sites = (solution?.stations ?? [solution ?? {}]).flatMap(
      ({ station, position }: Partial<StationSolution | NetworkSolution["stations"][number]>) =>
        station && position ? fixedSite(station, [position.x, position.y, position.z], day) : [],
    );
    return sites.length > 0 ? { coordinates: { coordinates: sites, postSeismic: [] } } : {};
  }
  const source = await openResult(results, key, warn);
  if (!source) return {};
  return key.endsWith(".csv")
    ? { troposphere: zenithDelaysOf(new TableReader(source), key.split("/")[3]) }
    : readComparable(source);
}

/** Day by day, our products of these kinds: the network's where the day has them, else the stations'. */
export async function* ownProducts(
  results: Results,
  { kinds, stage, ...span }: DaySpan & { kinds: readonly Kind[]; stage?: Stage },
  warn: Warn,
): AsyncGenerator<{ day: Day; parts: Comparable[] }> {
  const stages: Stage[] = stage ? [stage] : ["network", "station"];
  const patterns = stages.flatMap((one) => kinds.flatMap((kind) => FILES[one][kind] ?? []));
  const found = [];
  for await (const entry of dayKeys(results, span))
    if (patterns.some((pattern) => pattern.test(entry.key))) found.push(entry);
  for (const [, entries] of sortedGroups(found, ({ day }) => String(day))) {
    const { day } = entries[0];
    const parts: Comparable[] = [];
    for (const kind of kinds) {
      for (const one of stages) {
        if (parts.some((part) => part[kind])) break;
        for (const { key } of entries.filter((entry) => FILES[one][kind]?.test(entry.key))) {
          const own = (await readPart(results, key, day, warn))[kind];
          if (own) parts.push({ [kind]: own });
        }
      }
    }
    yield { day, parts };
  }
}
