import { RAD_PER_DEG, SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import { bandOf, ionosphereMPerTecu, isPhase } from "../base/signals.ts";
import { select } from "../base/statistics.ts";
import { dayStartS } from "../base/time.ts";
import type { Vec3 } from "../base/vector.ts";
import { HALF_CYCLE } from "../formats/observations/index.ts";
import { ionexSlantTecu } from "../models/ionosphere/ionex-tec.ts";
import { secondOrderMHz3PerTecu } from "../models/ionosphere/second-order.ts";
import { firstCodeM, transmitSecondOfDay } from "./code-position.ts";
import type { DayProducts } from "./day.ts";
import type { EpochGrid } from "./epoch-grid.ts";
import { LinkModel } from "./link-model.ts";
import type { Pass } from "./link-table.ts";
import type { Site } from "./site.ts";
import { allocateColumns, type StationChannel, type StationTable, trimColumns } from "./station-table.ts";
import type { Signal, Track } from "./tracks.ts";

/** The range error per radian of wrong yaw: wind-up, and an antenna offset of some decimetres seen off nadir. */
const RANGE_M_PER_YAW_RAD = 0.04;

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

/** A signal, and how far it has been walked. */
interface Cursor {
  signal: Signal;
  band: number;
  channel: number;
  /** Phases only. */
  breaks?: Uint8Array;
  pass: number;
  sample: number;
}

/** Subtracts the computed values from the observed ones. Also counts, per satellite, the links that lack products. */
export function linearise(input: LineariseInput): { table: StationTable; uncovered: Int32Array } {
  const { tracks, grid, site, products } = input;
  const channels: StationChannel[] = [];
  const passes: Pass[] = [];
  const cursors = tracks.map((track, satellite) =>
    [...track.codes, ...track.phases].map((signal, index): Cursor => {
      const { code, frequencyHz, datum } = signal;
      const delay = ionosphereMPerTecu(frequencyHz) * (isPhase(code) ? -1 : 1);
      const noiseFactor = isPhase(code) ? 1575.42e6 / frequencyHz : 1;
      const channel =
        channels.push({ satellite, code, frequencyHz, datum, ionosphereMPerTecu: delay, noiseFactor }) - 1;
      const breaks = isPhase(code) ? input.breaks[satellite][index - track.codes.length] : undefined;
      return { signal, band: bandOf(code), channel, breaks, pass: -1, sample: -1 };
    }),
  );
  const linksOf = grid.samples.map((samples) => samples.reduce((sum, sample) => sum + (sample < 0 ? 0 : 1), 0));
  const room = {
    epochs: grid.secondOfDay.length,
    links: linksOf.reduce((sum, count) => sum + count, 2),
    observations: linksOf.reduce((sum, count, t) => sum + count * cursors[t].length, 2),
  };
  const { epochs, links, observations } = allocateColumns(room.epochs, room.links, room.observations);
  const models = tracks.map(({ satellite }) => new LinkModel(satellite));
  const minSinElevation = Math.sin(input.cutoffDeg * RAD_PER_DEG);
  const uncovered = new Int32Array(tracks.length);
  const yawUnknown = new Uint8Array(tracks.length);
  const antennaM = new Float64Array(10);
  const clocksM = new Float64Array(tracks.length);
  let [epoch, link, o] = [0, 0, 0];

  function addLink(t: number, sample: number, secondOfDay: number, transmitS: number): void {
    const model = models[t];
    const { elevationRad, azimuthRad, rangeM } = model;
    links.epoch[link] = epoch;
    links.satellite[link] = t;
    for (let axis = 0; axis < 3; axis++) {
      links.lineOfSight[3 * link + axis] = model.lineOfSight[axis];
      links.bodyDirection[3 * link + axis] = model.bodyDirection[axis];
    }
    links.elevationRad[link] = elevationRad;
    links.azimuthRad[link] = azimuthRad;
    links.travelTimeS[link] = model.geometricM / SPEED_OF_LIGHT_M_S;
    links.wetMapping[link] = model.wetMapping;
    links.gradientMapping[link] = model.gradientMapping;
    links.satelliteClockM[link] = model.satelliteClockM;
    const clockSigmaM = model.satellite.clock.interpolationSigmaM(transmitS);
    links.productSigmaM[link] = Math.sqrt(clockSigmaM ** 2 + (RANGE_M_PER_YAW_RAD * model.yawSigmaRad) ** 2);
    const { tecu, secondOrderMHz3 } = mappedIonosphere(products, site, secondOfDay, model);
    links.aprioriTecu[link] = tecu;

    // While the yaw is unknown, the wind-up may gain or lose a whole turn.
    if (yawUnknown[t] && model.yawSigmaRad < 1) for (const cursor of cursors[t]) cursor.pass = -1;
    yawUnknown[t] = Number(model.yawSigmaRad >= 1);

    const first = o;
    let knownBands = 0;
    for (const cursor of cursors[t]) {
      const { signal, band } = cursor;
      const valueM = signal.valueM[sample];
      if (Number.isNaN(valueM)) continue;
      if (!(knownBands & (1 << band))) antennaM[band] = model.receiverAntennaM(band) + model.satelliteAntennaM(band);
      knownBands |= 1 << band;
      const { frequencyHz } = signal;
      const signalM = model.signalM(cursor.breaks !== undefined, band, frequencyHz, secondOrderMHz3);
      let residualM = valueM - rangeM - antennaM[band] - signalM;
      if (cursor.breaks) {
        const wavelengthM = SPEED_OF_LIGHT_M_S / frequencyHz;
        let broken = cursor.pass < 0;
        for (let i = cursor.sample + 1; i <= sample && !broken; i++) broken = cursor.breaks[i] === 1;
        if (broken) {
          const removedCycles = Math.round((residualM - observations.residualM[first]) / wavelengthM);
          const halfCycle = (signal.lli[sample] & HALF_CYCLE) !== 0;
          cursor.pass = passes.push({ channel: cursor.channel, removedCycles, halfCycle }) - 1;
        }
        cursor.sample = sample;
        residualM -= passes[cursor.pass].removedCycles * wavelengthM;
      }
      observations.channel[o] = cursor.channel;
      observations.pass[o] = cursor.pass;
      observations.residualM[o++] = residualM;
    }
    links.observationStart[++link] = o;
  }

  let setup = site.setupAt(0);
  for (let at = 0; at < room.epochs; at++) {
    const secondOfDay = grid.secondOfDay[at];
    const receiver = site.stateAt(secondOfDay, input.markerM[at]);
    if (site.setupAt(secondOfDay) !== setup) for (const cursor of cursors.flat()) cursor.pass = -1;
    setup = site.setupAt(secondOfDay);
    const [firstLink, firstObservation] = [link, o];
    for (let t = 0; t < tracks.length; t++) {
      const sample = grid.samples[t][at];
      const codeM = sample < 0 ? Number.NaN : firstCodeM(tracks[t], sample);
      if (Number.isNaN(codeM)) continue;
      const transmitS = transmitSecondOfDay(tracks[t], secondOfDay, codeM);
      const outcome = models[t].evaluate(receiver, transmitS, minSinElevation);
      if (outcome === "no-products") uncovered[t]++;
      if (outcome !== "visible") continue;
      addLink(t, sample, secondOfDay, transmitS);
      clocksM[link - 1 - firstLink] = observations.residualM[links.observationStart[link - 1]];
    }
    if (link === firstLink) continue;
    const clockM = select(clocksM, link - firstLink, (link - firstLink) >> 1);
    for (let i = firstObservation; i < o; i++) observations.residualM[i] -= clockM;
    epochs.secondOfDay[epoch] = secondOfDay;
    epochs.clockM[epoch] = clockM;
    epochs.markerM.push(input.markerM[at]);
    epochs.zenithAprioriM[epoch] = receiver.zenithHydrostaticM + receiver.zenithWetM;
    epochs.linkStart[++epoch] = link;
  }

  const table: StationTable = {
    intervalS: input.intervalS,
    satellites: tracks.map(({ satellite: { id, vehicle, block } }) => ({ id, vehicle, block })),
    channels,
    passes,
    epochs: trimColumns(epochs, room.epochs, epoch),
    links: trimColumns(links, room.links, link),
    observations: trimColumns(observations, room.observations, o),
  };
  return { table, uncovered };
}

const NO_IONOSPHERE = { tecu: Number.NaN, secondOrderMHz3: 0 };

/** The link's slant TEC in the IONEX maps, and the second-order delay that follows from it. */
export function mappedIonosphere({ ionex, day }: DayProducts, { place }: Site, secondOfDay: number, model: LinkModel) {
  if (!ionex) return NO_IONOSPHERE;
  const timeS = dayStartS(day) + secondOfDay;
  const { azimuthRad, elevationRad } = model;
  const tecu = ionexSlantTecu(ionex, timeS, place, azimuthRad, elevationRad);
  return {
    tecu,
    secondOrderMHz3: tecu > 0 ? tecu * secondOrderMHz3PerTecu(timeS, place, azimuthRad, elevationRad) : 0,
  };
}
