import { bandOf, isPhase, systemOf } from "../base/signals.ts";
import { dayStartS, SECONDS_PER_DAY } from "../base/time.ts";
import type { Bias } from "../formats/bias-sinex.ts";
import { type KnownBiases, resolveBiases } from "./apriori-biases.ts";
import type { DayProducts } from "./day.ts";
import type { StationTable } from "./station-table.ts";

/** What is known of one channel's bias before the adjustment. */
export interface ChannelBias {
  /** The satellite's and the receiver's, as far as they are known. */
  valueM: number;
  /** Whether each end's bias is known in relation to the other bands. */
  satelliteKnown: boolean;
  receiverKnown: boolean;
}

export const UNKNOWN_BIAS: ChannelBias = { valueM: 0, satelliteKnown: false, receiverKnown: false };

/** Looks up each channel in the day's bias files, and then among the biases that come with the IONEX maps. */
export function channelBiases(table: StationTable, station: string, products: DayProducts): ChannelBias[] {
  const noonS = dayStartS(products.day) + SECONDS_PER_DAY / 2;
  const code = station.slice(0, 4);
  const files = [...products.biases.map(({ biases }) => biases), products.ionex?.biases ?? []].map((rows) =>
    rows.filter(
      (row) =>
        !(noonS < row.fromS || noonS > row.untilS) && (!row.station || row.station.slice(0, 4).toUpperCase() === code),
    ),
  );
  const resolved = table.satellites.map(({ id }) => {
    const of = (owns: (row: Bias) => boolean) =>
      resolveBiases(
        systemOf(id),
        files.map((rows) => rows.filter(owns)),
      );
    const ofLink = of((row) => row.station !== "" && row.satellite === id);
    return {
      satellite: of((row) => row.station === "" && row.satellite === id),
      receiver: ofLink.acrossBands ? ofLink : of((row) => row.station !== "" && row.satellite === id[0]),
    };
  });

  return table.channels.map((channel) => {
    const { satellite, receiver } = resolved[channel.satellite];
    if (isPhase(channel.code)) {
      // A satellite's phase bias is the same for all tracking modes of a band, since RINEX aligns them.
      const valueM = satellite.valuesM.get(channel.code) ?? onSameBand(satellite, channel.code);
      return { valueM: valueM ?? 0, satelliteKnown: valueM !== undefined, receiverKnown: false };
    }
    const valueM = (known: KnownBiases) => known.valuesM.get(channel.code) ?? onSameBand(known, channel.code) ?? 0;
    return {
      valueM: valueM(satellite) + valueM(receiver),
      satelliteKnown: satellite.acrossBands && satellite.valuesM.has(channel.code),
      receiverKnown: receiver.acrossBands && onSameBand(receiver, channel.code) !== undefined,
    };
  });
}

function onSameBand({ valuesM }: KnownBiases, code: string): number | undefined {
  return [...valuesM].find(([other]) => other[0] === code[0] && bandOf(other) === bandOf(code))?.[1];
}
