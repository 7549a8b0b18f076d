import { polynomialValue, toPolynomial } from "../models/polynomial.ts";

/** The predictor uses this many nodes, and the corrector one more. The first so many steps are the start-up. */
export const ADAMS_STEPS = 8;
const START_ITERATIONS = 14;

/** The integrals from `from` to `to` of the Lagrange polynomials on the nodes 0 to `count` − 1. */
function weights(count: number, from: number, to: number): Float64Array {
  const nodes = Float64Array.from({ length: count }, (_, k) => k - from);
  return nodes.map((_, k) => {
    const basis = new Float64Array(count).fill(1, k, k + 1);
    toPolynomial(nodes, count, basis, 0);
    const integral = basis.map((coefficient, power) => coefficient / (power + 1));
    return (to - from) * polynomialValue(integral, to - from);
  });
}

const PREDICTOR = weights(ADAMS_STEPS, ADAMS_STEPS - 1, ADAMS_STEPS);
const STARTERS = Array.from({ length: ADAMS_STEPS }, (_, step) => weights(ADAMS_STEPS + 1, step, step + 1));
const CORRECTOR = STARTERS[ADAMS_STEPS - 1];

/**
 * Integrates y′ = f by the Adams-Bashforth-Moulton method of order 9, started by iterating a collocation polynomial.
 * `rates` is only asked for whole nodes, so all satellites can share what is costly at each. Returns y at every node.
 */
export function integrate(
  start: Float64Array,
  step: number,
  count: number,
  rates: (node: number, y: Float64Array, out: Float64Array) => void,
): Float64Array {
  const size = start.length;
  const states = new Float64Array(count * size);
  const slopes = Array.from({ length: ADAMS_STEPS + 1 }, () => new Float64Array(size));
  const y = new Float64Array(size);
  const advance = (node: number, by: Float64Array, slope: Float64Array) => {
    y.fill(0);
    for (let k = 0; k < by.length; k++) {
      const weight = step * by[k];
      const earlier = slopes[k];
      for (let i = 0; i < size; i++) y[i] += weight * earlier[i];
    }
    for (let i = 0, at = node * size; i < size; i++, at++) {
      y[i] += states[at - size];
      states[at] = y[i];
    }
    rates(node, y, slope);
  };

  states.set(start);
  for (const slope of slopes) rates(0, start, slope);
  for (let pass = 0; pass < START_ITERATIONS; pass++) {
    for (let node = 1; node <= ADAMS_STEPS; node++) advance(node, STARTERS[node - 1], slopes[node]);
  }
  for (let node = ADAMS_STEPS + 1; node < count; node++) {
    const [oldest] = slopes;
    slopes.copyWithin(0, 1)[ADAMS_STEPS] = oldest;
    advance(node, PREDICTOR, oldest);
    advance(node, CORRECTOR, oldest);
  }
  return states;
}
