import { fromEnu, localFrame, toGeodetic } from "../../base/geodetic.ts";
import { add, type Vec3 } from "../../base/vector.ts";
import type { StationResult } from "../solve.ts";

/** The solved marker at each epoch. */
export function epochPositionsM({ final, results: { positionM, motionEnuM } }: StationResult): Vec3[] {
  const { markerM } = final.estimate.design.table.epochs;
  if (!motionEnuM) return markerM.map(() => positionM);
  const frame = localFrame(toGeodetic(markerM[0]));
  const [east, north, up] = motionEnuM;
  return markerM.map((pointM, e) => add(pointM, fromEnu(frame, [east.value[e], north.value[e], up.value[e]])));
}
