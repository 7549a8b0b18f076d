import { EARTH_ROTATION_RAD_S } from "../../base/constants.ts";
import { add, cross, dot, subtract, unit, type Vec3 } from "../../base/vector.ts";

const SPIN_RAD_S: Vec3 = [0, 0, EARTH_ROTATION_RAD_S];

/** The velocity in space, from that over the ground. Both are in Earth-fixed axes. */
export const spaceVelocityMS = (positionM: Vec3, groundVelocityMS: Vec3): Vec3 =>
  add(groundVelocityMS, cross(SPIN_RAD_S, positionM));

/** Unit vectors, from the velocity in space. */
export function orbitalAxes(positionM: Vec3, velocityMS: Vec3): [radial: Vec3, along: Vec3, across: Vec3] {
  const [radial, across] = [unit(positionM), unit(cross(positionM, velocityMS))];
  return [radial, cross(across, radial), across];
}

/** The radial, along-track and cross-track parts of `otherM` − `positionM`. */
export function orbitalDifferenceM(positionM: Vec3, velocityMS: Vec3, otherM: Vec3): Vec3 {
  const differenceM = subtract(otherM, positionM);
  const [radial, along, across] = orbitalAxes(positionM, velocityMS);
  return [dot(differenceM, radial), dot(differenceM, along), dot(differenceM, across)];
}
