import { inverse, Matrix } from "ml-matrix";
import { RAD_PER_MAS } from "../base/constants.ts";
import { median } from "../base/statistics.ts";
import { add, cross, norm, scale, subtract, type Vec3 } from "../base/vector.ts";

/** Rotations and scale are estimated as metres at this distance, which keeps the normal equations well scaled. */
const LEVER_M = 6_378_137;
const MIN_POINTS = 3;
const OUTLIER_MEDIANS = 4;

/** `to = from + translation + scale · from + rotation × from`, the signs of IERS Conventions (2010), eq. 4.3. */
export interface HelmertFit {
  translationM: Vec3;
  rotationMas: Vec3;
  scalePpb: number;
  /** `to` minus the transformed `from`, for every point. */
  residualsM: Vec3[];
  accepted: boolean[];
}

/** Three rows: a point's shift by three translations, three rotations and scale, all in metres at the Earth's surface. */
export function helmertPartials(pointM: Vec3): number[][] {
  const [x, y, z] = scale(pointM, 1 / LEVER_M);
  return [
    [1, 0, 0, 0, z, -y, x],
    [0, 1, 0, -z, 0, x, y],
    [0, 0, 1, y, -x, 0, z],
  ];
}

function fitAccepted(from: readonly Vec3[], to: readonly Vec3[], accepted: boolean[]): HelmertFit {
  const used = [...from.keys()].filter((i) => accepted[i]);
  const design = new Matrix(used.flatMap((i) => helmertPartials(from[i])));
  const shifts = Matrix.columnVector(used.flatMap((i) => subtract(to[i], from[i])));
  const transposed = design.transpose();
  // The pseudo-inverse, because points on a line leave one rotation open.
  const p = inverse(transposed.mmul(design), true).mmul(transposed.mmul(shifts)).to1DArray();
  const translationM: Vec3 = [p[0], p[1], p[2]];
  const rotationRad = scale([p[3], p[4], p[5]], 1 / LEVER_M);
  const shiftM = (pointM: Vec3) => add(add(translationM, cross(rotationRad, pointM)), scale(pointM, p[6] / LEVER_M));
  return {
    translationM,
    rotationMas: scale(rotationRad, 1 / RAD_PER_MAS),
    scalePpb: (1e9 * p[6]) / LEVER_M,
    residualsM: from.map((pointM, i) => subtract(subtract(to[i], pointM), shiftM(pointM))),
    accepted,
  };
}

/**
 * The seven-parameter similarity between two sets of points; undefined for fewer than three. Given `outlierM`, the
 * worst point is set aside for as long as the others miss it by more than that, and by far more than they miss each other.
 */
export function fitHelmert(from: readonly Vec3[], to: readonly Vec3[], outlierM?: number): HelmertFit | undefined {
  if (from.length < MIN_POINTS) return undefined;
  let best = fitAccepted(
    from,
    to,
    from.map(() => true),
  );
  for (let left = from.length - 1; outlierM !== undefined && left > Math.max(MIN_POINTS, from.length / 2); left--) {
    const missesM = best.residualsM.map((residualM, i) => (best.accepted[i] ? norm(residualM) : -1));
    const worst = missesM.indexOf(Math.max(...missesM));
    const without = fitAccepted(from, to, best.accepted.with(worst, false));
    const usualM = median(without.residualsM.filter((_, i) => without.accepted[i]).map(norm));
    if (norm(without.residualsM[worst]) <= Math.max(outlierM, OUTLIER_MEDIANS * usualM)) break;
    best = without;
  }
  return best;
}
