import { EARTH_SEMI_MAJOR_AXIS_M, SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import { SYSTEMS, systemOf } from "../base/signals.ts";
import { median } from "../base/statistics.ts";
import { add, norm, subtract, type Vec3 } from "../base/vector.ts";
import { invertSmall } from "../estimation/small.ts";
import { periodicRelativityM } from "../models/relativity.ts";
import type { EpochGrid } from "./epoch-grid.ts";
import { geometricRangeM } from "./link-model.ts";
import type { Track } from "./tracks.ts";

const SAMPLED_EPOCHS = 60;
const OUTLIER_M = 30;
const ROUGH_ZENITH_DELAY_M = 2.4;
/** Within this of the day's position, the linearisation is good to 0.02 mm. */
const AT_REST_M = 25;

interface Range {
  system: number;
  satelliteM: Float64Array;
  rangeM: number;
}

export function firstCodeM({ codes }: Track, sample: number): number {
  for (const { valueM } of codes) if (!Number.isNaN(valueM[sample])) return valueM[sample];
  return Number.NaN;
}

/** The transmission time follows from a code alone, without the receiver's clock or position. */
export function transmitSecondOfDay({ satellite }: Track, secondOfDay: number, codeM: number): number {
  const readingS = secondOfDay - codeM / SPEED_OF_LIGHT_M_S;
  return readingS - satellite.clock.offsetS(readingS);
}

/** Where the receiver was, to a metre or so: the median of code solutions through the day. The header plays no part. */
export function dayPosition(tracks: readonly Track[], grid: EpochGrid): Vec3 | undefined {
  const count = grid.secondOfDay.length;
  const solutions: Vec3[] = [];
  for (const step of [Math.ceil(count / SAMPLED_EPOCHS), 1]) {
    for (let epoch = 0; epoch < count && solutions.length < SAMPLED_EPOCHS; epoch += step) {
      const solution = solveEpoch(rangesAt(tracks, grid, epoch), solutions.at(-1) ?? [0, 0, 0]);
      if (solution) solutions.push(solution);
    }
    if (solutions.length >= 5) break;
  }
  if (solutions.length === 0) return undefined;
  const along = (axis: number) => median(solutions.map((solution) => solution[axis]));
  return [along(0), along(1), along(2)];
}

/** A point of linearisation for each epoch: `dayM` itself, unless the receiver was far from it. */
export function epochPositions(tracks: readonly Track[], grid: EpochGrid, dayM: Vec3): Vec3[] {
  let lastM = dayM;
  return Array.from(grid.secondOfDay, (_, epoch) => {
    const solution = solveEpoch(rangesAt(tracks, grid, epoch), lastM) ?? lastM;
    lastM = norm(subtract(solution, dayM)) < AT_REST_M ? dayM : solution;
    return lastM;
  });
}

function rangesAt(tracks: readonly Track[], grid: EpochGrid, epoch: number): Range[] {
  const ranges: Range[] = [];
  const states = new Float64Array(6 * tracks.length);
  for (let t = 0; t < tracks.length; t++) {
    const sample = grid.samples[t][epoch];
    if (sample < 0) continue;
    const { codes, satellite } = tracks[t];
    let rangeM = codes[0].valueM[sample];
    const transmitS = transmitSecondOfDay(tracks[t], grid.secondOfDay[epoch], rangeM);
    if (codes[1]?.datum) {
      rangeM += (rangeM - codes[1].valueM[sample]) / ((codes[0].frequencyHz / codes[1].frequencyHz) ** 2 - 1);
    }
    const satelliteM = states.subarray(6 * t, 6 * t + 6);
    if (Number.isNaN(rangeM + transmitS) || !satellite.orbit.stateAt(transmitS, satelliteM)) continue;
    rangeM += satellite.clock.offsetS(transmitS) * SPEED_OF_LIGHT_M_S - periodicRelativityM(satelliteM);
    ranges.push({ system: SYSTEMS.indexOf(systemOf(satellite.id)), satelliteM, rangeM });
  }
  return ranges;
}

/** Gauss-Newton with a clock per system, leaving out the worst range while it is an outlier. */
function solveEpoch(ranges: Range[], startM: Vec3): Vec3 | undefined {
  let positionM = startM;
  for (let iteration = 0; iteration < 20; iteration++) {
    const redundancy = ranges.length - 3 - new Set(ranges.map(({ system }) => system)).size;
    const rows = centredRows(ranges, positionM);
    const normal = new Float64Array(9);
    const right = [0, 0, 0];
    for (const row of rows) {
      for (let i = 0; i < 3; i++) {
        right[i] += row[i] * row[3];
        for (let j = 0; j < 3; j++) normal[3 * i + j] += row[i] * row[j];
      }
    }
    if (redundancy < 0 || !invertSmall(normal, 3)) return undefined;
    const along = (i: number) => normal[3 * i] * right[0] + normal[3 * i + 1] * right[1] + normal[3 * i + 2] * right[2];
    const stepM: Vec3 = [along(0), along(1), along(2)];
    positionM = add(positionM, stepM);
    if (!(norm(stepM) < 1000)) continue;
    const misfitM = rows.map((row) => Math.abs(row[3] - row[0] * stepM[0] - row[1] * stepM[1] - row[2] * stepM[2]));
    const worstM = Math.max(...misfitM);
    if (worstM < OUTLIER_M) return positionM;
    if (redundancy < 2) return undefined;
    ranges.splice(misfitM.indexOf(worstM), 1);
  }
  return undefined;
}

/** Rows of three partials and a residual. Taking off each system's mean eliminates its clock. */
function centredRows(ranges: readonly Range[], positionM: Vec3): number[][] {
  const radiusM = norm(positionM);
  const onGround = Math.abs(radiusM - EARTH_SEMI_MAJOR_AXIS_M) < 30_000;
  const sums = SYSTEMS.map(() => [0, 0, 0, 0, 0]);
  const rows = ranges.map(({ system, satelliteM, rangeM }) => {
    const sight = [0, 0, 0];
    const computedM = geometricRangeM(satelliteM, positionM, sight);
    const sinElevation = (sight[0] * positionM[0] + sight[1] * positionM[1] + sight[2] * positionM[2]) / radiusM;
    const troposphereM = onGround ? (1.001 * ROUGH_ZENITH_DELAY_M) / Math.sqrt(0.002 + sinElevation ** 2) : 0;
    const row = [-sight[0], -sight[1], -sight[2], rangeM - computedM - troposphereM];
    for (let i = 0; i < 4; i++) sums[system][i] += row[i];
    sums[system][4]++;
    return row;
  });
  for (let r = 0; r < rows.length; r++) {
    const sum = sums[ranges[r].system];
    for (let i = 0; i < 4; i++) rows[r][i] -= sum[i] / sum[4];
  }
  return rows;
}
