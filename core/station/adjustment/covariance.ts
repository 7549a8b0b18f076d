import { SIGNAL_SLOTS } from "./design.ts";
import { backSubstitute, type Estimate } from "./estimate.ts";
import { LinkFit } from "./link-fit.ts";

/** A linear function of the unknowns, as pairs of unknown and coefficient. */
export type LinearFunction = readonly (readonly [parameter: number, coefficient: number])[];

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

/** The function in the space where the unknowns' errors are independent and of unit variance. */
function whiten({ factor, layout }: Estimate, terms: LinearFunction): Float64Array {
  const vector = new Float64Array(factor.size);
  for (const [parameter, coefficient] of terms) vector[layout.row[parameter]] += coefficient;
  factor.forward(vector);
  return vector;
}

function projectOut(vector: Float64Array, constraints: readonly Float64Array[]): Float64Array {
  for (const constraint of constraints) addScaled(vector, constraint, -dot(vector, constraint));
  return vector;
}

/** The formal covariance matrix of some linear functions, row by row. */
export function covarianceOf(estimate: Estimate, functions: readonly LinearFunction[]): Float64Array {
  const whitened = functions.map((terms) => projectOut(whiten(estimate, terms), estimate.constraints));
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
  const shift = new Float64Array(estimate.factor.size);
  for (const { terms, value } of conditions) {
    const vector = whiten(estimate, terms);
    const misclosure = value - evaluate(terms, estimate.values) - dot(vector, shift);
    const sigma = Math.sqrt(dot(projectOut(vector, constraints), vector));
    constraints.push(vector.map((component) => component / sigma));
    addScaled(shift, vector, misclosure / sigma ** 2);
  }
  estimate.factor.backward(shift);
  const values = estimate.values.map((value, parameter) => value + shift[estimate.layout.row[parameter]]);
  return { ...estimate, constraints, values, ...backSubstitute(estimate.design, estimate.weights, values) };
}

/**
 * The formal variances of one epoch unknown. Its own links give a part, epoch by epoch. The uncertainty of ambiguities
 * and troposphere gives the rest, which changes slowly and costs more, so it is computed once per batch.
 */
export function epochVariances(estimate: Estimate, column: number): Float64Array {
  const { design, epochCovariances } = estimate;
  const count = design.epochColumns.length;
  const variances = design.table.epochs.secondOfDay.map(
    (_, epoch) => epochCovariances[(epoch * count + column) * count + column],
  );
  for (const { firstEpoch, endEpoch } of estimate.layout.batches) {
    const epochs = Array.from({ length: endEpoch - firstEpoch }, (_, i) => firstEpoch + i);
    const typical = epochs.sort((a, b) => variances[a] - variances[b])[epochs.length >> 1];
    const [inherited] = covarianceOf(estimate, [dependence(estimate, typical, column)]);
    for (const epoch of epochs) variances[epoch] += inherited;
  }
  return variances;
}

/** How one epoch unknown changes with the unknowns that outlive the epoch, up to its sign. */
function dependence({ design, weights, epochCovariances }: Estimate, epoch: number, column: number): LinearFunction {
  const { epochColumns, table } = design;
  const row = (epoch * epochColumns.length + column) * epochColumns.length;
  const fit = new LinkFit(design);
  const terms: [number, number][] = [];
  for (let link = table.epochs.linkStart[epoch]; link < table.epochs.linkStart[epoch + 1]; link++) {
    fit.load(link, design.observedM, weights);
    const gain =
      fit.geometryShare *
      epochColumns.reduce((sum, { partial }, b) => sum + epochCovariances[row + b] * partial[link], 0);
    for (const { parameter, partial } of design.rangeColumns) {
      if (parameter[link] >= 0) terms.push([parameter[link], gain * fit.rangeWeight * partial[link]]);
    }
    for (let i = 0, o = table.links.observationStart[link]; i < fit.count; i++, o++) {
      for (let slot = o * SIGNAL_SLOTS; slot < o * SIGNAL_SLOTS + design.signalCount[o]; slot++) {
        terms.push([design.signalParameter[slot], gain * fit.rangeGain(i) * design.signalPartial[slot]]);
      }
    }
  }
  return terms;
}
