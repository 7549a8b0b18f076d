import { SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import type { Warn } from "../base/diagnostics.ts";
import {
  bandOf,
  carrierHz,
  isPhase,
  type ObservationCode,
  type SatelliteId,
  type System,
  systemOf,
} from "../base/signals.ts";
import type { ObservationFile, SatelliteObservations } from "../formats/observations/index.ts";
import type { PreparedDay } from "./day.ts";
import { deriveGlonassChannel } from "./glonass-channel.ts";
import type { SatelliteModel } from "./link-model.ts";
import type { StationSettings } from "./settings.ts";
import { bestOnBand, datumBands } from "./signal-choice.ts";

/** One code or phase of one satellite. */
export interface Signal {
  code: ObservationCode;
  frequencyHz: number;
  /** NaN where it is missing. */
  valueM: Float64Array;
  lli: Uint8Array;
  count: number;
  /** One of the (up to) two codes and two phases that define the link's clock and TEC level. */
  datum: boolean;
}

/** The signals of one satellite that the solution uses. Datum signals come first, the higher frequency leading. */
export interface Track {
  satellite: SatelliteModel;
  epoch: Int32Array;
  codes: Signal[];
  phases: Signal[];
}

/** In the order of the track's channels. */
export const signalsOfTrack = ({ codes, phases }: Track): Signal[] => [...codes, ...phases];

/**
 * Chooses satellites and signals, and says which were left out. Phases are turned into metres in place.
 * `unread` are the file's other satellites, among them those of systems without orbits.
 */
export function selectTracks(
  file: ObservationFile,
  unread: ReadonlySet<SatelliteId>,
  day: PreparedDay,
  settings: StationSettings,
  warn: Warn,
): Track[] {
  const tracks: Track[] = [];
  const leftOut = { orbit: [], clock: [], antenna: [], channel: [], signals: [] } as Record<string, SatelliteId[]>;
  const unknownBands = new Set<string>();
  const { signals: wanted } = settings;
  const isChosen = (system: System) =>
    settings.systems.includes(system) && (typeof wanted === "string" || wanted.some((name) => name[0] === system));
  for (const id of unread) if (isChosen(systemOf(id)) && !day.systems.has(id[0])) leftOut.orbit.push(id);

  for (const observed of [...file.satellites].sort((a, b) => (a.satellite < b.satellite ? -1 : 1))) {
    const id = observed.satellite;
    const system = systemOf(id);
    if (!isChosen(system)) continue;
    const satellite = day.satellite(id);
    if (typeof satellite === "string") {
      leftOut[satellite].push(id);
      continue;
    }
    const channel = system === "R" ? glonassChannel(observed, file, day, warn) : 0;
    if (channel === undefined) {
      leftOut.channel.push(id);
      continue;
    }

    const signals: Signal[] = [];
    for (const [index, code] of observed.codes.entries()) {
      if (typeof wanted !== "string" && !wanted.includes(system + code.slice(1))) continue;
      const frequencyHz = carrierHz(system, bandOf(code), channel);
      const valueM = observed.values[index];
      const count = scaleAndCount(valueM, isPhase(code) ? SPEED_OF_LIGHT_M_S / frequencyHz : 1);
      if (Number.isNaN(frequencyHz)) unknownBands.add(`${system} ${code}`);
      else if (count > 0) signals.push({ code, frequencyHz, valueM, lli: observed.lli[index], count, datum: false });
    }
    const track = arrange(satellite, observed.epoch, signals, wanted === "dual" || settings.setup === "iono-free");
    if (track) tracks.push(track);
    else leftOut.signals.push(id);
  }

  const { names, antex } = day.products;
  const list = (reason: string) => leftOut[reason].sort().join(" ");
  if (list("orbit")) warn("satellite-without-products", `${names.orbits} has no orbit of ${list("orbit")}`);
  if (list("clock")) warn("satellite-without-products", `${names.clocks} has no clock of ${list("clock")}`);
  if (list("antenna")) warn("satellite-without-antenna", `${antex.name} has no entry for ${list("antenna")}`);
  if (list("channel")) warn("glonass-channel-unknown", `no frequency channel is known for ${list("channel")}`);
  if (list("signals")) warn("signals-unusable", `no chosen band has both code and phase of ${list("signals")}`);
  if (unknownBands.size > 0) warn("signals-unusable", `there is no such band as ${[...unknownBands].join(", ")}`);
  return tracks;
}

function scaleAndCount(values: Float64Array, factor: number): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    values[i] *= factor;
    if (!Number.isNaN(values[i])) count++;
  }
  return count;
}

function arrange(satellite: SatelliteModel, epoch: Int32Array, signals: Signal[], dual: boolean): Track | undefined {
  const system = systemOf(satellite.id);
  const codes = signals.filter(({ code }) => !isPhase(code));
  const phases = signals.filter(({ code }) => isPhase(code));
  const withCode = phases.filter(({ code }) => bestOnBand(system, bandOf(code), codes));
  if (withCode.length === 0) return undefined;
  const bands = datumBands(system, withCode);
  const datumFirst = (list: Signal[]) => {
    const datum = bands.map((band) => bestOnBand(system, band, list) as Signal);
    for (const signal of datum) signal.datum = true;
    return dual ? datum : [...datum, ...list.filter((signal) => !signal.datum)];
  };
  return { satellite, epoch, codes: datumFirst(codes), phases: datumFirst(phases) };
}

function glonassChannel(observed: SatelliteObservations, file: ObservationFile, day: PreparedDay, warn: Warn) {
  const id = observed.satellite;
  const stated: number | undefined = file.header.glonassChannels[id] ?? day.products.glonassChannels[id];
  const derived = deriveGlonassChannel(observed);
  if (stated !== undefined && derived !== undefined && stated !== derived) {
    warn("glonass-channel-conflict", `${id} is listed on channel ${stated}, but its data is on ${derived}`);
  }
  return derived ?? stated;
}
