import { Factor } from "./factor.ts";
import { Normals } from "./normals.ts";
import type { Constraint, Unknowns } from "./unknowns.ts";

/** A part of the normal equations. */
export interface Step {
  /** The lasting unknowns that it involves. */
  unknowns: Iterable<number>;
  addTo(front: Normals): void;
}

/**
 * The frontal method (Irons 1970): adds the steps in turn to one dense matrix, and eliminates each unknown after the
 * last step that involves it. The matrix holds only the unknowns that are alive.
 */
export function eliminateInSteps(unknowns: Unknowns, factor: Factor, steps: readonly Step[]): void {
  const first = new Int32Array(unknowns.count).fill(steps.length);
  const last = new Int32Array(unknowns.count).fill(-1);
  const touch = (index: number, step: number) => {
    if (unknowns.held[index]) return;
    first[index] = Math.min(first[index], step);
    last[index] = Math.max(last[index], step);
  };
  for (const [at, step] of steps.entries()) for (const index of step.unknowns) touch(index, at);

  // A constraint goes in just before the first of its unknowns leaves.
  const constraintsAt = steps.map((): Constraint[] => []);
  for (const constraint of unknowns.constraints) {
    const indices = Array.from(constraint.indices);
    const at = indices.reduce((min, index) => (last[index] < 0 ? min : Math.min(min, last[index])), steps.length - 1);
    for (const index of indices) touch(index, at);
    constraintsAt[at].push(constraint);
  }
  const arriving = steps.map((): number[] => []);
  for (let index = 0; index < unknowns.count; index++) if (last[index] >= 0) arriving[first[index]].push(index);

  let [front, previous] = [new Normals(unknowns.count), new Normals(unknowns.count)];
  for (const [at, step] of steps.entries()) {
    const alive = [...previous.unknowns.subarray(previous.skip), ...arriving[at]];
    front.reset(Int32Array.from(alive.sort((a, b) => last[a] - last[b] || b - a)));
    front.addBlock(previous);
    step.addTo(front);
    addRows(constraintsAt[at], front);
    factor.eliminate(front, alive.filter((index) => last[index] === at).length);
    [front, previous] = [previous, front];
  }
}

/** Least squares on groups of rows that share few unknowns, and on the unknowns' own constraints. */
export function solveRowGroups(
  unknowns: Unknowns,
  groups: readonly Constraint[][],
): { values: Float64Array; factor: Factor } {
  const factor = new Factor(unknowns);
  const values = new Float64Array(unknowns.count);
  for (const rows of [...groups, unknowns.constraints]) addRightSides(rows, values);
  const steps = groups.map(
    (rows): Step => ({ unknowns: involvedIn(rows, unknowns.count), addTo: (front) => addRows(rows, front) }),
  );
  eliminateInSteps(unknowns, factor, steps);
  factor.solve(values);
  return { values, factor };
}

function addRightSides(rows: readonly Constraint[], right: Float64Array): void {
  for (const { indices, coefficients, value, sigma } of rows) {
    for (let i = 0; i < indices.length; i++) right[indices[i]] += (coefficients[i] * value) / (sigma * sigma);
  }
}

function involvedIn(rows: readonly Constraint[], unknownCount: number): number[] {
  const involved: number[] = [];
  const isInvolved = new Uint8Array(unknownCount);
  for (const { indices } of rows) {
    for (let i = 0; i < indices.length; i++) {
      if (!isInvolved[indices[i]]) involved.push(indices[i]);
      isInvolved[indices[i]] = 1;
    }
  }
  return involved;
}

function addRows(rows: readonly Constraint[], front: Normals): void {
  for (const row of rows) front.addTerms(row, 1 / (row.sigma * row.sigma));
}
