import { M_PER_NS } from "../../base/constants.ts";
import { bandOf, isPhase } from "../../base/signals.ts";
import { type Day, dayStartS, SECONDS_PER_DAY } from "../../base/time.ts";
import type { Bias } from "../../formats/bias-sinex.ts";
import { P1_P2_CODES } from "../../formats/code-dcb.ts";
import type { CoreResult } from "../core.ts";
import { DRIFT_BAND, DRIFT_SPACING_S, driftName } from "../families/phase-drift.ts";
import type { SignalBias } from "../solution.ts";
import type { Biases } from "./biases.ts";

/** Bias-SINEX rows are constant. Over this span the L5 drift changes by millimetres. */
const DRIFT_ROW_S = 900;

/** The rows of the Bias-SINEX file. */
export function biasRows({ satellites, receivers }: Biases, core: CoreResult, day: Day): Bias[] {
  const startS = dayStartS(day);
  const row = ({ code, valueNs, sigmaNs }: SignalBias, satellite: string, station: string): Bias => ({
    kind: "OSB",
    satellite,
    vehicle: core.vehicles[satellite] ?? "",
    station,
    code,
    code2: "",
    fromS: startS,
    untilS: startS + SECONDS_PER_DAY,
    valueNs,
    sigmaNs,
  });
  const ofSatellites = satellites.flatMap((bias) => {
    const daily = row(bias, bias.satellite, "");
    const driftM = core.state.values[driftName(bias.satellite)];
    if (!driftM || !isPhase(bias.code) || bandOf(bias.code) !== DRIFT_BAND) return daily;
    return Array.from({ length: SECONDS_PER_DAY / DRIFT_ROW_S }, (_, index) => {
      const position = ((index + 0.5) * DRIFT_ROW_S) / DRIFT_SPACING_S;
      const node = Math.floor(position);
      const changeM = driftM[node] + (position - node) * (driftM[node + 1] - driftM[node]);
      const fromS = startS + index * DRIFT_ROW_S;
      return { ...daily, fromS, untilS: fromS + DRIFT_ROW_S, valueNs: daily.valueNs + changeM / M_PER_NS };
    });
  });
  const ofReceivers = receivers.flatMap((bias) => {
    const { perChannelNs, station, system } = bias;
    const channels = perChannelNs === undefined ? [] : Object.entries(core.glonassChannels);
    const links = channels.map(([id, channel]) =>
      row({ ...bias, valueNs: bias.valueNs + channel * (perChannelNs ?? 0) }, id, station),
    );
    return [row(bias, system, station), ...links];
  });
  return [...ofSatellites, ...ofReceivers];
}

/** The P1 − P2 biases that an IONEX file carries. */
export function differentialRows(rows: readonly Bias[]): Bias[] {
  const owner = ({ station, satellite }: Bias) => `${station} ${satellite}`;
  const usable = rows.filter(({ station, satellite }) => station === "" || satellite.length === 1);
  const seconds = new Map(
    usable.filter((row) => row.code === P1_P2_CODES[row.satellite[0]]?.[1]).map((row) => [owner(row), row]),
  );
  return usable.flatMap((first): Bias[] => {
    const second = seconds.get(owner(first));
    if (!second || first.code !== P1_P2_CODES[first.satellite[0]]?.[0]) return [];
    // Both go with one TEC level, so that their errors are fully correlated.
    const sigmaNs = Math.abs(second.sigmaNs - first.sigmaNs);
    return [{ ...first, kind: "DSB", code2: second.code, valueNs: first.valueNs - second.valueNs, sigmaNs }];
  });
}
