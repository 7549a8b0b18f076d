import type { LocalFrame } from "../base/geodetic.ts";
import { systemOf } from "../base/signals.ts";
import type { Vec3 } from "../base/vector.ts";
import type { Antenna } from "../formats/antex.ts";
import { calibrationFor } from "../models/antenna.ts";
import type { Attitude } from "../models/attitude/index.ts";
import { beidouCodeVariationM, hasCodeVariation } from "../models/beidou-code.ts";
import type { LinearClock } from "../models/linear-clock.ts";
import type { PolynomialOrbit } from "../models/polynomial-orbit.ts";
import type { MappingCoefficients } from "../models/troposphere/mapping.ts";
import type { Kernel } from "./kernel/kernel.ts";
import type { TableSatellite } from "./link-table.ts";

export interface SatelliteModel extends TableSatellite {
  orbit: PolynomialOrbit;
  clock: LinearClock;
  attitude: Attitude;
  antenna: Antenna;
}

/** The receiver at one epoch. */
export interface ReceiverState {
  secondOfDay: number;
  /** The antenna reference point: marker, eccentricity and tidal displacements. */
  positionM: Vec3;
  frame: LocalFrame;
  antenna: Antenna;
  mapping: MappingCoefficients;
  /** That for which the mapping is made. */
  heightM: number;
  zenithHydrostaticM: number;
  zenithWetM: number;
}

export interface Band {
  band: number;
  frequencyHz: number;
}

/** The kernel's columns with a row per link of the current satellite, and their widths. */
const LINK_TERMS = {
  termEpoch: 1,
  termSight: 3,
  termBodyDirection: 3,
  termElevationRad: 1,
  termAzimuthRad: 1,
  termGeometricM: 1,
  termSatelliteClockM: 1,
  termRelativityM: 1,
  termShapiroM: 1,
  termHydrostaticM: 1,
  termWetM: 1,
  termWetMapping: 1,
  termGradientMapping: 1,
  termYawSigmaRad: 1,
  termWindUpCycles: 1,
} satisfies Parameters<Kernel["room"]>[0];

/** A generous size for a kernel that only models links. */
export const linkModelBytes = (epochs: number): number => 2000 * epochs + 2 ** 22;

/** What `evaluate` has left in the kernel's columns, which kernel/assembly/links.ts describes. */
export interface ModelledLinks {
  /** Those above the cut-off, and those that lack products. */
  count: number;
  uncovered: number;
  /** Fills `computedM`, with any second-order ionosphere that the caller has written to `termSecondOrderMHz3`. */
  sum(): void;
}

/** The computed observations of one receiver, a satellite at a time, for the station stage, its trace and the simulator. */
export class LinkModel {
  private readonly antennas: Antenna[];
  private readonly epochs: number;

  constructor(
    readonly kernel: Kernel,
    receivers: readonly ReceiverState[],
  ) {
    const epochs = receivers.length;
    this.epochs = epochs;
    this.antennas = [...new Set(receivers.map(({ antenna }) => antenna))];
    kernel.put({
      receiverS: receivers.map(({ secondOfDay }) => secondOfDay),
      receiverHeightM: receivers.map(({ heightM }) => heightM),
      receiverAntenna: receivers.map(({ antenna }) => this.antennas.indexOf(antenna)),
      zenithHydrostaticM: receivers.map(({ zenithHydrostaticM }) => zenithHydrostaticM),
      zenithWetM: receivers.map(({ zenithWetM }) => zenithWetM),
    });
    kernel.room({ receiverM: 3 * epochs, receiverAxes: 9 * epochs, receiverFractions: 6 * epochs });
    const [positionsM, axes, fractions] = [
      kernel.view("receiverM"),
      kernel.view("receiverAxes"),
      kernel.view("receiverFractions"),
    ];
    receivers.forEach(({ positionM, frame, mapping }, epoch) => {
      positionsM.set(positionM, 3 * epoch);
      axes.set(frame.north, 9 * epoch);
      axes.set(frame.east, 9 * epoch + 3);
      axes.set(frame.up, 9 * epoch + 6);
      fractions.set(mapping.hydrostatic, 6 * epoch);
      fractions.set(mapping.wet, 6 * epoch + 3);
    });
    kernel.room(Object.fromEntries(Object.entries(LINK_TERMS).map(([name, width]) => [name, width * epochs])));
    kernel.room({ transmitS: epochs, satelliteState: 6, yaw: 2 });
  }

  /** At the kernel's `transmitS`, of the satellite that `loadSatellite` has given it. */
  evaluate(satellite: SatelliteModel, bands: readonly Band[], minSinElevation: number): ModelledLinks {
    const { kernel } = this;
    const { attitude, block } = satellite;
    this.loadBands(satellite, bands);
    const [state, yaw] = [kernel.view("satelliteState"), kernel.view("yaw")];
    kernel.callbacks.departYaw = (secondOfDay) => {
      const departure = attitude.departure(secondOfDay, state);
      if (!departure) return;
      yaw[0] = departure.yawRad;
      yaw[1] = departure.sigmaRad;
    };
    const count = kernel.routines.modelLinks(minSinElevation, attitude.maxSinBeta);
    if (hasCodeVariation(block)) {
      const [elevationRad, variationM] = [kernel.view("termElevationRad"), kernel.view("termCodeVariationM")];
      for (let link = 0, at = 0; link < count; link++) {
        for (let i = 0; i < bands.length; i++)
          variationM[at++] = beidouCodeVariationM(block, bands[i].band, elevationRad[link]);
      }
    }
    return { count, uncovered: kernel.routines.uncoveredLinks(), sum: () => kernel.routines.sumTerms(count) };
  }

  private loadBands(satellite: SatelliteModel, bands: readonly Band[]): void {
    const { kernel } = this;
    const calibrations = [satellite.antenna, ...this.antennas].flatMap((antenna) =>
      bands.map(({ band }) => calibrationFor(antenna, systemOf(satellite.id), band)),
    );
    const patternStart = [0];
    for (const [i, { head, valuesM }] of calibrations.entries())
      patternStart.push(patternStart[i] + head.length + valuesM.length);
    kernel.putJoined(
      "patterns",
      calibrations.flatMap(({ head, valuesM }) => [head, valuesM]),
    );
    kernel.put({
      patternStart,
      bandHz: bands.map(({ frequencyHz }) => frequencyHz),
      sunCourse: satellite.attitude.frame.sun,
    });
    const cells = this.epochs * bands.length;
    kernel.room({
      termReceiverAntennaM: cells,
      termSatelliteAntennaM: cells,
      termSignalM: 2 * cells,
      computedM: 2 * cells,
    });
    kernel.reserve({ termCodeVariationM: cells, termSecondOrderMHz3: this.epochs });
  }
}
