import { bandOf, type System, systemOf } from "../base/signals.ts";
import type { Vec3 } from "../base/vector.ts";
import type { Channel, LinkTable, TableSatellite } from "./link-table.ts";

export interface StationChannel extends Channel {
  /** One of the two codes or two phases that define the link's clock and TEC level. */
  datum: boolean;
  /** The change of the observation per TECU: positive for a code, negative for a phase. */
  ionosphereMPerTecu: number;
  /** The a priori noise, as a multiple of the settings' sigma of a code or a phase. */
  noiseFactor: number;
}

/** The station stage's own link table: no weights yet, and a few more columns. */
export interface StationTable extends Pick<LinkTable, "satellites" | "passes"> {
  intervalS: number;
  channels: StationChannel[];
  /** Per satellite. */
  linkCounts: number[];
  epochs: LinkTable["epochs"] & {
    /** The point of linearisation. */
    markerM: Vec3[];
    zenithAprioriM: Float64Array;
  };
  links: Omit<LinkTable["links"], "rangeSigmaM"> & {
    epoch: Int32Array;
    /** The range error that the products themselves declare: clock interpolation and uncertain yaw. */
    productSigmaM: Float64Array;
    /** From IONEX, or NaN. */
    aprioriTecu: Float64Array;
  };
  observations: Omit<LinkTable["observations"], "sigmaM"> & {
    /** 1 for one that takes no part in the adjustment: a gross error, or a pass too short to check. */
    excluded: Uint8Array;
  };
}

export const systemOfChannel = (table: StationTable, channel: Channel): System =>
  systemOf(table.satellites[channel.satellite].id);

const SYSTEM_NAMES: Record<System, string> = { G: "GPS", R: "GLONASS", E: "Galileo", C: "BeiDou-3", J: "QZSS" };

/** Satellites whose signals a receiver delays alike: a system, but BeiDou's two generations apart. */
export const constellationOf = ({ id, block }: TableSatellite): string =>
  block.startsWith("BEIDOU-2") ? "BeiDou-2" : SYSTEM_NAMES[systemOf(id)];

/** The observation types of each system, such as `GL1C`, and which of them each channel is. */
export function signalsOf(table: StationTable): { signals: string[]; signalOf: Int32Array } {
  const names = table.channels.map((channel) => systemOfChannel(table, channel) + channel.code);
  const signals = [...new Set(names)];
  return { signals, signalOf: Int32Array.from(names, (name) => signals.indexOf(name)) };
}

/** `G05 L1C` */
export const channelName = (table: StationTable, channel: Channel): string =>
  `${table.satellites[channel.satellite].id} ${channel.code}`;

/** The datum channels of one kind (`C` or `L`) of a satellite, the higher frequency first. */
export const datumChannels = (table: StationTable, satellite: number, kind: "C" | "L"): StationChannel[] =>
  table.channels.filter((channel) => channel.satellite === satellite && channel.datum && channel.code[0] === kind);

export const isOnDatumBand = (table: StationTable, { satellite, code }: Channel): boolean =>
  datumChannels(table, satellite, "L").some((datum) => bandOf(datum.code) === bandOf(code));
