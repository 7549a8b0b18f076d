import { M_PER_NS } from "../../base/constants.ts";
import {
  bandOf,
  carrierHz,
  ionosphereMPerTecu,
  type ObservationCode,
  type SatelliteId,
  SYSTEMS,
  type System,
  systemOf,
} from "../../base/signals.ts";
import { mean } from "../../base/statistics.ts";
import { type BiasDatum, conventionalCode } from "../bias-datum.ts";
import type { CoreResult } from "../core.ts";
import { BIAS_NAMES } from "../families/code-biases.ts";
import { Pair } from "../fixing/lanes.ts";
import type { Level, Levels } from "../ionosphere/levels.ts";
import type { NetworkSolution, SignalBias } from "../solution.ts";
import type { StationResult } from "../station-result.ts";

export type Biases = NetworkSolution["biases"];

function signalBias(
  code: ObservationCode,
  valueM: number,
  varianceM2: number,
  level: Level,
  frequencyHz: number,
): SignalBias {
  const mPerTecu = ionosphereMPerTecu(frequencyHz);
  return {
    code,
    valueNs: (valueM + mPerTecu * level.tecu) / M_PER_NS,
    sigmaNs: Math.sqrt(varianceM2 + mPerTecu ** 2 * level.varianceTecu2) / M_PER_NS,
  };
}

/** The observable-specific biases of satellites and receivers, at the TEC level that `levels` found. */
export function signalBiases(
  core: CoreResult,
  stations: readonly StationResult[],
  datum: BiasDatum,
  levels: Levels,
): Biases {
  const clockReferences: Biases["clockReferences"] = {};
  const rows = [...core.codeBiases];
  for (const system of SYSTEMS) {
    const own = core.codeBiases.filter(({ satellite }) => systemOf(satellite) === system);
    if (own.length === 0) continue;
    // Where no receiver tracks the P code, a priori biases still lead from the tracked code to it.
    clockReferences[system] = (datum.references[system] ?? []).map((code) => {
      const conventional = conventionalCode(system, code);
      if (own.some((row) => row.code === conventional)) return code;
      const derived = own.flatMap((row) => {
        const offsetM = row.code === code ? datum.fromConventional(row.satellite, code) : undefined;
        return offsetM === undefined ? [] : [{ ...row, code: conventional, valueM: row.valueM - offsetM }];
      });
      rows.push(...derived);
      return derived.length > 0 ? conventional : code;
    });
  }
  const frequencyHz = (id: SatelliteId, code: ObservationCode) =>
    carrierHz(systemOf(id), bandOf(code), core.glonassChannels[id]);
  const satellites = rows.flatMap(({ satellite, code, valueM, varianceM2 }) => {
    const level = levels.satellite(satellite);
    return level ? { satellite, ...signalBias(code, valueM, varianceM2, level, frequencyHz(satellite, code)) } : [];
  });
  const receivers = stations.flatMap(({ summary: { station }, biases }) =>
    biases.flatMap(({ system, code, valueM, varianceM2, perChannelM }) => {
      const level = levels.receiver(station, system);
      if (!level) return [];
      const bias = { station, system, ...signalBias(code, valueM, varianceM2, level, carrierHz(system, bandOf(code))) };
      return perChannelM === 0 ? bias : { ...bias, perChannelNs: perChannelM / M_PER_NS };
    }),
  );

  for (const signal of new Set(satellites.map(({ satellite, code }) => satellite[0] + code))) {
    const [system, code] = [signal[0] as System, signal.slice(1)];
    const own = satellites.filter((row) => row.satellite[0] === system && row.code === code);
    if (clockReferences[system].includes(code) || own.some(({ satellite }) => datum.setsLevel(satellite))) continue;
    const meanNs = mean(own.map(({ valueNs }) => valueNs));
    for (const row of own) row.valueNs -= meanNs;
    for (const row of receivers) if (row.system === system && row.code === code) row.valueNs += meanNs;
  }

  satellites.push(...phaseBiases(core, levels));
  satellites.sort((a, b) => (a.satellite + a.code < b.satellite + b.code ? -1 : 1));
  return { satellites, receivers, clockReferences };
}

function phaseBiases({ phaseBiases, phases, state }: CoreResult, levels: Levels): Biases["satellites"] {
  return phaseBiases.flatMap(({ satellite, bands, furtherM, rangeM, wideM, rangeVarianceM2, wideVarianceM2 }) => {
    const [highHz, lowHz] = bands.map((band) => carrierHz(systemOf(satellite), band));
    const pair = new Pair(highHz, lowHz);
    // The code biases leave out the offset of held clocks, so the wide lane does too.
    const offsetM = state.values[BIAS_NAMES.clockOffset(satellite)]?.[0] ?? 0;
    const tecu = levels.satellite(satellite)?.tecu;
    if (tecu === undefined) return [];
    return phases[satellite].flatMap((code) => {
      const beyondM = bands.includes(bandOf(code)) ? 0 : furtherM[bandOf(code)];
      if (beyondM === undefined) return [];
      const frequencyHz = carrierHz(systemOf(satellite), bandOf(code));
      const valueM =
        pair.rawM({ rangeM, wideM: wideM - offsetM }, frequencyHz) + beyondM - ionosphereMPerTecu(frequencyHz) * tecu;
      const wideShare = (highHz * lowHz) / frequencyHz ** 2;
      const sigmaM = Math.sqrt((1 + wideShare) ** 2 * rangeVarianceM2 + wideShare ** 2 * wideVarianceM2);
      return { satellite, code, valueNs: valueM / M_PER_NS, sigmaNs: sigmaM / M_PER_NS };
    });
  });
}
