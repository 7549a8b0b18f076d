import { RAD_PER_DEG } from "../base/constants.ts";
import type { GlobalGrid } from "../formats/tables/grid.ts";

/**
 * Bilinear interpolation of whatever `atNode` makes of the four nodes around a place, so that each node can first be
 * brought to the site's height. Beyond the last row its values hold.
 */
export function interpolateGrid(
  grid: GlobalGrid,
  place: { latitudeRad: number; longitudeRad: number },
  atNode: (values: Float32Array, node: number) => number[],
): number[] {
  const { rows, columns, width } = grid;
  const row = Math.max(0, Math.min((grid.northDeg - place.latitudeRad / RAD_PER_DEG) / grid.latitudeStepDeg, rows - 1));
  const column = (place.longitudeRad / RAD_PER_DEG + 720 - grid.westDeg) / grid.longitudeStepDeg;
  const at = (wholeRow: number, wholeColumn: number) => {
    const node = wholeRow * columns + (wholeColumn % columns);
    return atNode(grid.values.subarray(node * width, (node + 1) * width), node);
  };
  const along = (wholeRow: number) =>
    blend(at(wholeRow, Math.floor(column)), at(wholeRow, Math.ceil(column)), column % 1);
  return blend(along(Math.floor(row)), along(Math.ceil(row)), row % 1);
}

const blend = (a: number[], b: number[], weight: number) => a.map((value, i) => value + weight * (b[i] - value));
