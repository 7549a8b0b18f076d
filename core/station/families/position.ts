import { fromEnu, localFrame, toGeodetic } from "../../base/geodetic.ts";
import { add, scale, subtract, type Vec3 } from "../../base/vector.ts";
import { covarianceOf, epochVariances } from "../adjustment/covariance.ts";
import type { Family, Series } from "./family.ts";

const PRIOR_M = 1000;

export const staticPosition: Family = (design) => {
  const { table } = design;
  const parameters = [0, 1, 2].map((axis) => {
    const parameter = design.addParameter("XYZ"[axis], PRIOR_M);
    const partial = design.partials.move([Number(axis === 0), Number(axis === 1), Number(axis === 2)]);
    design.addRangeColumn(partial, () => parameter);
    return parameter;
  });
  return (estimate) => {
    const [x, y, z] = parameters.map((parameter) => estimate.values[parameter]);
    const covariance = covarianceOf(
      estimate,
      parameters.map((parameter) => [[parameter, 1]]),
    );
    return { positionM: add(table.epochs.markerM[0], [x, y, z]), covarianceM2: [...covariance] };
  };
};

/** A position per epoch, unconstrained, along the local axes of the first epoch. */
export const kinematicPosition: Family = (design) => {
  const { markerM } = design.table.epochs;
  const frame = localFrame(toGeodetic(markerM[0]));
  const axes = [frame.east, frame.north, frame.up];
  const columns = axes.map((axis) => design.addEpochColumn(design.partials.move(axis), PRIOR_M));
  return (estimate) => {
    const motionEnuM = columns.map(
      (column): Series => ({
        value: Float64Array.from(
          markerM,
          (_, epoch) => estimate.epochValues[epoch * design.epochColumns.length + column],
        ),
        variance: epochVariances(estimate, column, estimate.residuals.varianceFactor),
      }),
    );
    const [east, north, up] = motionEnuM;
    const weights = markerM.map((_, e) => 1 / (east.variance[e] + north.variance[e] + up.variance[e]));
    const total = weights.reduce((sum, weight) => sum + weight);
    const offsetsM = markerM.map((pointM, e) =>
      add(subtract(pointM, markerM[0]), fromEnu(frame, [east.value[e], north.value[e], up.value[e]])),
    );
    const meanM = offsetsM.reduce<Vec3>((sum, offsetM, e) => add(sum, scale(offsetM, weights[e] / total)), [0, 0, 0]);
    // The mean of a moving receiver has no formal error worth stating: its covariance is the epochs' scatter.
    const covarianceM2 = Array.from({ length: 9 }, (_, at) => {
      const [i, j] = [Math.floor(at / 3), at % 3];
      return offsetsM.reduce((sum, p, e) => sum + (weights[e] / total) * (p[i] - meanM[i]) * (p[j] - meanM[j]), 0);
    });
    return { positionM: add(markerM[0], meanM), covarianceM2, motionEnuM };
  };
};
