import { EARTH_SEMI_MAJOR_AXIS_M, RAD_PER_ARCSEC } from "../base/constants.ts";
import { localFrame, toEnu, toGeodetic } from "../base/geodetic.ts";
import { rms } from "../base/statistics.ts";
import { type Day, dayStartS, SECONDS_PER_DAY } from "../base/time.ts";
import { add, scale, subtract, type Vec3 } from "../base/vector.ts";
import { fitHelmert, helmertPartials } from "../estimation/helmert.ts";
import { invertSmall } from "../estimation/small.ts";
import type { Sinex } from "../formats/sinex/index.ts";
import { framePositionM } from "../models/site-motion.ts";
import type { Helmert } from "./solution.ts";

export interface FramePoint {
  station: string;
  positionM: Vec3;
  frameM: Vec3;
}

/** Keeps rotations and scale at zero where the stations do not span them: at one point, or along one line. */
const RIDGE = 1e-8;
/** No station that is closer than this to the others' fit is bad. */
const OUTLIER_M = 0.03;

const times = (rows: number[][], values: ArrayLike<number>, count = 7): Vec3 => {
  const [x, y, z] = rows.map((row) => row.slice(0, count).reduce((sum, partial, k) => sum + partial * values[k], 0));
  return [x, y, z];
};

/** About the points' centre, where scale is independent of the other six. */
function fitAboutCentre(points: readonly FramePoint[]) {
  const centreM = scale(points.map(({ positionM }) => positionM).reduce(add), 1 / points.length);
  const inverse = new Float64Array(49);
  const sums = new Float64Array(7);
  for (const { positionM, frameM } of points) {
    for (const [axis, row] of helmertPartials(subtract(positionM, centreM)).entries()) {
      for (let i = 0; i < 7; i++) {
        sums[i] += row[i] * (frameM[axis] - positionM[axis]);
        for (let j = 0; j < 7; j++) inverse[i * 7 + j] += row[i] * row[j];
      }
    }
  }
  for (let i = 3; i < 7; i++) inverse[i * 8] += RIDGE;
  invertSmall(inverse, 7);
  const values = sums.map((_, i) => sums.reduce((sum, value, j) => sum + inverse[i * 7 + j] * value, 0));
  const residualEnuM = ({ positionM, frameM }: FramePoint) =>
    toEnu(
      localFrame(toGeodetic(positionM)),
      subtract(add(positionM, times(helmertPartials(subtract(positionM, centreM)), values)), frameM),
    );
  return { centreM, inverse, values, residualEnuM };
}

/** The stations that the frame has, with their place in it at noon. */
export function framePoints(
  frame: Sinex | undefined,
  day: Day,
  stations: readonly { station: string; positionM: Vec3 }[],
): FramePoint[] {
  return stations.flatMap(({ station, positionM }) => {
    const frameM = frame && framePositionM(frame, station, dayStartS(day) + SECONDS_PER_DAY / 2);
    return frameM ? [{ station, positionM, frameM }] : [];
  });
}

/** The points that agree with the frame. */
export function agreeing(points: readonly FramePoint[]): FramePoint[] {
  const fit = fitHelmert(
    points.map(({ positionM }) => positionM),
    points.map(({ frameM }) => frameM),
    OUTLIER_M,
  );
  return points.filter((_, index) => fit?.accepted[index] ?? true);
}

/** How well the datum itself is taken to be known. It keeps the covariance regular. */
const DATUM_VARIANCE_M2 = 0.0005 ** 2;

/**
 * Minimum constraints as an S-transformation: moves and turns all positions so that the agreeing points have no net
 * translation or rotation against the frame. The shape and the scale of the network stay as they are.
 */
export function alignToFrame(
  stations: readonly { station: string; positionM: Vec3 }[],
  covarianceM2: Float64Array,
  points: readonly FramePoint[],
): { positionsM: Vec3[]; covarianceM2: Float64Array; helmert: Helmert } {
  const accepted = agreeing(points);
  const { centreM, inverse, values, residualEnuM } = fitAboutCentre(accepted);
  const partials = stations.map(({ positionM }) => helmertPartials(subtract(positionM, centreM)));
  const design = partials.flat();
  const n = design.length;
  const six = [0, 1, 2, 3, 4, 5];
  const isDatum = stations.map(({ station }) => accepted.some((point) => point.station === station));
  const gain = six.map((k) =>
    design.map((row, i) =>
      isDatum[Math.floor(i / 3)] ? row.reduce((sum, partial, j) => sum + inverse[k * 7 + j] * partial, 0) : 0,
    ),
  );
  const cross = gain.map((row) =>
    row.map((_, j) => row.reduce((sum, value, i) => sum + value * covarianceM2[j * n + i], 0)),
  );
  const own = six.map((k) =>
    six.map((l) => gain[l].reduce((sum, value, i) => sum + value * cross[k][i], k === l ? DATUM_VARIANCE_M2 : 0)),
  );
  const half = design.map((row, i) =>
    six.map((k) => six.reduce((sum, l) => sum + (row[l] * own[l][k]) / 2, -cross[k][i])),
  );
  const moved = covarianceM2.slice();
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++)
      for (const k of six) moved[i * n + j] += design[i][k] * half[j][k] + half[i][k] * design[j][k];
  }

  const residuals = accepted.map(residualEnuM);
  return {
    positionsM: stations.map(({ positionM }, i) => add(positionM, times(partials[i], values, 6))),
    covarianceM2: moved,
    helmert: {
      translationM: [...times(helmertPartials(subtract([0, 0, 0], centreM)), values)],
      rotationMas: [3, 4, 5].map((k) => (1000 * values[k]) / EARTH_SEMI_MAJOR_AXIS_M / RAD_PER_ARCSEC),
      scalePpb: (1e9 * values[6]) / EARTH_SEMI_MAJOR_AXIS_M,
      rmsEnuM: [0, 1, 2].map((axis) => rms(residuals.map((residual) => residual[axis]))),
      stations: points.map((point) => ({
        station: point.station,
        residualEnuM: [...residualEnuM(point)],
        accepted: accepted.includes(point),
      })),
    },
  };
}
