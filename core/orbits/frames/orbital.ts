import { cross, dot, subtract, unit, type Vec3 } from "../../base/vector.ts";

/** The radial, along-track and cross-track parts of `otherM` − `positionM`. */
export function orbitalDifferenceM(positionM: Vec3, velocityMS: Vec3, otherM: Vec3): Vec3 {
  const differenceM = subtract(otherM, positionM);
  const [radial, across] = [unit(positionM), unit(cross(positionM, velocityMS))];
  return [dot(differenceM, radial), dot(differenceM, cross(across, radial)), dot(differenceM, across)];
}
