import type { SatelliteId } from "../base/signals.ts";
import { norm, subtract, unit } from "../base/vector.ts";
import { addGram, block, cholesky, invert, type Matrix, matrix, solveUpper } from "../estimation/dense.ts";
import { ADAMS_STEPS } from "./adams.ts";
import { Arc, parametersThrough } from "./arc.ts";
import type { Environment } from "./environment.ts";
import type { ForceTerm } from "./parameters.ts";
import type { Piece } from "./pieces.ts";

const MAX_ITERATIONS = 8;
/** A step this small leaves an error of 1e-4 of it, from the forces that the partials leave out. */
const CONVERGED_M = 20;
const ANTENNA_OFFSET_SIGMA_M = 1.5;
/** Only so that one piece alone has a solution. */
const STATE_SIGMA = 1e5;
/** A piece is refused when it raises the sum of squares as errors of this many sigmas would. */
const OUTLIER_SIGMAS = 5;

type Prior = Pick<ForceTerm, "value" | "sigma">;

export interface Fit {
  arc: Arc;
  /** Of the arc's parameters; both triangles. */
  covariance: Matrix;
  accepted: Set<Piece>;
}

/** Normal equations of the arc's parameters and an antenna offset, with the residuals as a last row. */
function normalsOf(arc: Arc, { nodes, positionsM, sigmaM, isAntenna }: Piece): Float64Array {
  const count = arc.parameters.length;
  const columns = 3 * nodes.length;
  const design = new Float64Array((count + 2) * columns);
  for (const [i, node] of nodes.entries()) {
    const computedM = arc.positionM(node);
    for (let k = 0; k < count; k++) design.set(arc.partial(node, k), k * columns + 3 * i);
    if (isAntenna) design.set(unit(computedM), count * columns + 3 * i);
    design.set(subtract(positionsM[i], computedM), (count + 1) * columns + 3 * i);
  }
  const normals = new Float64Array((count + 2) ** 2);
  addGram(matrix(normals, count + 2), matrix(design, count + 2, columns), 1 / sigmaM ** 2);
  return normals;
}

function priorNormals({ parameters }: Arc, terms: Prior[]): Float64Array {
  const size = parameters.length + 2;
  const sigmas = [...Array<number>(6).fill(STATE_SIGMA), ...terms.map(({ sigma }) => sigma), ANTENNA_OFFSET_SIGMA_M];
  const normals = new Float64Array(size * size);
  for (const [k, sigma] of sigmas.entries()) {
    const term: Prior | undefined = terms[k - 6];
    const residual = term ? term.value - parameters[k] : 0;
    normals[k * size + k] = 1 / sigma ** 2;
    normals[(size - 1) * size + k] = residual / sigma ** 2;
    normals[size * size - 1] += (residual / sigma) ** 2;
  }
  return normals;
}

/** Adds the pieces one by one, and leaves out each that contradicts those before it. The first is always taken. */
function adjust(arc: Arc, pieces: Piece[], terms: Prior[], outlierSigmas: number) {
  const size = arc.parameters.length + 2;
  let normals = priorNormals(arc, terms);
  let factor = matrix(normals.slice(), size);
  let squares = Number.POSITIVE_INFINITY;
  const accepted = new Set<Piece>();
  for (const piece of pieces) {
    const trial = normalsOf(arc, piece);
    for (let i = 0; i < trial.length; i++) trial[i] += normals[i];
    const trialFactor = matrix(trial.slice(), size);
    if (cholesky(trialFactor, { columns: size - 1, tolerance: 0 }) >= 0) continue;
    const trialSquares = trialFactor.data[size * size - 1];
    if (!(trialSquares - squares <= 3 * piece.nodes.length * outlierSigmas ** 2)) continue;
    [normals, factor, squares] = [trial, trialFactor, trialSquares];
    accepted.add(piece);
  }
  const lower = block(factor, 0, 0, size - 1, size - 1);
  const step = factor.data.slice((size - 1) * size, size * size - 1);
  solveUpper(lower, step);
  invert(lower);
  return { step, covariance: block(lower, 0, 0, size - 2, size - 2), accepted };
}

/**
 * Fits an arc to the pieces by least squares, growing it outward in time from `seed`. It so stops at a manoeuvre and
 * passes over a wrong record. Undefined when it does not converge.
 */
export function fitArc(
  environment: Environment,
  satellite: SatelliteId,
  pieces: Piece[],
  seed: Piece,
  terms: Prior[],
  outlierSigmas = OUTLIER_SIGMAS,
): Fit | undefined {
  const distance = (piece: Piece) => (piece === seed ? -1 : Math.abs(piece.nodes[0] - seed.nodes[0]));
  const outward = pieces.toSorted((a, b) => distance(a) - distance(b));
  const forces = terms.map(({ value }) => value);
  let arc = new Arc(
    environment,
    satellite,
    parametersThrough(environment, satellite, seed.nodes[0], seed.positionsM[0], seed.velocityMS, forces),
  );
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const { step, covariance, accepted } = adjust(arc, outward, terms, outlierSigmas);
    if (!accepted.has(seed)) return undefined;
    const next = new Arc(
      environment,
      satellite,
      arc.parameters.map((value, k) => value + step[k]),
    );
    const ends = [0, environment.moments.length - 1];
    const movedM = Math.max(...ends.map((node) => norm(subtract(next.positionM(node), arc.positionM(node)))));
    arc = next;
    if (movedM < CONVERGED_M) return { arc, covariance, accepted };
  }
  return undefined;
}

/**
 * The same orbit as an arc of a later, shorter environment. Its state is fitted, not just copied, because a start-up at
 * the edge of the shadow gets the impulse slightly wrong.
 */
export function restarted(long: Arc, environment: Environment): Arc {
  const skipped = long.environment.moments.length - environment.moments.length;
  const arc = new Arc(environment, long.satellite, long.parametersAt(skipped));
  const nodes = [...environment.moments.keys()].filter((node) => node % 24 === ADAMS_STEPS);
  const positionsM = nodes.map((node) => long.positionM(node + skipped));
  if (nodes.every((node, i) => norm(subtract(positionsM[i], arc.positionM(node))) < 0.01)) return arc;
  const held = [...arc.parameters.subarray(6)].map((value) => ({ value, sigma: 1e-3 }));
  const { step } = adjust(
    arc,
    [{ nodes, positionsM, velocityMS: [0, 0, 0], sigmaM: 0.1, isAntenna: false }],
    held,
    OUTLIER_SIGMAS,
  );
  return new Arc(
    environment,
    long.satellite,
    arc.parameters.map((value, k) => value + step[k]),
  );
}

/** The formal error of a position, as the RMS of its three coordinates. */
export function positionSigmaM(arc: Arc, { data, offset, rowStep, rows }: Matrix, node: number): number {
  const partials = Array.from({ length: rows }, (_, k) => arc.partial(node, k));
  let variance = 0;
  for (let i = 0; i < rows; i++) {
    const a = partials[i];
    for (let j = 0; j < rows; j++) {
      const b = partials[j];
      variance += data[offset + i * rowStep + j] * (a[0] * b[0] + a[1] * b[1] + a[2] * b[2]);
    }
  }
  return Math.sqrt(Math.max(0, variance) / 3);
}
