import { SPEED_OF_LIGHT_M_S } from "../../base/constants.ts";
import type { Warn } from "../../base/diagnostics.ts";
import { dayStartS } from "../../base/time.ts";
import type { ClockFile, ClockSeries } from "../../formats/rinex-clock.ts";
import type { Sp3 } from "../../formats/sp3.ts";
import { createClockTracks } from "../../models/clock-interpolation.ts";
import type { DayProducts } from "../../station/day.ts";
import type { CoreResult } from "../core.ts";
import { satelliteClockName } from "../families/clocks.ts";
import { overlapS } from "../fixing/graph.ts";
import type { PhaseBias } from "../fixing/satellite-biases.ts";

/** With one station, a clock takes up that station's troposphere and every other error of the link. */
const MIN_STATIONS = 2;
const MAX_GAP_EPOCHS = 3;

/** The clocks that the stations were computed with, plus their corrections. */
export function satelliteClocks(
  { day, clocks, orbits }: DayProducts,
  { state, phaseBiases }: CoreResult,
  warn: Warn,
): ClockSeries[] {
  const { tracks } = createClockTracks(clocks ?? orbits[0], day);
  const { epochs, clockStations } = state;
  const series = Object.keys(clockStations)
    .sort()
    .map((name) => {
      const correctionsM = state.values[satelliteClockName(name)];
      const bias = phaseBiases.find(({ satellite }) => satellite === name);
      const [timeS, clockS]: number[][] = [[], []];
      for (const stretch of stretches(clockStations[name])) {
        const shiftM = excessM(bias, epochs[stretch[0]], epochs[stretch[stretch.length - 1]]);
        for (const epoch of stretch) {
          const aprioriS = tracks.get(name)?.offsetS(epochs[epoch]) ?? Number.NaN;
          if (Number.isNaN(aprioriS)) continue;
          timeS.push(dayStartS(day) + epochs[epoch]);
          clockS.push(aprioriS + (correctionsM[epoch] - shiftM) / SPEED_OF_LIGHT_M_S);
        }
      }
      return { name, timeS: Float64Array.from(timeS), clockS: Float64Array.from(clockS) };
    });
  const seen = Object.values(clockStations).flatMap((counts) => [...counts].filter((count) => count > 0));
  const omitted = seen.filter((count) => count < MIN_STATIONS).length;
  if (omitted > 0)
    warn("network-clocks-omitted", `${omitted} of ${seen.length} satellite clock epochs rest on a single station`);
  return series.filter(({ timeS }) => timeS.length > 0);
}

/** The runs of epochs at which enough stations see the satellite. They bridge short gaps. */
function stretches(stations: Uint8Array): number[][] {
  const runs: number[][] = [];
  let last = Number.NEGATIVE_INFINITY;
  for (const [epoch, count] of stations.entries()) {
    if (count < MIN_STATIONS) continue;
    if (epoch - last > MAX_GAP_EPOCHS) runs.push([]);
    runs[runs.length - 1].push(epoch);
    last = epoch;
  }
  return runs;
}

/**
 * Only codes tie one stretch of a clock to the next, to a decimetre. Each is moved by the few centimetres that make one
 * phase bias hold for the whole day.
 */
function excessM(bias: PhaseBias | undefined, fromS: number, untilS: number): number {
  let [sum, weight] = [0, 0];
  for (const excess of bias?.excesses ?? []) {
    const sharedS = Math.max(0, overlapS(excess, { fromS, untilS }));
    sum += sharedS * excess.valueM;
    weight += sharedS;
  }
  return weight > 0 ? sum / weight : 0;
}

/** The held orbits with our clocks, so that the day's products make one series. */
export function orbitsWithClocks(orbits: Sp3, { agency, antennaModel, satellites }: ClockFile): Sp3 {
  const byName = new Map(satellites.map((series) => [series.name, series]));
  return {
    ...orbits,
    agency,
    antennaModel: orbits.antennaModel ?? antennaModel,
    comments: [`Orbits of ${orbits.agency}, held; clocks of zerodiff`],
    satellites: orbits.satellites.map((satellite) => {
      const series = byName.get(satellite.satellite);
      const clockS = orbits.timeS.map((timeS) => series?.clockS[series.timeS.indexOf(timeS)] ?? Number.NaN);
      return { ...satellite, clockS };
    }),
  };
}
