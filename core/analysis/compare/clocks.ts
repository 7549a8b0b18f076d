import { mean, rms } from "../../base/statistics.ts";
import type { ClockFile, ClockSeries } from "../../formats/rinex-clock.ts";
import type { Sp3 } from "../../formats/sp3.ts";
import { sortedGroups } from "../group.ts";

/** A longer gap may hide new ambiguities, and with them a new level of the clock. */
const MAX_GAP_S = 900;
const MAX_SWEEPS = 500;
const CONVERGED_NS = 1e-7;

interface Difference {
  name: string;
  timeS: number;
  arc: string;
  /** Ours minus the reference, less the epoch's datum. */
  alignedNs: number;
  /** Also less the arc's level. */
  residualNs: number;
}

export type Clocks = Pick<ClockFile, "satellites" | "receivers">;

export const clocksOf = ({ timeS, satellites }: Sp3): Clocks => ({
  satellites: satellites.map(({ satellite, clockS }) => ({ name: satellite, timeS, clockS })),
  receivers: [],
});

function differences(ours: readonly ClockSeries[], reference: readonly ClockSeries[]): Difference[] {
  const byName = new Map(sortedGroups(reference, ({ name }) => name.slice(0, 4)));
  return ours.flatMap(({ name, timeS, clockS }) => {
    const theirs = new Map<number, number>();
    for (const series of byName.get(name.slice(0, 4)) ?? []) {
      for (const [i, value] of series.clockS.entries())
        if (!Number.isNaN(value)) theirs.set(Math.round(series.timeS[i]), value);
    }
    const found: Difference[] = [];
    for (const [i, exactS] of timeS.entries()) {
      const at = Math.round(exactS);
      const valueNs = (clockS[i] - (theirs.get(at) ?? Number.NaN)) * 1e9;
      if (Number.isNaN(valueNs)) continue;
      const last = found.at(-1);
      const arc = last && at - last.timeS <= MAX_GAP_S ? last.arc : `${name} ${at}`;
      found.push({ name, timeS: at, arc, alignedNs: valueNs, residualNs: valueNs });
    }
    return found;
  });
}

/** Least squares for an offset per epoch and one per arc, by taking out each kind of mean in turn. */
function align(all: Difference[]): void {
  const epochs = sortedGroups(all, ({ timeS }) => String(timeS)).map(([, group]) => group);
  const arcs = sortedGroups(all, ({ arc }) => arc).map(([, group]) => group);
  for (let sweep = 0, changeNs = 1; sweep < MAX_SWEEPS && changeNs > CONVERGED_NS; sweep++) {
    changeNs = 0;
    for (const groups of [epochs, arcs]) {
      for (const group of groups) {
        const meanNs = mean(group.map(({ residualNs }) => residualNs));
        changeNs = Math.max(changeNs, Math.abs(meanNs));
        for (const difference of group) {
          difference.residualNs -= meanNs;
          if (groups === epochs) difference.alignedNs -= meanNs;
        }
      }
    }
  }
}

const figures = (group: readonly Difference[]) => ({
  count: group.length,
  stdNs: rms(group.map(({ residualNs }) => residualNs)),
  rmsNs: rms(group.map(({ alignedNs }) => alignedNs)),
});

/**
 * Clock differences per system, and for the receivers as one more group. `rmsNs` is after an offset per epoch, which
 * is the datum; `stdNs` is also after an offset per arc, which phase ambiguities absorb. A group needs two clocks.
 */
export function compareClocks(ours: Clocks, reference: Clocks) {
  const groups = [
    ...sortedGroups(differences(ours.satellites, reference.satellites), ({ name }) => name[0]),
    ...sortedGroups(differences(ours.receivers, reference.receivers), () => "receivers"),
  ].filter(([, all]) => all.some(({ name }) => name !== all[0].name));
  for (const [, all] of groups) align(all);
  return {
    details: groups.flatMap(([, all]) =>
      sortedGroups(all, ({ name }) => name).map(([clock, own]) => ({ clock, ...figures(own) })),
    ),
    summary: groups.map(([group, all]) => ({ group, ...figures(all) })),
  };
}
