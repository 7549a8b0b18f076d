import { SPEED_OF_LIGHT_M_S } from "../../base/constants.ts";
import type { Warn } from "../../base/diagnostics.ts";
import { dayStartS } from "../../base/time.ts";
import type { ClockFile, ClockSeries } from "../../formats/rinex-clock.ts";
import type { Sp3 } from "../../formats/sp3.ts";
import { createClockTracks } from "../../models/clock-interpolation.ts";
import type { DayProducts } from "../../station/day.ts";
import type { SatelliteState } from "../core.ts";
import { satelliteClockName } from "../families/clocks.ts";

/** With one station, a clock takes up that station's troposphere and every other error of the link. */
const MIN_STATIONS = 2;

/** The clocks that the stations were computed with, plus their corrections. */
export function satelliteClocks(
  { day, clocks, orbits }: DayProducts,
  state: SatelliteState,
  warn: Warn,
): ClockSeries[] {
  const { tracks } = createClockTracks(clocks ?? orbits[0], day);
  let [seen, published] = [0, 0];
  const series = Object.keys(state.clockStations)
    .sort()
    .map((name) => {
      const correctionsM = state.values[satelliteClockName(name)];
      const [timeS, clockS]: number[][] = [[], []];
      for (const [epoch, secondOfDay] of state.epochs.entries()) {
        const stations = state.clockStations[name][epoch];
        const aprioriS = tracks.get(name)?.offsetS(secondOfDay) ?? Number.NaN;
        if (stations > 0) seen++;
        if (stations < MIN_STATIONS || Number.isNaN(aprioriS)) continue;
        published++;
        timeS.push(dayStartS(day) + secondOfDay);
        clockS.push(aprioriS + correctionsM[epoch] / SPEED_OF_LIGHT_M_S);
      }
      return { name, timeS: Float64Array.from(timeS), clockS: Float64Array.from(clockS) };
    });
  if (published < seen) {
    warn("network-clocks-omitted", `${seen - published} of ${seen} satellite clock epochs rest on a single station`);
  }
  return series.filter(({ timeS }) => timeS.length > 0);
}

/** The held orbits with our clocks, so that the day's products make one series. */
export function orbitsWithClocks(orbits: Sp3, { agency, satellites }: ClockFile): Sp3 {
  const byName = new Map(satellites.map((series) => [series.name, series]));
  return {
    ...orbits,
    agency,
    comments: [`Orbits of ${orbits.agency}, held; clocks of zerodiff`],
    satellites: orbits.satellites.map((satellite) => {
      const series = byName.get(satellite.satellite);
      const clockS = orbits.timeS.map((timeS) => series?.clockS[series.timeS.indexOf(timeS)] ?? Number.NaN);
      return { ...satellite, clockS };
    }),
  };
}
