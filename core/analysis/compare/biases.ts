import { CLOCK_BANDS, carrierHz, isPhase } from "../../base/signals.ts";
import { mean, rms } from "../../base/statistics.ts";
import type { GpsSeconds } from "../../base/time.ts";
import type { Bias } from "../../formats/bias-sinex.ts";
import { bestOnBand } from "../../station/signal-choice.ts";
import { type BiasOwner, biasOwners, firstCode, NO_SIGNAL } from "../bias-differences.ts";
import { sortedGroups } from "../group.ts";

/** The reference's own DSBs, or else each code against the first. */
function pairsOf(ours: BiasOwner, theirs: BiasOwner): [string, string][] {
  const stated = theirs.rows.filter(({ kind }) => kind === "DSB");
  if (stated.length > 0)
    return sortedGroups(stated, ({ code, code2 }) => code + code2).map(([, [row]]) => [row.code, row.code2]);
  const shared = ours.codes.filter((code) => theirs.codes.includes(code) && !isPhase(code));
  const first = firstCode(ours.system, shared);
  return shared.flatMap((code) => (first && code !== first ? [[first, code] as [string, string]] : []));
}

/** The Melbourne-Wübbena combination of a satellite's biases: unlike a single phase bias, it does not hold the clock. */
function wideLaneErrorCycles(ours: BiasOwner, theirs: BiasOwner): number {
  const bands = CLOCK_BANDS[ours.system];
  const [highGhz, lowGhz] = bands.map((band) => carrierHz(ours.system, band) / 1e9);
  const errorNs = (kind: string, band: number) => {
    const shared = ours.codes.filter((code) => code[0] === kind && theirs.codes.includes(code));
    const code = bestOnBand(
      ours.system,
      band,
      shared.map((name) => ({ code: name, count: 1 })),
    )?.code;
    return code ? ours.differenceNs(code, NO_SIGNAL) - theirs.differenceNs(code, NO_SIGNAL) : Number.NaN;
  };
  const narrowCodeNs = (highGhz * errorNs("C", bands[0]) + lowGhz * errorNs("C", bands[1])) / (highGhz + lowGhz);
  return highGhz * errorNs("L", bands[0]) - lowGhz * errorNs("L", bands[1]) - (highGhz - lowGhz) * narrowCodeNs;
}

function wideLanes(both: readonly [BiasOwner, BiasOwner][]) {
  const errors = both
    .filter(([{ station, system }]) => station === "" && system !== "R")
    .map(([ours, theirs]) => ({ system: ours.system, turnRad: 2 * Math.PI * wideLaneErrorCycles(ours, theirs) }))
    .filter(({ turnRad }) => !Number.isNaN(turnRad));
  return sortedGroups(errors, ({ system }) => system).map(([system, own]) => {
    const turns = own.map(({ turnRad }) => turnRad);
    const centreRad = Math.atan2(mean(turns.map(Math.sin)), mean(turns.map(Math.cos)));
    const cycles = turns.map((turnRad) => (turnRad - centreRad) / (2 * Math.PI));
    return { system, count: own.length, rmsCycles: rms(cycles.map((value) => value - Math.round(value))) };
  });
}

/**
 * Differential code biases at a time. A constant can move from all satellites to all receivers, so the satellites'
 * mean difference (`datumNs`) is moved back first. Phase biases are compared as wide lanes, modulo one cycle.
 */
export function compareBiases(ours: readonly Bias[], reference: readonly Bias[], timeS: GpsSeconds) {
  const theirs = biasOwners(reference, timeS);
  const both = [...biasOwners(ours, timeS)].flatMap(([key, owner]): [BiasOwner, BiasOwner][] => {
    const other = theirs.get(key);
    return other ? [[owner, other]] : [];
  });
  const errorNs = ([own, other]: [BiasOwner, BiasOwner], code: string, code2: string) =>
    own.differenceNs(code, code2) - other.differenceNs(code, code2);
  const errors = both.flatMap((pair) =>
    pairsOf(...pair)
      .map(([code, code2]) => ({ owner: pair[0], code, code2, valueNs: errorNs(pair, code, code2) }))
      .filter(({ valueNs }) => !Number.isNaN(valueNs)),
  );
  const pairs = sortedGroups(errors, ({ owner, code, code2 }) => `${owner.system} ${code}-${code2}`).map(
    ([signals, all]) => {
      const { owner, code, code2 } = all[0];
      const satellites = both.filter(([{ station, system }]) => station === "" && system === owner.system);
      const datumNs = mean(satellites.map((pair) => errorNs(pair, code, code2)).filter(Number.isFinite)) || 0;
      const rows = all.map(({ owner: { station, satellite }, valueNs }) => ({
        signals,
        station,
        satellite,
        errorNs: valueNs + (station === "" ? -datumNs : datumNs),
      }));
      return { signals, datumNs, rows };
    },
  );
  return {
    details: pairs.flatMap(({ rows }) => rows),
    summary: pairs.flatMap(({ signals, datumNs, rows }) =>
      sortedGroups(rows, ({ station }) => (station === "" ? "satellites" : "receivers")).map(([group, own]) => ({
        signals,
        group,
        count: own.length,
        datumNs,
        rmsNs: rms(own.map(({ errorNs }) => errorNs)),
      })),
    ),
    wideLanes: wideLanes(both),
  };
}
