import { inverse, Matrix } from "ml-matrix";
import { median, robustSigma } from "../../base/statistics.ts";
import type { Day } from "../../base/time.ts";
import type { Vec3 } from "../../base/vector.ts";
import { findSteps } from "../steps.ts";

const DAYS_PER_YEAR = 365.25;
/** Over less, plate motion stays below the daily scatter. */
const MIN_VELOCITY_DAYS = 60;
/** Over less, seasonal terms and velocity cannot be told apart (Blewitt and Lavallée 2002). */
const MIN_SEASONAL_DAYS = 2.5 * DAYS_PER_YEAR;
/** Outliers are sought only when there are this many more days than parameters. */
const MIN_SPARE_DAYS = 10;
const OUTLIER_SIGMAS = 5;
const MIN_OUTLIER_MM = 10;
/** Weather and loading move a station by less than this for days on end. */
const MIN_UNEXPLAINED_STEP_MM: Vec3 = [8, 8, 25];

interface Estimate {
  valueMm: Vec3;
  sigmaMm: Vec3;
}

interface Trajectory {
  /** Standard deviation about the model; NaN while there are no more days than parameters. */
  repeatabilityMm: Vec3;
  /** Per year. */
  velocity?: Estimate;
  /** `index` is the first day at the new level. */
  steps: (Estimate & { index: number })[];
  modelMm: Vec3[];
  outlier: boolean[];
}

const perAxis = (value: (axis: number) => number): Vec3 => [value(0), value(1), value(2)];

function adjust(
  days: readonly Day[],
  enuMm: readonly Vec3[],
  stepAt: readonly number[],
  outlier: boolean[],
): Trajectory {
  const spanDays = days[days.length - 1] - days[0];
  const moves = spanDays >= MIN_VELOCITY_DAYS && days.length > stepAt.length + 2;
  const harmonics = spanDays >= MIN_SEASONAL_DAYS && days.length > stepAt.length + 50 ? [1, 2] : [];
  const design = days.map((day, i) => {
    const years = (day - days[0] - spanDays / 2) / DAYS_PER_YEAR;
    const seasons = harmonics.flatMap((n) => [Math.sin(2 * Math.PI * n * years), Math.cos(2 * Math.PI * n * years)]);
    return [1, ...stepAt.map((index) => (i >= index ? 1 : 0)), ...(moves ? [years] : []), ...seasons];
  });
  const kept = <T>(rows: readonly T[]) => rows.filter((_, i) => !outlier[i]);
  const used = new Matrix(kept(design));
  const cofactor = inverse(used.transpose().mmul(used), true);
  const parameters = cofactor.mmul(used.transpose().mmul(new Matrix(kept(enuMm).map((row) => [...row]))));
  const model = new Matrix(design).mmul(parameters);
  const modelMm = days.map((_, i) => perAxis((axis) => model.get(i, axis)));
  const spare = used.rows - used.columns;
  const squares = (axis: number) =>
    kept(enuMm.map((row, i) => (row[axis] - modelMm[i][axis]) ** 2)).reduce((a, b) => a + b);
  const repeatabilityMm = perAxis((axis) => (spare > 0 ? Math.sqrt(squares(axis) / spare) : Number.NaN));
  const estimate = (k: number): Estimate => ({
    valueMm: perAxis((axis) => parameters.get(k, axis)),
    sigmaMm: perAxis((axis) => repeatabilityMm[axis] * Math.sqrt(cofactor.get(k, k))),
  });
  const steps = stepAt.map((index, k) => ({ index, ...estimate(1 + k) }));
  return { repeatabilityMm, velocity: moves ? estimate(1 + steps.length) : undefined, steps, modelMm, outlier };
}

const residuals = (enuMm: readonly Vec3[], { modelMm }: Trajectory, axis: number) =>
  enuMm.map((row, i) => row[axis] - modelMm[i][axis]);

function adjustRobustly(days: readonly Day[], enuMm: readonly Vec3[], stepAt: readonly number[]): Trajectory {
  let fit = adjust(
    days,
    enuMm,
    stepAt,
    days.map(() => false),
  );
  for (let round = 0; round < 4 && days.length > stepAt.length + MIN_SPARE_DAYS; round++) {
    const outlier = days.map(() => false);
    for (const axis of [0, 1, 2]) {
      const values = residuals(enuMm, fit, axis);
      const edges = [0, ...stepAt, days.length];
      // Each stretch is centred by itself, as a gross error drags only its own stretch along.
      const centred = edges.slice(1).flatMap((to, k) => {
        const stretch = values.slice(edges[k], to);
        const centre = stretch.toSorted((a, b) => a - b)[stretch.length >> 1];
        return stretch.map((value) => value - centre);
      });
      const limit = Math.max(MIN_OUTLIER_MM, OUTLIER_SIGMAS * robustSigma(centred, median(centred)));
      for (const [i, value] of centred.entries()) outlier[i] ||= Math.abs(value) > limit;
    }
    if (outlier.every((is, i) => is === fit.outlier[i]) || outlier.every(Boolean)) break;
    fit = adjust(days, enuMm, stepAt, outlier);
  }
  return fit;
}

/**
 * Fits a level, steps, a velocity and seasonal terms, as far as the span supports them (Bevis and Brown 2014).
 * Steps are put at `changes`, which index the days, and wherever the series itself shows one. Sigmas take the
 * days as independent.
 */
export function fitTrajectory(days: readonly Day[], enuMm: readonly Vec3[], changes: readonly number[]): Trajectory {
  const known = adjustRobustly(days, enuMm, changes);
  const stepAt = [...changes];
  for (const axis of [0, 1, 2]) {
    for (const { index } of findSteps(residuals(enuMm, known, axis), MIN_UNEXPLAINED_STEP_MM[axis])) {
      if (stepAt.every((other) => Math.abs(other - index) > 2)) stepAt.push(index);
    }
  }
  return stepAt.length === changes.length
    ? known
    : adjustRobustly(
        days,
        enuMm,
        stepAt.sort((a, b) => a - b),
      );
}
