import { RAD_PER_DEG, SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import type { Warn } from "../base/diagnostics.ts";
import { fromEnu } from "../base/geodetic.ts";
import { bandOf, isPhase } from "../base/signals.ts";
import { dayStartS, formatTime } from "../base/time.ts";
import { dot, type Vec3 } from "../base/vector.ts";
import { sampleAt } from "./epoch-grid.ts";
import { Kernel } from "./kernel/kernel.ts";
import { type LineariseInput, modelTrack, receiversOf } from "./linearise.ts";
import { LinkModel, linkModelBytes } from "./link-model.ts";
import type { StationTable } from "./station-table.ts";
import { signalsOfTrack } from "./tracks.ts";

/** Every modelled term of one link's observations, in metres, each with the sign it has in the computed value. */
export interface Trace {
  satellite: string;
  time: string;
  elevationDeg: number;
  azimuthDeg: number;
  markerM: Vec3;
  commonTermsM: Record<string, number>;
  observations: { code: string; observedM: number; termsM: Record<string, number>; observedMinusComputedM: number }[];
}

export function traceLink(
  input: LineariseInput,
  table: StationTable,
  wanted: { satellite: string; time: string },
  warn: Warn,
): Trace | undefined {
  const { tracks, grid, site, products } = input;
  const { links, epochs, observations } = table;
  const t = table.satellites.findIndex(({ id }) => id === wanted.satellite);
  const own = [...links.satellite.keys()].filter((link) => links.satellite[link] === t);
  if (own.length === 0) {
    warn("nothing-to-trace", `the solution has no observation of ${wanted.satellite}`);
    return undefined;
  }
  const [hour, minute = 0, second = 0] = wanted.time.split(":").map(Number);
  const distanceS = (link: number) =>
    Math.abs(epochs.secondOfDay[links.epoch[link]] - (hour * 3600 + minute * 60 + second));
  const link = own.reduce((best, other) => (distanceS(other) < distanceS(best) ? other : best));

  const track = tracks[t];
  const kernel = new Kernel(linkModelBytes(grid.secondOfDay.length));
  const modelled = modelTrack(new LinkModel(kernel, receiversOf(input)), input, t);
  const row = own.indexOf(link);
  const [x, y, z] = kernel.view("termSight").subarray(3 * row);
  const withSecondOrderM = kernel.view("termSignalM").slice();
  kernel.view("termSecondOrderMHz3").fill(0);
  modelled.sum();

  const epoch = links.epoch[link];
  const secondOfDay = epochs.secondOfDay[epoch];
  const markerM = epochs.markerM[epoch];
  const alongSight = (offsetM: Vec3) => -dot(offsetM, [x, y, z]);
  const offsetsM = {
    eccentricity: alongSight(
      fromEnu(site.stateAt(secondOfDay, markerM).frame, site.setupAt(secondOfDay).eccentricityEnuM),
    ),
    ...Object.fromEntries(
      Object.entries(site.displacement.effects).map(([name, at]) => [name, alongSight(at(secondOfDay))]),
    ),
  };
  const commonTermsM = {
    geometricRange: kernel.view("termGeometricM")[row] - Object.values(offsetsM).reduce((sum, termM) => sum + termM),
    ...offsetsM,
    receiverClock: epochs.clockM[epoch],
    satelliteClock: -links.satelliteClockM[link],
    relativity: kernel.view("termRelativityM")[row],
    shapiro: kernel.view("termShapiroM")[row],
    hydrostaticDelay: kernel.view("termHydrostaticM")[row],
    wetDelay: kernel.view("termWetM")[row],
  };
  const { bands } = modelled;
  const sample = sampleAt(track, grid, grid.secondOfDay.indexOf(secondOfDay));
  const signals = signalsOfTrack(track);
  const listed: Trace["observations"] = [];
  for (let o = links.observationStart[link]; o < links.observationStart[link + 1]; o++) {
    const { code, frequencyHz } = table.channels[observations.channel[o]];
    const phase = isPhase(code);
    const cell = row * bands.length + bands.indexOf(bandOf(code));
    const ownM = kernel.view("termSignalM")[2 * cell + Number(phase)];
    const wholeCyclesM = phase && (table.passes[observations.pass[o]].removedCycles * SPEED_OF_LIGHT_M_S) / frequencyHz;
    listed.push({
      code,
      observedM: signals.filter((signal) => signal.code === code)[0].valueM[sample],
      termsM: {
        receiverAntenna: kernel.view("termReceiverAntennaM")[cell],
        satelliteAntenna: kernel.view("termSatelliteAntennaM")[cell],
        secondOrderIonosphere: withSecondOrderM[2 * cell + Number(phase)] - ownM,
        ...(wholeCyclesM === false ? { codeVariation: ownM } : { windUp: ownM, wholeCycles: wholeCyclesM }),
      },
      observedMinusComputedM: observations.residualM[o],
    });
  }
  return {
    satellite: wanted.satellite,
    time: formatTime(dayStartS(products.day), secondOfDay),
    elevationDeg: links.elevationRad[link] / RAD_PER_DEG,
    azimuthDeg: links.azimuthRad[link] / RAD_PER_DEG,
    markerM,
    commonTermsM,
    observations: listed,
  };
}
