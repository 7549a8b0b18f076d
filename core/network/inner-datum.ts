import { add, type Vec3 } from "../base/vector.ts";
import { helmertPartials } from "../estimation/helmert.ts";
import type { Sinex } from "../formats/sinex/index.ts";
import type { Adjustment } from "./adjustment/adjustment.ts";
import { addFamilyConstraints } from "./families/global.ts";
import { positionName } from "./families/position.ts";
import { agreeing, type FramePoint, framePoints } from "./frame.ts";
import type { NetworkModel } from "./model.ts";
import type { Site } from "./site.ts";

const SIGMA_M = 0.0001;
const MIN_ORBIT_STATIONS = 3;

/** What holds the network in place when the satellite clocks no longer do. */
export interface InnerDatum {
  /** `own`: the stations' own solutions on precise clocks. `none`: the orbits alone. */
  source: "frame" | "own" | "none";
  points: FramePoint[];
}

/** With `adjustment`, stations are judged against the frame by its coordinates rather than by their own. */
export function chooseDatum(
  model: NetworkModel,
  sites: readonly Site[],
  frame?: Sinex,
  adjustment?: Adjustment,
): InnerDatum {
  const stations = sites
    .filter(({ contribution }) => !contribution.kinematic)
    .map((site) => ({
      station: site.name,
      positionM: adjustment ? adjustedPositionM(site, adjustment) : site.contribution.positionM,
    }));
  const points = framePoints(frame, sites[0].contribution.day, stations);
  if (points.length >= (model.extension ? MIN_ORBIT_STATIONS : 1)) return { source: "frame", points: agreeing(points) };
  if (model.extension || !model.preciseClocks || stations.length === 0) return { source: "none", points: [] };
  return { source: "own", points: stations.map((station) => ({ ...station, frameM: station.positionM })) };
}

export function adjustedPositionM({ name, contribution }: Site, { unknowns, values }: Adjustment): Vec3 {
  const at = unknowns.find(positionName(name));
  return at === undefined
    ? contribution.positionM
    : add(contribution.positionM, [values[at], values[at + 1], values[at + 2]]);
}

/**
 * No net translation against the points, and no net rotation when orbits are estimated. With no points, the orbit
 * families' own conditions orient the network.
 */
export function constrainToDatum(
  { unknowns, designs }: Adjustment,
  { points }: InnerDatum,
  { extension }: NetworkModel,
): void {
  if (points.length === 0) {
    for (const { name, orientation } of extension?.families ?? []) addFamilyConstraints(unknowns, name, orientation);
    return;
  }
  const linearisedM = new Map(designs.map(({ site }) => [site.name, site.contribution.positionM]));
  for (let parameter = 0; parameter < (extension ? 6 : 3); parameter++) {
    const [indices, coefficients]: number[][] = [[], []];
    let value = 0;
    for (const { station, frameM } of points) {
      for (const [axis, row] of helmertPartials(frameM).entries()) {
        indices.push((unknowns.find(positionName(station)) as number) + axis);
        coefficients.push(row[parameter] / points.length);
        value += (row[parameter] * (frameM[axis] - (linearisedM.get(station) as Vec3)[axis])) / points.length;
      }
    }
    unknowns.constraints.push({ indices, coefficients, value, sigma: SIGMA_M });
  }
}
