import { toGeodetic } from "../base/geodetic.ts";
import { carrierHz, ionosphereMPerTecu, SYSTEMS } from "../base/signals.ts";
import { mean, rms } from "../base/statistics.ts";
import { type Day, dayStartS } from "../base/time.ts";
import type { Ionex } from "../formats/ionex.ts";
import { ionexSlantTecu } from "../models/ionosphere/ionex-tec.ts";
import type { CoreResult } from "./core.ts";
import { forEachCalibrated, type Levels } from "./ionosphere/levels.ts";
import type { FixCount, NetworkSatellite, NetworkSolution, NetworkStation } from "./solution.ts";
import type { StationResult } from "./station-result.ts";

const total = (counts: readonly FixCount[]): FixCount => ({
  candidates: counts.reduce((sum, { candidates }) => sum + candidates, 0),
  fixed: counts.reduce((sum, { fixed }) => sum + fixed, 0),
});

export function summariseAmbiguities(
  { ambiguities }: CoreResult,
  stations: readonly StationResult[],
): NetworkSolution["ambiguities"] {
  const attached = stations.flatMap(({ fixing }) => fixing ?? []);
  const systems: Record<string, FixCount> = {};
  for (const system of SYSTEMS) {
    const counts = [ambiguities.systems, ...attached.map(({ counts }) => counts)].flatMap((own) => own[system] ?? []);
    if (counts.length > 0) systems[system] = total(counts);
  }
  const all = total([...Object.values(systems), ambiguities.crossSystem]);
  return {
    ...all,
    systems,
    crossSystem: ambiguities.crossSystem,
    unsuitable: attached.reduce((sum, { unsuitable }) => sum + unsuitable, ambiguities.unsuitable),
    ...(all.fixed > 0 && {
      minSuccess: Math.min(ambiguities.minSuccess ?? 1, ...attached.map(({ minSuccess }) => minSuccess)),
    }),
  };
}

export function summariseSatellites({ vehicles }: CoreResult, stations: readonly StationResult[]): NetworkSatellite[] {
  const ids = [...new Set(stations.flatMap(({ satellites }) => Object.keys(satellites)))].sort();
  return ids.map((satellite) => {
    const own = stations.flatMap(({ satellites }) => satellites[satellite] ?? []);
    const links = own.reduce((sum, { links }) => sum + links, 0);
    const rangeRmsM = Math.sqrt(own.reduce((sum, { squareSumM2 }) => sum + squareSumM2, 0) / links);
    return { satellite, vehicle: vehicles[satellite] ?? "", stations: own.length, links, rangeRmsM };
  });
}

/** The comparison of thesis 7.1.4. */
export function ionexDifferenceM(
  station: StationResult,
  levels: Levels,
  ionex: Ionex,
  day: Day,
): NetworkStation["ionexDifferenceM"] {
  const place = toGeodetic(station.positionM);
  const mPerTecu = ionosphereMPerTecu(carrierHz("G", 1));
  const differencesM: number[] = [];
  forEachCalibrated(station, levels, (_, secondOfDay, azimuthRad, elevationRad, tecu) => {
    const mappedTecu = ionexSlantTecu(ionex, dayStartS(day) + secondOfDay, place, azimuthRad, elevationRad);
    if (!Number.isNaN(mappedTecu)) differencesM.push((tecu - mappedTecu) * mPerTecu);
  });
  return differencesM.length > 0
    ? { mean: mean(differencesM), deviation: rms(differencesM, mean(differencesM)) }
    : undefined;
}
