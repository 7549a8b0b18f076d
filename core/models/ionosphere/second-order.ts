import type { Geodetic } from "../../base/geodetic.ts";
import type { GpsSeconds } from "../../base/time.ts";
import { geomagneticFieldT } from "./geomagnetic-field.ts";
import { MEAN_EARTH_RADIUS_M, SHELL_HEIGHT_M } from "./shell.ts";

/** e³ / (8 π³ ε₀ mₑ²), which is 7527 c (Bassiri and Hajj 1993), for TEC in TECU. */
const M_HZ3_PER_TESLA_TECU = 2.25667e12 * 1e16;

/**
 * The second-order term (IERS Conventions 2010, section 9.4.1), with the field taken on the shell. The code is delayed
 * by this times slant TEC over the frequency cubed; the phase by minus half of that.
 */
export function secondOrderMHz3PerTecu(
  timeS: GpsSeconds,
  site: Geodetic,
  azimuthRad: number,
  elevationRad: number,
): number {
  const sinLatitude = Math.sin(site.latitudeRad);
  const cosLatitude = Math.sqrt(1 - sinLatitude * sinLatitude);
  const sinLongitude = Math.sin(site.longitudeRad);
  const cosLongitude = Math.cos(site.longitudeRad);
  const up = Math.sin(elevationRad);
  const horizontal = Math.sqrt(1 - up * up);
  const north = horizontal * Math.cos(azimuthRad);
  const east = horizontal * Math.sin(azimuthRad);
  const outward = up * cosLatitude - north * sinLatitude;
  const x = outward * cosLongitude - east * sinLongitude;
  const y = outward * sinLongitude + east * cosLongitude;
  const z = up * sinLatitude + north * cosLatitude;

  const radiusM = MEAN_EARTH_RADIUS_M;
  const toShellM = Math.sqrt((radiusM + SHELL_HEIGHT_M) ** 2 - (radiusM * horizontal) ** 2) - radiusM * up;
  const fieldT = geomagneticFieldT(timeS, [
    radiusM * cosLatitude * cosLongitude + toShellM * x,
    radiusM * cosLatitude * sinLongitude + toShellM * y,
    radiusM * sinLatitude + toShellM * z,
  ]);
  // The signal travels against the line of sight.
  return -M_HZ3_PER_TESLA_TECU * (fieldT[0] * x + fieldT[1] * y + fieldT[2] * z);
}
