import type { SatelliteId } from "../base/signals.ts";
import { norm, type Vec3 } from "../base/vector.ts";
import { type Environment, STEP_S } from "./environment.ts";
import { antennaThrustMS2 } from "./forces/antenna-thrust.ts";
import { addBodies, addBodyGradient } from "./forces/bodies.ts";
import { createGeopotential, gravityGradient } from "./forces/geopotential.ts";
import { radiationTerms } from "./forces/radiation.ts";
import { addRelativity } from "./forces/relativity.ts";
import { sunlight } from "./forces/shadow.ts";
import { toCelestial, toTerrestrial } from "./frames/rotation.ts";
import { ACCELERATION_UNIT_M_S2 } from "./parameters.ts";

/**
 * The equation of motion in the GCRS, and its variational equations (Montenbruck and Gill 2000, eq. 7.45).
 * `y` holds position and velocity, then optionally their derivatives by each parameter of the arc, six values each.
 */
export function createDynamics({ moments, gravity }: Environment, satellite: SatelliteId, forces: ArrayLike<number>) {
  const geopotential = createGeopotential(gravity);
  const thrustMS2 = antennaThrustMS2(satellite);
  const terms = new Float64Array(3 * forces.length);
  const acceleration = new Float64Array(3);
  const gradient = new Float64Array(9);

  return (node: number, y: Float64Array, out: Float64Array): void => {
    const { rotation, field, bodies } = moments[node];
    const positionM: Vec3 = [y[0], y[1], y[2]];
    const velocityMS: Vec3 = [y[3], y[4], y[5]];
    const sunM = bodies[0].positionM;
    radiationTerms(
      positionM,
      velocityMS,
      sunM,
      sunlight(positionM, velocityMS, sunM, bodies[1].positionM, STEP_S),
      terms,
    );
    for (let i = 0; i < 3; i++) acceleration[i] = (thrustMS2 * positionM[i]) / norm(positionM);
    for (let k = 0; k < forces.length; k++) {
      for (let i = 0; i < 3; i++) acceleration[i] += ACCELERATION_UNIT_M_S2 * forces[k] * terms[3 * k + i];
    }
    addRelativity(positionM, velocityMS, acceleration);
    addBodies(bodies, positionM, acceleration);
    const attraction = toCelestial(rotation, geopotential(field, toTerrestrial(rotation, positionM)));
    for (let i = 0; i < 3; i++) {
      out[i] = y[3 + i];
      out[3 + i] = attraction[i] + acceleration[i];
    }
    if (y.length === 6) return;

    gravityGradient(gravity, [rotation[6], rotation[7], rotation[8]], positionM, gradient);
    addBodyGradient(bodies[0], positionM, gradient);
    addBodyGradient(bodies[1], positionM, gradient);
    for (let at = 6, force = -6; at < y.length; at += 6, force++) {
      for (let i = 0; i < 3; i++) {
        const direct = force < 0 ? 0 : ACCELERATION_UNIT_M_S2 * terms[3 * force + i];
        out[at + i] = y[at + 3 + i];
        out[at + 3 + i] =
          gradient[3 * i] * y[at] + gradient[3 * i + 1] * y[at + 1] + gradient[3 * i + 2] * y[at + 2] + direct;
      }
    }
  };
}
