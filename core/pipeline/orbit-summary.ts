import { mapLimited, ranked } from "../base/collections.ts";
import { type Diagnostic, ZerodiffError } from "../base/diagnostics.ts";
import { type Day, formatDay } from "../base/time.ts";
import { ANTENNA_NORMALS, AntennaStack } from "../orbits/antennas/stack.ts";
import { mediansBySystem, orbitOverlaps } from "../orbits/overlaps.ts";
import type { OrbitSolution } from "../orbits/solution.ts";
import { ORBIT_ARCS, twoDayOverlapsM, unpackArcs } from "../orbits/two-day-arcs.ts";
import { networkFolder, SATELLITE_ANTENNAS, SOLUTION } from "./layout.ts";
import { readRecord } from "./records.ts";
import type { OrbitSummary } from "./results.ts";
import type { Store } from "./store.ts";

const DAYS_PER_BATCH = 32;

type Overlaps = NonNullable<OrbitSummary["orbitOverlaps"]>;

async function overlapsAt(out: Store, day: Day): Promise<Overlaps> {
  const read = (near: Day) => readRecord<{ orbits?: OrbitSolution }>(out, networkFolder(near) + SOLUTION);
  const [before, after] = await Promise.all([read(day - 1), read(day)]);
  if (!before?.orbits || !after?.orbits) return [];
  const { date, systems } = orbitOverlaps(before.orbits, after.orbits);
  return [{ date, systems }];
}

async function twoDayOverlapsAt(out: Store, day: Day): Promise<Overlaps> {
  const [before, middle, after] = await mapLimited([day - 1, day, day + 1], async (near) => {
    const key = networkFolder(near) + ORBIT_ARCS;
    const bytes = await out.get(key);
    return bytes ? unpackArcs(key, bytes) : [];
  });
  const overlapsM = twoDayOverlapsM(before, middle, after);
  return overlapsM.size > 0 ? [{ date: formatDay(day), systems: mediansBySystem(overlapsM) }] : [];
}

/** Normal equations cannot be taken out of a sum again, so the days are added up anew. */
async function stackAntennas(out: Store, days: Day[]): Promise<OrbitSummary["satelliteAntennas"]> {
  const stack = new AntennaStack();
  const skipped: Diagnostic[] = [];
  let stacked = 0;
  for (let from = 0; from < days.length; from += DAYS_PER_BATCH) {
    const keys = days.slice(from, from + DAYS_PER_BATCH).map((day) => networkFolder(day) + ANTENNA_NORMALS);
    for (const [index, bytes] of (await mapLimited(keys, (key) => out.get(key))).entries()) {
      try {
        if (bytes && stack.add(keys[index], bytes) > 0) stacked++;
      } catch (error) {
        if (!(error instanceof ZerodiffError)) throw error;
        skipped.push(error.toDiagnostic());
      }
    }
  }
  await (stacked > 0 ? out.put(SATELLITE_ANTENNAS, stack.antex()) : out.remove([SATELLITE_ANTENNAS]));
  return stacked > 0 ? { file: SATELLITE_ANTENNAS, days: stacked, skipped } : undefined;
}

/** Brings what spans days of orbit determination up to date. `all` are the days that have estimated orbits. */
export async function updateOrbitSummary(
  out: Store,
  previous: OrbitSummary,
  changed: Day[],
  all: Day[],
): Promise<OrbitSummary> {
  const known = new Set(all);
  const renewed = async (rows: Overlaps = [], offsets: number[], compute: typeof overlapsAt) => {
    const touched = [...new Set(changed.flatMap((day) => offsets.map((offset) => day + offset)))];
    const dates = new Set(touched.map(formatDay));
    const possible = touched.filter((day) => offsets.every((offset) => known.has(day - offset)));
    const fresh = await mapLimited(possible, (day) => compute(out, day), 8);
    const merged = ranked([...rows.filter(({ date }) => !dates.has(date)), ...fresh.flat()], ({ date }) => [date]);
    return merged.length > 0 ? merged : undefined;
  };
  return {
    orbitOverlaps: await renewed(previous.orbitOverlaps, [0, 1], overlapsAt),
    twoDayOverlaps: await renewed(previous.twoDayOverlaps, [-1, 0, 1], twoDayOverlapsAt),
    satelliteAntennas: await stackAntennas(out, all),
  };
}
