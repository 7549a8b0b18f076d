import { RAD_PER_DEG } from "../../base/constants.ts";
import { type Geodetic, toGeodetic } from "../../base/geodetic.ts";
import { type SatelliteId, SYSTEMS, type System, systemOf } from "../../base/signals.ts";
import { type Day, dayStartS, SECONDS_PER_DAY } from "../../base/time.ts";
import type { Ionex } from "../../formats/ionex.ts";
import { ionexSlantTecu } from "../../models/ionosphere/ionex-tec.ts";
import { solveRowGroups } from "../adjustment/front.ts";
import { type Constraint, evaluate, single, Unknowns } from "../adjustment/unknowns.ts";
import type { BiasDatum } from "../bias-datum.ts";
import type { StationResult } from "../station-result.ts";
import { localIonosphere } from "./local-model.ts";

const LEVEL_CUTOFF_RAD = 20 * RAD_PER_DEG;
const LEVEL_SIGMA_TECU = 1000;
const ZERO_MEAN_SIGMA_TECU = 0.001;
/** The error of an arc's level: its codes' own offsets, at about ten TECU a metre. */
const ARC_SIGMA_TECU: Record<System, number> = { G: 1, R: 8, E: 1, C: 2.5, J: 1 };
/** What a model misses of the vertical TEC, for a station that is yet to show it, and at the least. */
const MODEL_SIGMA_TECU = { start: 1.5, floor: 0.3 };
/** Model errors last for an hour or more, so that several samples in a row count as one. */
const CORRELATION = 3;

/** How much more TEC than there is the adjustment's bias datum puts into the links of a satellite or a receiver. */
export interface Level {
  tecu: number;
  varianceTecu2: number;
}

/** A level is undefined when none of its links is high enough, or within the maps. */
export interface Levels {
  satellite(id: SatelliteId): Level | undefined;
  receiver(station: string, system: System): Level | undefined;
  /** Of the vertical residuals. */
  rmsTecu?: number;
}

const NO_LEVEL: Level = { tecu: 0, varianceTecu2: 0 };
const NO_LEVELS: Levels = { satellite: () => undefined, receiver: () => undefined };
export const FREE_LEVELS: Levels = { satellite: () => NO_LEVEL, receiver: () => NO_LEVEL };

/**
 * A bias that goes with 1/f² cannot be told from TEC, so the adjustment leaves one level open per satellite and per
 * receiver and system. This finds them by comparing its slant TEC with the maps, or else with a vertical TEC that is
 * estimated along with them. No coordinate, clock or integer depends on them.
 */
export function estimateLevels(stations: readonly StationResult[], datum: BiasDatum, day: Day, ionex?: Ionex): Levels {
  const unknowns = new Unknowns();
  const declare = (name: string, sigma = LEVEL_SIGMA_TECU) => unknowns.declare(name, { scope: "lasting", sigma });
  const seen = new Set<SatelliteId>();
  const groups = stations.map(({ summary: { station }, positionM, tec }) => {
    const place = toGeodetic(positionM);
    const model = ionex ? mappedIonosphere(ionex, day, place) : localIonosphere(unknowns, station);
    return tec.flatMap(({ satellite, samples }, arc) => {
      const rows = sampleRows(model, samples);
      if (rows.length === 0) return rows;
      const system = systemOf(satellite);
      seen.add(satellite);
      addLevels(rows, declare(`${station} arc ${arc}`, ARC_SIGMA_TECU[system]));
      if (!datum.setsLevel(satellite)) addLevels(rows, declare(satellite));
      if (!datum.setsLevel(system, station)) addLevels(rows, declare(`${station} ${system}`));
      return rows;
    });
  });
  if (seen.size === 0) return NO_LEVELS;
  for (const system of SYSTEMS) {
    const own = [...seen].filter((id) => systemOf(id) === system);
    if (own.length === 0 || own.some((id) => datum.setsLevel(id))) continue;
    const indices = own.map((id) => declare(id));
    unknowns.constraints.push({
      indices,
      coefficients: own.map(() => 1 / own.length),
      value: 0,
      sigma: ZERO_MEAN_SIGMA_TECU,
    });
  }

  // The ionosphere is far rougher at some stations than at others.
  const first = solveRowGroups(unknowns, groups).values;
  let [squareSum, count] = [0, 0];
  for (const rows of groups) {
    const squares = rows.reduce((sum, row) => sum + ((row.value - evaluate(row, first)) / row.mapping) ** 2, 0);
    const sigmaTecu = Math.hypot(MODEL_SIGMA_TECU.floor, Math.sqrt(squares / rows.length));
    for (const row of rows) row.sigma = CORRELATION * sigmaTecu * row.mapping;
    squareSum += squares;
    count += rows.length;
  }
  const { values, factor } = solveRowGroups(unknowns, groups);
  const cache = new Map<string, Level>();
  const level = (name: string): Level | undefined => {
    const index = unknowns.find(name);
    if (index !== undefined && !cache.has(name))
      cache.set(name, { tecu: values[index], varianceTecu2: factor.variance(single(index)) });
    return cache.get(name);
  };
  return {
    satellite: (id) => (datum.setsLevel(id) ? NO_LEVEL : level(id)),
    receiver: (station, system) => (datum.setsLevel(system, station) ? NO_LEVEL : level(`${station} ${system}`)),
    rmsTecu: Math.sqrt(squareSum / count),
  };
}

type Row = Constraint & { indices: number[]; coefficients: number[]; mapping: number };

/** Of the samples that are high enough, and within the model. */
function sampleRows(model: SlantModel, samples: Float32Array): Row[] {
  const rows: Row[] = [];
  for (let i = 0; i < samples.length; i += 4) {
    const slant = samples[i + 2] >= LEVEL_CUTOFF_RAD ? model(samples[i], samples[i + 1], samples[i + 2]) : undefined;
    if (!slant) continue;
    const { indices, coefficients, mapping, knownTecu } = slant;
    const sigma = MODEL_SIGMA_TECU.start * mapping;
    rows.push({ indices, coefficients, mapping, value: samples[i + 3] - knownTecu, sigma });
  }
  return rows;
}

function addLevels(rows: readonly Row[], level: number): void {
  for (const { indices, coefficients } of rows) {
    indices.push(level);
    coefficients.push(1);
  }
}

/** A link's slant TEC: a known part, plus partials. */
export type SlantModel = (
  secondOfDay: number,
  azimuthRad: number,
  elevationRad: number,
) => { knownTecu: number; mapping: number; indices: number[]; coefficients: number[] } | undefined;

const mappedIonosphere =
  (ionex: Ionex, day: Day, place: Geodetic): SlantModel =>
  (secondOfDay, azimuthRad, elevationRad) => {
    const knownTecu = ionexSlantTecu(
      ionex,
      dayStartS(day) + Math.min(secondOfDay, SECONDS_PER_DAY),
      place,
      azimuthRad,
      elevationRad,
    );
    return Number.isNaN(knownTecu)
      ? undefined
      : { knownTecu, mapping: 1 / Math.sqrt(Math.sin(elevationRad)), indices: [], coefficients: [] };
  };

/** Calls `visit` with each of the station's samples, at the true TEC level. */
export function forEachCalibrated(
  { summary, tec }: StationResult,
  levels: Levels,
  visit: (satellite: SatelliteId, secondOfDay: number, azimuthRad: number, elevationRad: number, tecu: number) => void,
): void {
  for (const { satellite, samples } of tec) {
    const [sent, received] = [levels.satellite(satellite), levels.receiver(summary.station, systemOf(satellite))];
    if (!sent || !received) continue;
    const levelTecu = sent.tecu + received.tecu;
    for (let i = 0; i < samples.length; i += 4)
      visit(satellite, samples[i], samples[i + 1], samples[i + 2], samples[i + 3] - levelTecu);
  }
}
