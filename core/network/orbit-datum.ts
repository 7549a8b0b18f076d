import { add, type Vec3 } from "../base/vector.ts";
import { helmertPartials } from "../estimation/helmert.ts";
import type { Sinex } from "../formats/sinex/index.ts";
import type { Adjustment } from "./adjustment/adjustment.ts";
import { positionName } from "./families/position.ts";
import { agreeing, type FramePoint, framePoints } from "./frame.ts";
import type { Site } from "./site.ts";

const SIGMA_M = 0.0001;
const MIN_FRAME_STATIONS = 3;

/** The stations that hold the network in place when the orbits no longer do. */
export interface OrbitDatum {
  points: FramePoint[];
  /** False when their own solutions stand in for a frame. Those orient the network, but the orbits give its origin. */
  fromFrame: boolean;
}

/** With `adjustment`, the stations are judged by its coordinates rather than by their own. */
export function chooseOrbitDatum(
  sites: readonly Site[],
  frame: Sinex | undefined,
  adjustment?: Adjustment,
): OrbitDatum {
  const stations = sites
    .filter(({ contribution }) => !contribution.kinematic)
    .map((site) => ({
      station: site.name,
      positionM: adjustment ? adjustedPositionM(site, adjustment) : site.contribution.positionM,
    }));
  const points = framePoints(frame, sites[0].contribution.day, stations);
  if (points.length >= MIN_FRAME_STATIONS) return { points: agreeing(points), fromFrame: true };
  return { points: stations.map((station) => ({ ...station, frameM: station.positionM })), fromFrame: false };
}

export function adjustedPositionM({ name, contribution }: Site, { unknowns, values }: Adjustment): Vec3 {
  const at = unknowns.find(positionName(name));
  return at === undefined
    ? contribution.positionM
    : add(contribution.positionM, [values[at], values[at + 1], values[at + 2]]);
}

/** No net rotation against the datum, and with a frame no net translation. */
export function constrainToDatum({ unknowns, designs }: Adjustment, { points, fromFrame }: OrbitDatum): void {
  if (points.length === 0) return;
  const linearisedM = new Map(designs.map(({ site }) => [site.name, site.contribution.positionM]));
  for (let parameter = fromFrame ? 0 : 3; parameter < 6; parameter++) {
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
