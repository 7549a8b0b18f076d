import { bandOf, CLOCK_BANDS, isPhase, isSystem, type ObservationCode, type System } from "../base/signals.ts";
import type { GpsSeconds } from "../base/time.ts";
import type { Bias } from "../formats/bias-sinex.ts";
import { sortedGroups } from "./group.ts";

/** The biases of a satellite, or those of a receiver for one system (or for one GLONASS satellite). */
export interface BiasOwner {
  /** "" for a satellite. */
  station: string;
  satellite: string;
  system: System;
  codes: ObservationCode[];
  rows: readonly Bias[];
  /** The bias of `code` minus that of `other`; NaN when no chain of OSBs and DSBs joins them. */
  differenceNs(code: ObservationCode, other: ObservationCode): number;
}

/** Stands for "no bias", to which an OSB is the difference. */
export const NO_SIGNAL = "";

function ownerOf(rows: readonly Bias[]): BiasOwner {
  function chainNs(code: string, target: string, visited: string[]): number {
    if (code === target) return 0;
    const steps = rows
      .flatMap((row) =>
        row.code === code
          ? { to: row.code2, ns: row.valueNs }
          : row.code2 === code
            ? { to: row.code, ns: -row.valueNs }
            : [],
      )
      .filter(({ to }) => !visited.includes(to));
    const direct = steps.find(({ to }) => to === target);
    if (direct) return direct.ns;
    visited.push(...steps.map(({ to }) => to));
    return steps.map(({ to, ns }) => ns + chainNs(to, target, visited)).find(Number.isFinite) ?? Number.NaN;
  }
  const { station, satellite } = rows[0];
  return {
    station: station.slice(0, 4),
    satellite,
    system: satellite[0] as System,
    rows,
    codes: [...new Set(rows.flatMap(({ code, code2 }) => [code, code2]))].filter((code) => code !== NO_SIGNAL).sort(),
    differenceNs: (code, other) => chainNs(code, other, [code]),
  };
}

/** Absolute biases are conventions; their differences are what two products, or two days, have in common. */
export function biasOwners(biases: readonly Bias[], timeS: GpsSeconds): Map<string, BiasOwner> {
  const valid = biases.filter(
    ({ kind, satellite, fromS, untilS }) =>
      kind !== "ISB" && isSystem(satellite[0]) && fromS <= timeS && timeS < untilS,
  );
  const groups = sortedGroups(valid, ({ station, satellite }) => `${station.slice(0, 4)} ${satellite}`.trim());
  return new Map(groups.map(([key, rows]) => [key, ownerOf(rows)]));
}

/** The code that others are set against: the first in alphabetical order on the upper clock band (thesis 6.1.2). */
export function firstCode(system: System, codes: readonly ObservationCode[]): ObservationCode | undefined {
  const sorted = codes.filter((code) => !isPhase(code)).sort();
  return sorted.find((code) => bandOf(code) === CLOCK_BANDS[system][0]) ?? sorted[0];
}
