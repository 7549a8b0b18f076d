import type { SatelliteId } from "../base/signals.ts";
import type { Vec3 } from "../base/vector.ts";
import { type Matrix, matrix } from "../estimation/matrix.ts";
import { integrate } from "./adams.ts";
import { createDynamics } from "./dynamics.ts";
import { type Environment, STEP_S } from "./environment.ts";
import { spaceVelocityMS } from "./frames/orbital.ts";
import { toCelestial, toTerrestrial } from "./frames/rotation.ts";
import { VELOCITY_UNIT_M_S } from "./parameters.ts";

const unitOf = (index: number) => (index < 3 ? 1 : VELOCITY_UNIT_M_S);
const vectorAt = (values: Float64Array, at: number): Vec3 => [values[at], values[at + 1], values[at + 2]];

/** An integrated orbit with its partials. All that it gives is in Earth-fixed axes. */
export class Arc {
  private readonly states: Float64Array;
  private readonly size: number;

  /** `parameters` are those of parameters.ts, with the state at the environment's first node. */
  constructor(
    readonly environment: Environment,
    readonly satellite: SatelliteId,
    readonly parameters: Float64Array,
  ) {
    this.size = 6 * (1 + parameters.length);
    const start = new Float64Array(this.size);
    for (let i = 0; i < 6; i++) {
      start[i] = parameters[i] * unitOf(i);
      start[6 * (i + 1) + i] = unitOf(i);
    }
    this.states = integrate(
      start,
      STEP_S,
      environment.moments.length,
      createDynamics(environment, satellite, parameters.subarray(6)),
    );
  }

  positionM(node: number): Vec3 {
    return this.terrestrial(node, 0);
  }

  /** The velocity in space, not that over the ground. */
  velocityMS(node: number): Vec3 {
    return this.terrestrial(node, 3);
  }

  /** The derivative of the position by one parameter. */
  partial(node: number, parameter: number): Vec3 {
    return this.terrestrial(node, 6 * (parameter + 1));
  }

  /** The parameters of the same orbit for an environment that starts at `node`. */
  parametersAt(node: number): Float64Array {
    return this.parameters.map((value, i) => (i < 6 ? this.states[node * this.size + i] / unitOf(i) : value));
  }

  /** The derivatives of `parametersAt(node)` by the parameters. */
  transitionTo(node: number): Matrix {
    const count = this.parameters.length;
    const element = (row: number, column: number) =>
      row < 6 ? this.states[node * this.size + 6 * (column + 1) + row] / unitOf(row) : Number(row === column);
    return matrix(
      Float64Array.from({ length: count * count }, (_, at) => element(Math.floor(at / count), at % count)),
      count,
    );
  }

  private terrestrial(node: number, offset: number): Vec3 {
    return toTerrestrial(this.environment.moments[node].rotation, vectorAt(this.states, node * this.size + offset));
  }
}

/** Parameters of an orbit that comes near an Earth-fixed state at `node`, which must lie after the start-up. */
export function parametersThrough(
  environment: Environment,
  satellite: SatelliteId,
  node: number,
  positionM: Vec3,
  groundVelocityMS: Vec3,
  forces: number[],
): Float64Array {
  const { rotation } = environment.moments[node];
  const velocityMS = spaceVelocityMS(positionM, groundVelocityMS);
  const state = Float64Array.of(...toCelestial(rotation, positionM), ...toCelestial(rotation, velocityMS));
  const dynamics = createDynamics(environment, satellite, forces);
  const backward = integrate(state, -STEP_S, node + 1, (back, y, out) => dynamics(node - back, y, out));
  return Float64Array.of(...backward.subarray(-6).map((value, i) => value / unitOf(i)), ...forces);
}
