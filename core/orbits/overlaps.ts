import type { SatelliteId } from "../base/signals.ts";
import { median, rms, rounded } from "../base/statistics.ts";
import type { Vec3 } from "../base/vector.ts";
import { orbitalDifferenceM } from "./frames/orbital.ts";
import type { OrbitSolution } from "./solution.ts";

export interface OrbitOverlaps {
  /** The later day. */
  date: string;
  /** By system letter. `medianM` is over satellites, of the RMS of the three components. */
  systems: Record<string, { satellites: number; medianM: number }>;
  /** The later arc minus the earlier. */
  satellites: { satellite: SatelliteId; radialM: number; alongM: number; crossM: number }[];
}

const vector = ([x, y, z]: number[]): Vec3 => [x, y, z];

/** How the arcs of two consecutive days differ at the midnight that both hold: a quality figure that needs no reference. */
export function orbitOverlaps(before: OrbitSolution, after: OrbitSolution): OrbitOverlaps {
  const satellites = before.satellites.flatMap(({ satellite, endM, endVelocityMS }) => {
    const startM = after.satellites.find((other) => other.satellite === satellite)?.startM;
    if (!endM || !endVelocityMS || !startM) return [];
    const [radialM, alongM, crossM] = orbitalDifferenceM(vector(endM), vector(endVelocityMS), vector(startM)).map((m) =>
      rounded(m, 4),
    );
    return [{ satellite, radialM, alongM, crossM }];
  });
  const sizesM = satellites.map((one) => [one.satellite, rms([one.radialM, one.alongM, one.crossM])] as const);
  return { date: after.date, systems: mediansBySystem(new Map(sizesM)), satellites };
}

export function mediansBySystem(sizesM: Map<SatelliteId, number>): OrbitOverlaps["systems"] {
  const systems: OrbitOverlaps["systems"] = {};
  for (const system of new Set([...sizesM.keys()].map((satellite) => satellite[0]))) {
    const ownM = [...sizesM].flatMap(([satellite, sizeM]) => (satellite[0] === system ? [sizeM] : []));
    systems[system] = { satellites: ownM.length, medianM: rounded(median(ownM), 4) };
  }
  return systems;
}
