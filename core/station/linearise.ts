import { RAD_PER_DEG } from "../base/constants.ts";
import { bandOf, ionosphereMPerTecu, isPhase } from "../base/signals.ts";
import { dayStartS } from "../base/time.ts";
import type { Vec3 } from "../base/vector.ts";
import { ionexSlantTecu } from "../models/ionosphere/ionex-tec.ts";
import { secondOrderMHz3PerTecu } from "../models/ionosphere/second-order.ts";
import type { DayProducts } from "./day.ts";
import type { EpochGrid } from "./epoch-grid.ts";
import { heldBytes, holdTrack, makeRoomToHold, takeRows } from "./kernel/held-links.ts";
import { Kernel } from "./kernel/kernel.ts";
import { loadSatellite } from "./kernel/load-satellite.ts";
import { tableBytes } from "./kernel/load-table.ts";
import { type Band, LinkModel, linkModelBytes, type ModelledLinks, type ReceiverState } from "./link-model.ts";
import type { Pass } from "./link-table.ts";
import type { Site } from "./site.ts";
import type { StationChannel, StationTable } from "./station-table.ts";
import { signalsOfTrack, type Track } from "./tracks.ts";

const L1_HZ = 1575.42e6;

export interface LineariseInput {
  tracks: readonly Track[];
  /** Per track and phase, from `findSlips`. */
  breaks: readonly Uint8Array[][];
  grid: EpochGrid;
  markerM: readonly Vec3[];
  site: Site;
  products: DayProducts;
  intervalS: number;
  cutoffDeg: number;
}

function bandsOf(track: Track): Band[] {
  const hzOfBand = new Map(signalsOfTrack(track).map(({ code, frequencyHz }) => [bandOf(code), frequencyHz]));
  return Array.from(hzOfBand, ([band, frequencyHz]) => ({ band, frequencyHz }));
}

export const receiversOf = ({ grid, site, markerM }: LineariseInput): ReceiverState[] =>
  markerM.map((pointM, epoch) => site.stateAt(grid.secondOfDay[epoch], pointM));

const channelsOf = (track: Track, satellite: number): StationChannel[] =>
  signalsOfTrack(track).map(({ code, frequencyHz, datum }) => ({
    satellite,
    code,
    frequencyHz,
    datum,
    ionosphereMPerTecu: ionosphereMPerTecu(frequencyHz) * (isPhase(code) ? -1 : 1),
    noiseFactor: isPhase(code) ? L1_HZ / frequencyHz : 1,
  }));

/**
 * Subtracts the computed values from the observed ones. Also counts, per satellite, the links that lack products.
 * The table's long columns lie in the kernel, and end with it.
 */
export function linearise(input: LineariseInput): { table: StationTable; kernel: Kernel; uncovered: number[] } {
  const { tracks, grid } = input;
  const receivers = receiversOf(input);
  const kernel = kernelFor(tracks, grid);
  const model = new LinkModel(kernel, receivers);
  const channels: StationChannel[] = [];
  const passes: Pass[][] = [];
  const linkCounts: number[] = [];
  const uncovered = tracks.map((track, t) => {
    const { count, uncovered, bands } = modelTrack(model, input, t);
    const own = { links: count, satellite: t, firstChannel: channels.length, bands };
    passes.push(holdTrack(kernel, track, input.breaks[t], own));
    linkCounts.push(count);
    channels.push(...channelsOf(track, t));
    return uncovered;
  });
  const satellites = tracks.map(({ satellite: { id, vehicle, block } }) => ({ id, vehicle, block }));
  const rows = takeRows(kernel, receivers, input.markerM, tracks.length, passes.flat());
  return { table: { intervalS: input.intervalS, satellites, channels, linkCounts, ...rows }, kernel, uncovered };
}

/** Leaves the terms of one track's links in the kernel, for each of `bands` in turn. */
export function modelTrack(model: LinkModel, input: LineariseInput, t: number): ModelledLinks & { bands: number[] } {
  const { kernel } = model;
  const track = input.tracks[t];
  loadSatellite(kernel, track.satellite);
  kernel.put({ sampleEpoch: track.epoch, gridPosition: input.grid.position });
  kernel.room({ sampleOfEpoch: input.grid.secondOfDay.length });
  kernel.putJoined(
    "signalValuesM",
    signalsOfTrack(track).map(({ valueM }) => valueM),
  );
  const withoutClock = kernel.routines.findTransmitTimes(track.epoch.length, track.codes.length);
  const bands = bandsOf(track);
  const links = model.evaluate(track.satellite, bands, Math.sin(input.cutoffDeg * RAD_PER_DEG));
  mapIonosphere(kernel, input, links.count);
  links.sum();
  return { ...links, uncovered: links.uncovered + withoutClock, bands: bands.map(({ band }) => band) };
}

/** Each link's slant TEC in the IONEX maps, and the second-order delay that follows from it. */
function mapIonosphere(
  kernel: Kernel,
  { products: { ionex, day }, site: { place }, grid }: LineariseInput,
  count: number,
): void {
  kernel.room({ termTecu: grid.secondOfDay.length });
  const tecu = kernel.view("termTecu").fill(Number.NaN);
  if (!ionex) return;
  const [epoch, secondOrderMHz3] = [kernel.view("termEpoch"), kernel.view("termSecondOrderMHz3")];
  const [azimuthRad, elevationRad] = [kernel.view("termAzimuthRad"), kernel.view("termElevationRad")];
  for (let link = 0; link < count; link++) {
    const timeS = dayStartS(day) + grid.secondOfDay[epoch[link]];
    tecu[link] = ionexSlantTecu(ionex, timeS, place, azimuthRad[link], elevationRad[link]);
    if (tecu[link] > 0)
      secondOrderMHz3[link] = tecu[link] * secondOrderMHz3PerTecu(timeS, place, azimuthRad[link], elevationRad[link]);
  }
}

/** With room for all that was observed, also below the cut-off. */
function kernelFor(tracks: readonly Track[], grid: EpochGrid): Kernel {
  const epochs = grid.secondOfDay.length;
  const sum = (width: (track: Track) => number) =>
    tracks.reduce((total, track) => total + Math.min(track.epoch.length, epochs) * width(track), 0);
  const links = sum(() => 1);
  const observations = sum((track) => signalsOfTrack(track).length);
  const kernel = new Kernel(linkModelBytes(epochs) + heldBytes(links, observations) + tableBytes(links, observations));
  makeRoomToHold(kernel, links, observations);
  return kernel;
}
