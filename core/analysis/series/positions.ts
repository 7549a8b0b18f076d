import { localFrame, toEnu, toGeodetic } from "../../base/geodetic.ts";
import { median } from "../../base/statistics.ts";
import { type Day, formatDay, parseDay } from "../../base/time.ts";
import { dot, scale, subtract, type Vec3 } from "../../base/vector.ts";
import { numberOf, type Row, readCsv, writeCsv } from "../table.ts";
import { changesBetween, type EquipmentNames } from "./equipment.ts";
import { fitTrajectory } from "./trajectory.ts";

export interface PositionDay extends EquipmentNames {
  day: Day;
  positionM: Vec3;
  /** East, north, up. */
  sigmaMm: Vec3;
  /** The stage whose position it is. */
  source: string;
}

type Axes<Prefix extends string, Unit extends string> = Record<`${Prefix}${"East" | "North" | "Up"}${Unit}`, number>;

const axes = <Prefix extends string, Unit extends string>(prefix: Prefix, unit: Unit, values?: Vec3) =>
  Object.fromEntries(
    ["East", "North", "Up"].map((axis, i) => [`${prefix}${axis}${unit}`, values?.[i] ?? Number.NaN]),
  ) as Axes<Prefix, Unit>;

export function localSigmaMm(positionM: Vec3, covarianceM2: readonly number[]): Vec3 {
  const { east, north, up } = localFrame(toGeodetic(positionM));
  const row = (i: number): Vec3 => [covarianceM2[3 * i], covarianceM2[3 * i + 1], covarianceM2[3 * i + 2]];
  const along = (axis: Vec3) => 1e3 * Math.sqrt(dot(axis, [dot(row(0), axis), dot(row(1), axis), dot(row(2), axis)]));
  return [along(east), along(north), along(up)];
}

export function readPositions(bytes: Uint8Array): PositionDay[] {
  return readCsv(bytes).map((row) => ({
    day: parseDay(row.date) as Day,
    positionM: [numberOf(row.x), numberOf(row.y), numberOf(row.z)],
    sigmaMm: [numberOf(row.sigma_east_mm), numberOf(row.sigma_north_mm), numberOf(row.sigma_up_mm)],
    source: row.source,
    receiver: row.receiver,
    firmware: row.firmware,
    antenna: row.antenna,
    eccentricity: row.eccentricity,
  }));
}

/** A station's CSV file, its line in the summary, and its steps. `series` is in time order and not empty. */
export function describePositions(station: string, series: readonly PositionDay[]) {
  const [x, y, z] = [0, 1, 2].map((axis) => median(series.map(({ positionM }) => positionM[axis])));
  const frame = localFrame(toGeodetic([x, y, z]));
  const enuMm = series.map(({ positionM }) => scale(toEnu(frame, subtract(positionM, [x, y, z])), 1e3));
  const changes = series.map((today, i) => (i > 0 ? changesBetween(series[i - 1], today) : []));
  // Firmware changes are many and seldom move a station; one that does is still found in the data.
  const movesAt = [...changes.keys()].filter((i) => changes[i].some((change) => !change.startsWith("firmware")));
  const fit = fitTrajectory(
    series.map(({ day }) => day),
    enuMm,
    movesAt,
  );

  const rows = series.map(
    ({ day, positionM, sigmaMm, ...names }, i): Row => ({
      date: formatDay(day),
      x: positionM[0],
      y: positionM[1],
      z: positionM[2],
      eastMm: enuMm[i][0],
      northMm: enuMm[i][1],
      upMm: enuMm[i][2],
      ...axes("sigma", "Mm", sigmaMm),
      ...axes("model", "Mm", fit.modelMm[i]),
      outlier: Number(fit.outlier[i]),
      ...names,
    }),
  );
  const summary = {
    station,
    first: formatDay(series[0].day),
    last: formatDay(series[series.length - 1].day),
    days: series.length,
    outliers: fit.outlier.filter(Boolean).length,
    x,
    y,
    z,
    ...axes("repeatability", "Mm", fit.repeatabilityMm),
    ...axes("velocity", "MmPerYear", fit.velocity?.valueMm),
    ...axes("sigma", "MmPerYear", fit.velocity?.sigmaMm),
  };
  const steps = fit.steps.map(({ index, valueMm, sigmaMm }) => ({
    station,
    date: formatDay(series[index].day),
    ...axes("step", "Mm", valueMm),
    ...axes("sigma", "Mm", sigmaMm),
    change: changes[index].join("; ") || "unexplained",
  }));
  return { csv: writeCsv(rows), summary, steps };
}
