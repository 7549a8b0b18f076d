import { RAD_PER_DEG } from "../base/constants.ts";
import { type Day, dayStartS, SECONDS_PER_DAY, toYearDay } from "../base/time.ts";
import type { Ionex } from "../formats/ionex.ts";
import { MEAN_EARTH_RADIUS_M, SHELL_HEIGHT_M } from "../models/ionosphere/shell.ts";
import type { SimulationSettings } from "./options.ts";

const POLE_LATITUDE_RAD = 80.7 * RAD_PER_DEG;
const POLE_LONGITUDE_RAD = -72.7 * RAD_PER_DEG;
const PEAK_LOCAL_HOUR = 14;

const STATES = {
  quiet: { nightTecu: 5, dayTecu: 30, crests: 0.25, waveTecu: 0.05 },
  active: { nightTecu: 12, dayTecu: 90, crests: 0.5, waveTecu: 2 },
};

export interface Ionosphere {
  /** What a global map can hold: a night level, a bulge that follows the Sun, and the equatorial crests. */
  smoothTecu(secondOfDay: number, latitudeRad: number, longitudeRad: number): number;
  /** Travelling disturbances of a few hundred kilometres and a quarter of an hour. */
  waveTecu(secondOfDay: number, latitudeRad: number, longitudeRad: number): number;
}

/** Vertical TEC on a thin shell. */
export function createIonosphere(state: SimulationSettings["ionosphere"], day: Day): Ionosphere {
  const { nightTecu, dayTecu, crests, waveTecu } = STATES[state];
  const seasonRad = (2 * Math.PI * (toYearDay(day).dayOfYear - 81)) / 365.25;
  const bulgeLatitudeRad = 12 * RAD_PER_DEG * Math.sin(seasonRad);
  const [sinBulge, cosBulge] = [Math.sin(bulgeLatitudeRad), Math.cos(bulgeLatitudeRad)];
  const [sinPole, cosPole] = [Math.sin(POLE_LATITUDE_RAD), Math.cos(POLE_LATITUDE_RAD)];
  return {
    smoothTecu(secondOfDay, latitudeRad, longitudeRad) {
      const [sin, cos] = [Math.sin(latitudeRad), Math.cos(latitudeRad)];
      const hourRad = longitudeRad + 2 * Math.PI * (secondOfDay / SECONDS_PER_DAY - PEAK_LOCAL_HOUR / 24);
      const daylight = 0.5 + 0.5 * (sin * sinBulge + cos * cosBulge * Math.cos(hourRad));
      const magnetic = sin * sinPole + cos * cosPole * Math.cos(longitudeRad - POLE_LONGITUDE_RAD);
      const spread = (magnetic * magnetic) / 0.1;
      const anomaly = 1 + crests * Math.E * spread * Math.exp(-spread);
      return nightTecu + dayTecu * daylight * daylight * daylight * anomaly;
    },
    waveTecu(secondOfDay, latitudeRad, longitudeRad) {
      const turn = 2 * Math.PI * secondOfDay;
      const southward = Math.sin(130 * latitudeRad + turn / 1200);
      const eastward = Math.cos(latitudeRad) * Math.sin(90 * longitudeRad + 40 * latitudeRad - turn / 720);
      return waveTecu * (southward + 0.6 * eastward);
    },
  };
}

/** The smooth part on the IGS grid, every two hours. */
export function ionosphereMaps(ionosphere: Ionosphere, day: Day): Ionex {
  const [maps, rows, columns] = [13, 71, 73];
  const tecu = Float32Array.from({ length: maps * rows * columns }, (_, at) => {
    const latitudeDeg = 87.5 - 2.5 * (Math.floor(at / columns) % rows);
    const longitudeDeg = -180 + 5 * (at % columns);
    const secondOfDay = 7200 * Math.floor(at / (rows * columns));
    return ionosphere.smoothTecu(secondOfDay, latitudeDeg * RAD_PER_DEG, longitudeDeg * RAD_PER_DEG);
  });
  return {
    timeS: Float64Array.from({ length: maps }, (_, map) => dayStartS(day) + 7200 * map),
    heightM: SHELL_HEIGHT_M,
    baseRadiusM: MEAN_EARTH_RADIUS_M,
    latitudeFirstDeg: 87.5,
    latitudeStepDeg: -2.5,
    latitudeCount: rows,
    longitudeFirstDeg: -180,
    longitudeStepDeg: 5,
    longitudeCount: columns,
    tecu,
    biases: [],
  };
}
