import { EARTH_SEMI_MAJOR_AXIS_M, SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import { SYSTEMS, systemOf } from "../base/signals.ts";
import { median } from "../base/statistics.ts";
import { add, norm, subtract, type Vec3 } from "../base/vector.ts";
import { invertSmall } from "../estimation/small.ts";
import { geometricRangeM, transmitSecondOfDay } from "../models/geometric-range.ts";
import { periodicRelativityM } from "../models/relativity.ts";
import { type EpochGrid, sampleAt } from "./epoch-grid.ts";
import type { Track } from "./tracks.ts";

const SAMPLED_EPOCHS = 12;
const OUTLIER_M = 30;
const ROUGH_ZENITH_DELAY_M = 2.4;
/** Within this of the day's position, the linearisation is good to 0.02 mm. */
const AT_REST_M = 25;

/** Where the receiver was, to a metre or so: the median of code solutions through the day. The header plays no part. */
export function dayPosition(tracks: readonly Track[], grid: EpochGrid): Vec3 | undefined {
  const count = grid.secondOfDay.length;
  const solver = new CodeSolver(tracks, grid);
  const solutions: Vec3[] = [];
  for (const step of [Math.ceil(count / SAMPLED_EPOCHS), 1]) {
    for (let epoch = step >> 1; epoch < count && solutions.length < SAMPLED_EPOCHS; epoch += step) {
      const solution = solver.solve(epoch, solutions.at(-1) ?? [0, 0, 0]);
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
  const solver = new CodeSolver(tracks, grid);
  let lastM = dayM;
  return Array.from(grid.secondOfDay, (_, epoch) => {
    const solution = solver.solve(epoch, lastM) ?? lastM;
    lastM = norm(subtract(solution, dayM)) < AT_REST_M ? dayM : solution;
    return lastM;
  });
}

/** One satellite at the current epoch. Its row holds three partials and a residual. */
class Range {
  readonly satelliteM = new Float64Array(6);
  readonly row = new Float64Array(4);
  readonly system: number;
  rangeM = Number.NaN;

  constructor(private readonly track: Track) {
    this.system = SYSTEMS.indexOf(systemOf(track.satellite.id));
  }

  /** False without codes or products. */
  observe(grid: EpochGrid, epoch: number): boolean {
    const sample = sampleAt(this.track, grid, epoch);
    if (sample < 0) return false;
    const { codes, satellite } = this.track;
    let rangeM = codes[0].valueM[sample];
    const transmitS = transmitSecondOfDay(satellite.clock, grid.secondOfDay[epoch], rangeM);
    if (codes[1]?.datum) {
      rangeM += (rangeM - codes[1].valueM[sample]) / ((codes[0].frequencyHz / codes[1].frequencyHz) ** 2 - 1);
    }
    if (Number.isNaN(rangeM + transmitS) || !satellite.orbit.stateAt(transmitS, this.satelliteM)) return false;
    this.rangeM =
      rangeM + satellite.clock.offsetS(transmitS) * SPEED_OF_LIGHT_M_S - periodicRelativityM(this.satelliteM);
    return true;
  }

  lineariseAt(positionM: Vec3, radiusM: number): void {
    const { row } = this;
    const computedM = geometricRangeM(this.satelliteM, positionM, sight);
    const sinElevation = (sight[0] * positionM[0] + sight[1] * positionM[1] + sight[2] * positionM[2]) / radiusM;
    const onGround = Math.abs(radiusM - EARTH_SEMI_MAJOR_AXIS_M) < 30_000;
    const troposphereM = onGround ? (1.001 * ROUGH_ZENITH_DELAY_M) / Math.sqrt(0.002 + sinElevation * sinElevation) : 0;
    for (let i = 0; i < 3; i++) row[i] = -sight[i];
    row[3] = this.rangeM - computedM - troposphereM;
  }

  misfitM(stepM: Vec3): number {
    const { row } = this;
    return Math.abs(row[3] - row[0] * stepM[0] - row[1] * stepM[1] - row[2] * stepM[2]);
  }
}

const sight = [Number.NaN, Number.NaN, Number.NaN];

/** Gauss-Newton with a clock per system, leaving out the worst range while it is an outlier. */
class CodeSolver {
  private readonly all: Range[];
  /** Per system: the sum of its rows, and their number. */
  private readonly sums = new Float64Array(4 * SYSTEMS.length);
  private readonly counts = new Int32Array(SYSTEMS.length);
  private readonly normal = new Float64Array(9);
  private readonly right = new Float64Array(3);

  constructor(
    tracks: readonly Track[],
    private readonly grid: EpochGrid,
  ) {
    this.all = tracks.map((track) => new Range(track));
  }

  solve(epoch: number, startM: Vec3): Vec3 | undefined {
    const { normal, right } = this;
    const ranges = this.all.filter((range) => range.observe(this.grid, epoch));
    let positionM = startM;
    for (let iteration = 0; iteration < 20; iteration++) {
      const redundancy = ranges.length - 3 - this.sumRows(ranges, positionM);
      normal.fill(0);
      right.fill(0);
      for (let r = 0; r < ranges.length; r++) this.addCentred(ranges[r]);
      if (redundancy < 0 || !invertSmall(normal, 3)) return undefined;
      const along = (i: number) =>
        normal[3 * i] * right[0] + normal[3 * i + 1] * right[1] + normal[3 * i + 2] * right[2];
      const stepM: Vec3 = [along(0), along(1), along(2)];
      positionM = add(positionM, stepM);
      if (!(norm(stepM) < 1000)) continue;
      const worst = ranges.reduce((a, b) => (b.misfitM(stepM) > a.misfitM(stepM) ? b : a));
      if (worst.misfitM(stepM) < OUTLIER_M) return positionM;
      if (redundancy < 2) return undefined;
      ranges.splice(ranges.indexOf(worst), 1);
    }
    return undefined;
  }

  /** Returns the number of systems. */
  private sumRows(ranges: readonly Range[], positionM: Vec3): number {
    const radiusM = norm(positionM);
    let systems = 0;
    this.sums.fill(0);
    this.counts.fill(0);
    for (let r = 0; r < ranges.length; r++) {
      const { system, row } = ranges[r];
      ranges[r].lineariseAt(positionM, radiusM);
      for (let i = 0; i < 4; i++) this.sums[4 * system + i] += row[i];
      if (this.counts[system]++ === 0) systems++;
    }
    return systems;
  }

  /** Taking off its system's mean eliminates that clock. */
  private addCentred({ system, row }: Range): void {
    for (let i = 0; i < 4; i++) row[i] -= this.sums[4 * system + i] / this.counts[system];
    for (let i = 0; i < 3; i++) {
      this.right[i] += row[i] * row[3];
      for (let j = 0; j < 3; j++) this.normal[3 * i + j] += row[i] * row[j];
    }
  }
}
