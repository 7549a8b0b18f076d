import { backSubstitute, completeEstimate, type Estimate, valuesOf } from "./estimate.ts";

/** A linear function of the unknowns, as pairs of unknown and coefficient. */
export type LinearFunction = readonly (readonly [parameter: number, coefficient: number])[];

/** Their vectors then stay in the cache. */
const FUNCTIONS_AT_ONCE = 16;

export const evaluate = (terms: LinearFunction, values: Float64Array): number =>
  terms.reduce((sum, [parameter, coefficient]) => sum + coefficient * values[parameter], 0);

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

function addScaled(target: Float64Array, vector: Float64Array, factor: number): void {
  for (let k = 0; k < target.length; k++) target[k] += factor * vector[k];
}

/** The functions in the space where the unknowns' errors are independent and of unit variance. Valid until the kernel is next used. */
function whiten({ kernel, layout: { row, rowCount } }: Estimate, functions: readonly LinearFunction[]): Float64Array[] {
  kernel.reserve({ vectors: 4 * Math.ceil(functions.length / 4) * rowCount });
  const vectors = kernel.view("vectors");
  for (const [index, terms] of functions.entries()) {
    for (const term of terms) vectors[index * rowCount + row[term[0]]] += term[1];
  }
  kernel.routines.substituteForward(functions.length);
  return functions.map((_, index) => vectors.subarray(index * rowCount, (index + 1) * rowCount));
}

function projectOut(vector: Float64Array, constraints: readonly Float64Array[]): Float64Array {
  for (const constraint of constraints) addScaled(vector, constraint, -dot(vector, constraint));
  return vector;
}

/** The formal variance of each linear function. */
export function variancesOf(estimate: Estimate, functions: readonly LinearFunction[]): number[] {
  const variances: number[] = [];
  for (let first = 0; first < functions.length; first += FUNCTIONS_AT_ONCE) {
    for (const vector of whiten(estimate, functions.slice(first, first + FUNCTIONS_AT_ONCE))) {
      variances.push(dot(projectOut(vector, estimate.constraints), vector));
    }
  }
  return variances;
}

/** The formal covariance matrix of some linear functions, row by row. */
export function covarianceOf(estimate: Estimate, functions: readonly LinearFunction[]): Float64Array {
  const whitened = whiten(estimate, functions).map((vector) => projectOut(vector, estimate.constraints));
  const count = functions.length;
  const covariance = new Float64Array(count * count);
  for (let i = 0; i < count; i++) {
    for (let j = 0; j <= i; j++) {
      covariance[i * count + j] = dot(whitened[i], whitened[j]);
      covariance[j * count + i] = covariance[i * count + j];
    }
  }
  return covariance;
}

/** The solution in which each of these independent functions has exactly its given value. */
export function constrain(
  estimate: Estimate,
  conditions: readonly { terms: LinearFunction; value: number }[],
): Estimate {
  const constraints = [...estimate.constraints];
  const { kernel, layout } = estimate;
  const shift = new Float64Array(layout.rowCount);
  const whitened = whiten(
    estimate,
    conditions.map(({ terms }) => terms),
  );
  for (const [index, { terms, value }] of conditions.entries()) {
    const vector = whitened[index];
    const misclosure = value - evaluate(terms, estimate.values) - dot(vector, shift);
    const sigma = Math.sqrt(dot(projectOut(vector, constraints), vector));
    constraints.push(vector.map((component) => component / sigma));
    addScaled(shift, vector, misclosure / sigma ** 2);
  }
  kernel.put({ vectors: shift });
  const values = valuesOf(kernel, layout).map((change, parameter) => estimate.values[parameter] + change);
  backSubstitute(kernel, layout, values);
  return completeEstimate({ ...estimate, constraints, values });
}

/**
 * The formal variances of one epoch unknown. Its own links give a part, epoch by epoch. The uncertainty of ambiguities
 * and troposphere gives the rest, which changes slowly and costs more, so it is computed once per batch.
 * `lastingFactor` scales that rest.
 */
export function epochVariances(estimate: Estimate, column: number, lastingFactor = 1): Float64Array {
  const { design, epochCovariances } = estimate;
  const count = design.epochColumns.length;
  const variances = design.table.epochs.secondOfDay.map(
    (_, epoch) => epochCovariances[(epoch * count + column) * count + column],
  );
  const { batches } = estimate.layout;
  const typical = batches.map(({ firstEpoch, endEpoch }) => {
    const own = variances.subarray(firstEpoch, endEpoch);
    return dependence(estimate, firstEpoch + own.indexOf(own.toSorted()[own.length >> 1]), column);
  });
  for (const [batch, inherited] of variancesOf(estimate, typical).entries()) {
    for (let epoch = batches[batch].firstEpoch; epoch < batches[batch].endEpoch; epoch++)
      variances[epoch] += lastingFactor * inherited;
  }
  return variances;
}

/** How one epoch unknown changes with the unknowns that outlive the epoch, up to its sign. */
function dependence({ kernel, design }: Estimate, epoch: number, column: number): LinearFunction {
  kernel.reserve({ dependence: design.names.length });
  kernel.routines.findDependence(epoch, column);
  const coefficients = kernel.view("dependence");
  const terms: [number, number][] = [];
  for (let i = 0; i < coefficients.length; i++) if (coefficients[i] !== 0) terms.push([i, coefficients[i]]);
  return terms;
}
