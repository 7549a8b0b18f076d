import { RAD_PER_DEG, SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import { select } from "../base/statistics.ts";
import { dayStartS } from "../base/time.ts";
import type { Vec3 } from "../base/vector.ts";
import { ionexSlantTecu } from "../models/ionosphere/ionex-tec.ts";
import { secondOrderMHz3PerTecu } from "../models/ionosphere/second-order.ts";
import { firstCodeM, transmitSecondOfDay } from "./code-position.ts";
import type { DayProducts } from "./day.ts";
import type { EpochGrid } from "./epoch-grid.ts";
import type { LinkModel, ReceiverState } from "./link-model.ts";
import type { Pass } from "./link-table.ts";
import { channelsOf, SignalWalk } from "./signal-walk.ts";
import type { Setup, Site } from "./site.ts";
import { allocateColumns, type StationChannel, type StationTable, trimColumns } from "./station-table.ts";
import type { Track } from "./tracks.ts";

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

/** Subtracts the computed values from the observed ones. Also counts, per satellite, the links that lack products. */
export function linearise(input: LineariseInput): { table: StationTable; uncovered: Int32Array } {
  const builder = new TableBuilder(input);
  for (let at = 0; at < input.grid.secondOfDay.length; at++) builder.addEpoch(at);
  return { table: builder.finish(), uncovered: builder.uncovered };
}

class TableBuilder {
  readonly uncovered: Int32Array;
  private readonly room: { epochs: number; links: number; observations: number };
  private readonly columns: ReturnType<typeof allocateColumns>;
  private readonly channels: StationChannel[] = [];
  private readonly passes: Pass[] = [];
  private readonly walks: SignalWalk[];
  private readonly minSinElevation: number;
  private readonly yawUnknown: Uint8Array;
  private readonly clocksM: Float64Array;
  private setup: Setup;
  /** The next free rows. */
  private epoch = 0;
  private link = 0;

  constructor(private readonly input: LineariseInput) {
    const { tracks, grid, breaks } = input;
    const mostLinks = tracks.map(({ epoch }) => Math.min(epoch.length, grid.secondOfDay.length));
    this.room = {
      epochs: grid.secondOfDay.length,
      links: mostLinks.reduce((sum, count) => sum + count, 2),
      observations: tracks.reduce(
        (sum, { codes, phases }, t) => sum + mostLinks[t] * (codes.length + phases.length),
        2,
      ),
    };
    this.columns = allocateColumns(this.room.epochs, this.room.links, this.room.observations);
    const target = { observations: this.columns.observations, passes: this.passes };
    this.walks = tracks.map((track, t) => {
      const walk = new SignalWalk(track, breaks[t], this.channels.length, target);
      this.channels.push(...channelsOf(track, t));
      return walk;
    });
    this.minSinElevation = Math.sin(input.cutoffDeg * RAD_PER_DEG);
    this.uncovered = new Int32Array(tracks.length);
    this.yawUnknown = new Uint8Array(tracks.length);
    this.clocksM = new Float64Array(tracks.length);
    this.setup = input.site.setupAt(0);
  }

  addEpoch(at: number): void {
    const { grid, site, markerM } = this.input;
    const { epochs } = this.columns;
    const secondOfDay = grid.secondOfDay[at];
    const receiver = site.stateAt(secondOfDay, markerM[at]);
    const setup = site.setupAt(secondOfDay);
    if (setup !== this.setup) for (const walk of this.walks) walk.endPasses();
    this.setup = setup;
    const firstLink = this.link;
    for (let t = 0; t < grid.samples.length; t++) {
      if (grid.samples[t][at] >= 0) this.addLink(t, grid.samples[t][at], receiver);
    }
    if (this.link === firstLink) return;
    epochs.secondOfDay[this.epoch] = secondOfDay;
    epochs.clockM[this.epoch] = this.removeClock(firstLink);
    epochs.markerM.push(markerM[at]);
    epochs.zenithAprioriM[this.epoch] = receiver.zenithHydrostaticM + receiver.zenithWetM;
    epochs.linkStart[++this.epoch] = this.link;
  }

  finish(): StationTable {
    const { room, channels, passes } = this;
    const { epochs, links, observations } = this.columns;
    return {
      intervalS: this.input.intervalS,
      satellites: this.input.tracks.map(({ satellite: { id, vehicle, block } }) => ({ id, vehicle, block })),
      channels,
      passes,
      epochs: trimColumns(epochs, room.epochs, this.epoch),
      links: trimColumns(links, room.links, this.link),
      observations: trimColumns(observations, room.observations, links.observationStart[this.link]),
    };
  }

  private addLink(t: number, sample: number, receiver: ReceiverState): void {
    const { tracks, products, site } = this.input;
    const { links } = this.columns;
    const walk = this.walks[t];
    const { model } = walk;
    const codeM = firstCodeM(tracks[t], sample);
    if (Number.isNaN(codeM)) return;
    const transmitS = transmitSecondOfDay(tracks[t], receiver.secondOfDay, codeM);
    const outcome = model.evaluate(receiver, transmitS, this.minSinElevation);
    this.uncovered[t] += Number(outcome === "no-products");
    if (outcome !== "visible") return;

    // While the yaw is unknown, the wind-up may gain or lose a whole turn.
    if (this.yawUnknown[t] && model.yawSigmaRad < 1) walk.endPasses();
    this.yawUnknown[t] = Number(model.yawSigmaRad >= 1);
    const { tecu, secondOrderMHz3 } = mappedIonosphere(products, site, receiver.secondOfDay, model);
    const link = this.link++;
    links.epoch[link] = this.epoch;
    links.satellite[link] = t;
    links.aprioriTecu[link] = tecu;
    this.noteGeometry(link, model, transmitS);
    walk.compute(secondOrderMHz3);
    links.observationStart[link + 1] = walk.append(sample, links.observationStart[link]);
  }

  private noteGeometry(link: number, model: LinkModel, transmitS: number): void {
    const { links } = this.columns;
    for (let axis = 0; axis < 3; axis++) {
      links.lineOfSight[3 * link + axis] = model.lineOfSight[axis];
      links.bodyDirection[3 * link + axis] = model.bodyDirection[axis];
    }
    links.elevationRad[link] = model.elevationRad;
    links.azimuthRad[link] = model.azimuthRad;
    links.travelTimeS[link] = model.geometricM / SPEED_OF_LIGHT_M_S;
    links.wetMapping[link] = model.wetMapping;
    links.gradientMapping[link] = model.gradientMapping;
    links.satelliteClockM[link] = model.satelliteClockM;
    const clockSigmaM = model.satellite.clock.interpolationSigmaM(transmitS);
    const yawSigmaM = RANGE_M_PER_YAW_RAD * model.yawSigmaRad;
    links.productSigmaM[link] = Math.sqrt(clockSigmaM * clockSigmaM + yawSigmaM * yawSigmaM);
  }

  /** Takes the median of the links' first codes off the epoch's observations, and returns it. */
  private removeClock(firstLink: number): number {
    const { observationStart } = this.columns.links;
    const { residualM } = this.columns.observations;
    const count = this.link - firstLink;
    for (let i = 0; i < count; i++) this.clocksM[i] = residualM[observationStart[firstLink + i]];
    const clockM = select(this.clocksM, count, count >> 1);
    for (let o = observationStart[firstLink]; o < observationStart[this.link]; o++) residualM[o] -= clockM;
    return clockM;
  }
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
