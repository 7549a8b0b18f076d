/**
 * The two-day overlaps of the thesis (section 7.1.2): one arc is fitted through a day's orbit and that of the day before,
 * another through it and that of the day after, and the two are compared over the day that they share. Both fits are
 * linear, so each day stores a few small matrices, and the summary needs neither tables nor an integration.
 */
import type { SatelliteId } from "../base/signals.ts";
import { SECONDS_PER_DAY } from "../base/time.ts";
import { addGram, addProduct, cholesky, matrix, solve, solveLower, transposed } from "../estimation/dense.ts";
import { packContainer, unpackContainer } from "../formats/container.ts";
import type { Arc } from "./arc.ts";
import { nodeOfSecond } from "./model.ts";

/** Beside the network's solution.json. */
export const ORBIT_ARCS = "orbit-arcs.bin";
const KIND = "orbit-arcs";
const VERSION = 1;
const SAMPLE_S = 900;

/** The celestial state and the force terms at one midnight. */
interface ArcEnd {
  values: Float64Array;
  /** Their derivatives by changes of the arc that are uncorrelated, and each 1 m as an RMS over the day. */
  partials: Float64Array;
}

export interface ArcEnds {
  satellite: SatelliteId;
  start: ArcEnd;
  end: ArcEnd;
}

export function arcEnds(arc: Arc, corrections: Float64Array): ArcEnds {
  const size = corrections.length;
  const count = SECONDS_PER_DAY / SAMPLE_S + 1;
  const design = new Float64Array(size * 3 * count);
  for (let k = 0; k < size; k++) {
    for (let i = 0; i < count; i++) design.set(arc.partial(nodeOfSecond(i * SAMPLE_S), k), 3 * (k * count + i));
  }
  const factor = matrix(new Float64Array(size * size), size);
  addGram(factor, matrix(design, size, 3 * count), 1 / (3 * count));
  cholesky(factor, { onDefect: () => undefined });
  const [start, end] = [0, SECONDS_PER_DAY].map(nodeOfSecond).map((node) => {
    const values = arc.parametersAt(node);
    const partials = arc.transitionTo(node);
    addProduct(matrix(values, size, 1), partials, matrix(corrections, size, 1));
    solveLower(factor, transposed(partials));
    return { values, partials: partials.data };
  });
  return { satellite: arc.satellite, start, end };
}

export const packArcs = (arcs: ArcEnds[]): Uint8Array => packContainer(KIND, VERSION, arcs);
export const unpackArcs = (name: string, bytes: Uint8Array): ArcEnds[] => unpackContainer(KIND, VERSION, name, bytes);

/** The change of the arc that `own` belongs to, when both arcs change as little as they must to become one. */
function joiningChangeM(own: ArcEnd, other: ArcEnd): Float64Array {
  const size = own.values.length;
  const normals = matrix(new Float64Array(size * size), size);
  for (const { partials } of [own, other]) addGram(normals, matrix(partials, size));
  cholesky(normals, { onDefect: () => undefined });
  const pull = other.values.map((value, i) => value - own.values[i]);
  solve(normals, pull);
  const changeM = new Float64Array(size);
  addProduct(matrix(changeM, size, 1), transposed(matrix(own.partials, size)), matrix(pull, size, 1));
  return changeM;
}

/** By satellite, the RMS of a coordinate's difference between the two two-day arcs, over the middle day. */
export function twoDayOverlapsM(before: ArcEnds[], middle: ArcEnds[], after: ArcEnds[]): Map<SatelliteId, number> {
  const overlapsM = new Map<SatelliteId, number>();
  for (const { satellite, start, end } of middle) {
    const isSame = (other: ArcEnds) => other.satellite === satellite && other.end.values.length === end.values.length;
    const [earlier, later] = [before.find(isSame), after.find(isSame)];
    if (!earlier || !later) continue;
    const backM = joiningChangeM(start, earlier.end);
    overlapsM.set(satellite, Math.hypot(...joiningChangeM(end, later.start).map((value, i) => value - backM[i])));
  }
  return overlapsM;
}
