import { RAD_PER_DEG, SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import type { Warn } from "../base/diagnostics.ts";
import { fromEnu } from "../base/geodetic.ts";
import { bandOf, isPhase } from "../base/signals.ts";
import { dayStartS, formatTime } from "../base/time.ts";
import { dot, type Vec3 } from "../base/vector.ts";
import { firstCodeM, transmitSecondOfDay } from "./code-position.ts";
import { type LineariseInput, mappedIonosphere } from "./linearise.ts";
import { LinkModel } from "./link-model.ts";
import type { StationTable } from "./station-table.ts";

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
  { tracks, grid, site, products }: LineariseInput,
  table: StationTable,
  wanted: { satellite: string; time: string },
  warn: Warn,
): Trace | undefined {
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

  // The wind-up accumulates, so the model is walked through the satellite's earlier links too.
  const track = tracks[t];
  const model = new LinkModel(
    track.satellite,
    [...track.codes, ...track.phases].map(({ code }) => bandOf(code)),
  );
  const sampleAt = (secondOfDay: number) => grid.samples[t][grid.secondOfDay.indexOf(secondOfDay)];
  for (const earlier of own.filter((other) => other <= link)) {
    const atS = epochs.secondOfDay[links.epoch[earlier]];
    const transmitS = transmitSecondOfDay(track, atS, firstCodeM(track, sampleAt(atS)));
    model.evaluate(site.stateAt(atS, epochs.markerM[links.epoch[earlier]]), transmitS, -1);
  }

  const epoch = links.epoch[link];
  const secondOfDay = epochs.secondOfDay[epoch];
  const markerM = epochs.markerM[epoch];
  const alongSight = (offsetM: Vec3) => -dot(offsetM, model.lineOfSight);
  const offsetsM = {
    eccentricity: alongSight(
      fromEnu(site.stateAt(secondOfDay, markerM).frame, site.setupAt(secondOfDay).eccentricityEnuM),
    ),
    ...Object.fromEntries(
      Object.entries(site.displacement.effects).map(([name, at]) => [name, alongSight(at(secondOfDay))]),
    ),
  };
  const commonTermsM = {
    geometricRange: model.geometricM - Object.values(offsetsM).reduce((sum, termM) => sum + termM),
    ...offsetsM,
    receiverClock: epochs.clockM[epoch],
    satelliteClock: -model.satelliteClockM,
    relativity: model.relativityM,
    shapiro: model.shapiroM,
    hydrostaticDelay: model.hydrostaticM,
    wetDelay: model.wetM,
  };
  const { secondOrderMHz3 } = mappedIonosphere(products, site, secondOfDay, model);
  const signals = [...track.codes, ...track.phases];
  const listed: Trace["observations"] = [];
  for (let o = links.observationStart[link]; o < links.observationStart[link + 1]; o++) {
    const { code, frequencyHz } = table.channels[observations.channel[o]];
    const [phase, band] = [isPhase(code), bandOf(code)];
    const ownM = model.signalM(phase, band, frequencyHz, 0);
    const wholeCyclesM = phase && (table.passes[observations.pass[o]].removedCycles * SPEED_OF_LIGHT_M_S) / frequencyHz;
    listed.push({
      code,
      observedM: signals.filter((signal) => signal.code === code)[0].valueM[sampleAt(secondOfDay)],
      termsM: {
        receiverAntenna: model.receiverAntennaM[model.bands.indexOf(band)],
        satelliteAntenna: model.satelliteAntennaM[model.bands.indexOf(band)],
        secondOrderIonosphere: model.signalM(phase, band, frequencyHz, secondOrderMHz3) - ownM,
        ...(wholeCyclesM === false ? { codeVariation: ownM } : { windUp: ownM, wholeCycles: wholeCyclesM }),
      },
      observedMinusComputedM: observations.residualM[o],
    });
  }
  return {
    satellite: wanted.satellite,
    time: formatTime(dayStartS(products.day), secondOfDay),
    elevationDeg: model.elevationRad / RAD_PER_DEG,
    azimuthDeg: model.azimuthRad / RAD_PER_DEG,
    markerM,
    commonTermsM,
    observations: listed,
  };
}
