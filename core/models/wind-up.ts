import type { Doubles } from "../base/portable.ts";

/**
 * Phase wind-up between crossed dipoles (Wu et al. 1993, Manuscripta Geodaetica 18), to add to the computed phase.
 * The receiver's dipoles point north and west. The whole cycles continue from `previousCycles`.
 */
export function windUpCycles(
  satelliteAxes: Doubles,
  north: Doubles,
  east: Doubles,
  lineOfSight: Doubles,
  previousCycles: number,
): number {
  const a = satelliteAxes;
  const kx = -lineOfSight[0];
  const ky = -lineOfSight[1];
  const kz = -lineOfSight[2];

  // Effective dipoles: x − k (k·x) − k × y at the satellite, x − k (k·x) + k × y at the receiver.
  const kOnSatellite = kx * a[0] + ky * a[1] + kz * a[2];
  const sx = a[0] - kx * kOnSatellite - (ky * a[5] - kz * a[4]);
  const sy = a[1] - ky * kOnSatellite - (kz * a[3] - kx * a[5]);
  const sz = a[2] - kz * kOnSatellite - (kx * a[4] - ky * a[3]);
  const kOnReceiver = kx * north[0] + ky * north[1] + kz * north[2];
  const rx = north[0] - kx * kOnReceiver - (ky * east[2] - kz * east[1]);
  const ry = north[1] - ky * kOnReceiver - (kz * east[0] - kx * east[2]);
  const rz = north[2] - kz * kOnReceiver - (kx * east[1] - ky * east[0]);

  const sine = kx * (sy * rz - sz * ry) + ky * (sz * rx - sx * rz) + kz * (sx * ry - sy * rx);
  const cycles = Math.atan2(sine, sx * rx + sy * ry + sz * rz) / (2 * Math.PI);
  return cycles + Math.round(previousCycles - cycles);
}
