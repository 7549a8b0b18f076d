import { bandOf } from "../../base/signals.ts";
import { norm, subtract, type Vec3 } from "../../base/vector.ts";
import type { ArcFix } from "../families/ambiguities.ts";
import type { FixCount } from "../solution.ts";
import { type FloatArc, type FloatStation, MIN_SPAN_S } from "./floats.ts";

export class DisjointSets<T> {
  private readonly parent = new Map<T, T>();

  find(item: T): T {
    let root = item;
    for (let up = this.parent.get(root); up !== undefined; up = this.parent.get(root)) root = up;
    if (root !== item) this.parent.set(item, root);
    return root;
  }

  /** False when the two were joined already. */
  join(a: T, b: T): boolean {
    const [first, second] = [this.find(a), this.find(b)];
    if (first !== second) this.parent.set(second, first);
    return first !== second;
  }
}

export interface Sighting {
  positionM: Vec3;
  fromS: number;
  untilS: number;
}

export const distanceM = (a: { positionM: Vec3 }, b: { positionM: Vec3 }): number =>
  norm(subtract(a.positionM, b.positionM));

export const overlapS = (a: Omit<Sighting, "positionM">, b: Omit<Sighting, "positionM">): number =>
  Math.min(a.untilS, b.untilS) - Math.max(a.fromS, b.fromS);

/** Names each arc's node: the arcs of one satellite that common view over baselines up to the limit connects. */
export function labelNodes(stations: readonly FloatStation[], maxBaselineM: number): void {
  const bySatellite = new Map<string, { arc: FloatArc; positionM: Vec3 }[]>();
  for (const { arcs, positionM } of stations) {
    for (const arc of arcs) {
      const key = `${arc.satellite} ${arc.bands}`;
      const list = bySatellite.get(key) ?? [];
      bySatellite.set(key, list);
      list.push({ arc, positionM });
    }
  }
  for (const [key, list] of bySatellite) {
    const sets = new DisjointSets<number>();
    for (const [i, a] of list.entries()) {
      for (let j = 0; j < i; j++) {
        if (overlapS(a.arc, list[j].arc) >= MIN_SPAN_S - 1 && distanceM(a, list[j]) <= maxBaselineM) sets.join(j, i);
      }
    }
    for (const [i, { arc }] of list.entries()) arc.node = `${key} view ${sets.find(i)} phase bias`;
  }
}

/** From the middle of the network outward, each station next to one before it (Prim's order). */
export function growthOrder<T extends { positionM: Vec3 }>(stations: readonly T[]): T[] {
  const left = stations.map((station) => ({
    station,
    key: stations.reduce((sum, other) => sum + distanceM(station, other), 0),
  }));
  const order: T[] = [];
  while (left.length > 0) {
    const next = left.reduce((best, { key }, i) => (key < left[best].key ? i : best), 0);
    const [{ station }] = left.splice(next, 1);
    for (const other of left) {
      other.key = Math.min(
        order.length === 0 ? Number.POSITIVE_INFINITY : other.key,
        distanceM(station, other.station),
      );
    }
    order.push(station);
  }
  return order;
}

/**
 * Counts independent double differences by system. Each raw ambiguity joins a satellite's bias to a receiver's, and
 * each loop that it closes is one more integer. With `anchored`, all satellite biases are known already.
 */
export function countDoubleDifferences(
  arcs: readonly { arc: FloatArc; fix?: ArcFix }[],
  anchored = false,
): Record<string, FixCount> {
  const counts: Record<string, FixCount> = {};
  const [possible, done] = [new DisjointSets<string>(), new DisjointSets<string>()];
  for (const { arc, fix } of arcs) {
    counts[arc.system] ??= { candidates: 0, fixed: 0 };
    const edges = [
      ...arc.bands.split("/").map((band, position) => ({ position, band, signal: band })),
      ...arc.further.map(({ position, code }) => ({ position, band: String(bandOf(code)), signal: code })),
    ];
    for (const [index, { position, band, signal }] of edges.entries()) {
      // Two tracking modes on one band close a loop within one receiver, which is no double difference.
      const mode = edges.slice(0, index).filter((edge) => edge.band === band).length;
      const ends = [`${anchored ? "" : arc.node} ${band} ${mode}`, `${arc.group} ${signal}`] as const;
      if (!possible.join(...ends)) counts[arc.system].candidates++;
      if (Number.isFinite(fix?.cycles[position]) && !done.join(...ends)) counts[arc.system].fixed++;
    }
  }
  return counts;
}
