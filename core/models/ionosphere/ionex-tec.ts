import { RAD_PER_DEG } from "../../base/constants.ts";
import type { Geodetic } from "../../base/geodetic.ts";
import { type GpsSeconds, SECONDS_PER_DAY } from "../../base/time.ts";
import type { Ionex } from "../../formats/ionex.ts";
import { intervalIndex } from "../interval-index.ts";
import { piercePoint } from "./shell.ts";

/** Maps are dated in UT, so a day of GPS time starts some seconds before its first map. */
const TIME_MARGIN_S = 60;

/** Slant TEC from the maps' own single layer. NaN outside their time span or area. */
export function ionexSlantTecu(
  ionex: Ionex,
  timeS: GpsSeconds,
  site: Geodetic,
  azimuthRad: number,
  elevationRad: number,
): number {
  const point = piercePoint(site, azimuthRad, elevationRad, ionex.heightM, ionex.baseRadiusM);
  return point.mapping * ionexVerticalTecu(ionex, timeS, point.latitudeRad, point.longitudeRad);
}

/** Linear between consecutive maps, each rotated with the Sun (IONEX 1.0, eq. 3). */
export function ionexVerticalTecu(ionex: Ionex, timeS: GpsSeconds, latitudeRad: number, longitudeRad: number): number {
  const times = ionex.timeS;
  if (!(timeS >= times[0] - TIME_MARGIN_S && timeS <= times[times.length - 1] + TIME_MARGIN_S)) return Number.NaN;
  const first = intervalIndex(times, timeS);
  const second = Math.min(first + 1, times.length - 1);
  const weight = second > first ? Math.max(0, Math.min(1, (timeS - times[first]) / (times[second] - times[first]))) : 0;
  const latitudeDeg = latitudeRad / RAD_PER_DEG;
  const longitudeDeg = longitudeRad / RAD_PER_DEG;
  // A regional map would turn out from under the point.
  const degPerS = isGlobal(ionex) ? 360 / SECONDS_PER_DAY : 0;
  return (
    (1 - weight) * inMap(ionex, first, latitudeDeg, longitudeDeg + (timeS - times[first]) * degPerS) +
    weight * inMap(ionex, second, latitudeDeg, longitudeDeg + (timeS - times[second]) * degPerS)
  );
}

const isGlobal = (ionex: Ionex) => ionex.longitudeCount * Math.abs(ionex.longitudeStepDeg) >= 360;

function inMap(ionex: Ionex, map: number, latitudeDeg: number, longitudeDeg: number): number {
  const { latitudeCount, longitudeCount, tecu } = ionex;
  const perTurn = 360 / Math.abs(ionex.longitudeStepDeg);
  let column = (longitudeDeg - ionex.longitudeFirstDeg) / ionex.longitudeStepDeg;
  column -= perTurn * Math.floor(column / perTurn);
  let row = (latitudeDeg - ionex.latitudeFirstDeg) / ionex.latitudeStepDeg;
  if (isGlobal(ionex)) {
    // Global maps stop one row short of the poles.
    if (row < -1.001 || row > latitudeCount + 0.001) return Number.NaN;
    row = Math.max(0, Math.min(row, latitudeCount - 1));
  } else if (row < 0 || row > latitudeCount - 1 || column > longitudeCount - 1) return Number.NaN;

  const left = Math.floor(column) % longitudeCount;
  const right = (left + 1) % longitudeCount;
  const upper = (map * latitudeCount + Math.floor(row)) * longitudeCount;
  const lower = (map * latitudeCount + Math.ceil(row)) * longitudeCount;
  const p = column - Math.floor(column);
  const q = row - Math.floor(row);
  return (
    (1 - q) * ((1 - p) * tecu[upper + left] + p * tecu[upper + right]) +
    q * ((1 - p) * tecu[lower + left] + p * tecu[lower + right])
  );
}
