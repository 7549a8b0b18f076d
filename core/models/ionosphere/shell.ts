import type { Geodetic } from "../../base/geodetic.ts";

export const MEAN_EARTH_RADIUS_M = 6_371_000;
export const SHELL_HEIGHT_M = 450_000;

/** Where a ray crosses a thin shell, and the ratio of slant to vertical TEC there (IONEX 1.0; Schaer 1999). */
export function piercePoint(
  site: Geodetic,
  azimuthRad: number,
  elevationRad: number,
  shellHeightM = SHELL_HEIGHT_M,
  baseRadiusM = MEAN_EARTH_RADIUS_M,
): { latitudeRad: number; longitudeRad: number; mapping: number } {
  const sinElevation = Math.sin(elevationRad);
  const cosElevation = Math.sqrt(1 - sinElevation * sinElevation);
  const sinZenith = (baseRadiusM / (baseRadiusM + shellHeightM)) * cosElevation;
  const cosZenith = Math.sqrt(1 - sinZenith * sinZenith);
  // The angle at the Earth's centre is the zenith angle at the site less that at the shell.
  const sinAngle = cosElevation * cosZenith - sinElevation * sinZenith;
  const cosAngle = sinElevation * cosZenith + cosElevation * sinZenith;
  const sinLatitude = Math.sin(site.latitudeRad);
  const cosLatitude = Math.sqrt(1 - sinLatitude * sinLatitude);
  const north = sinAngle * Math.cos(azimuthRad);
  const east = sinAngle * Math.sin(azimuthRad);
  return {
    latitudeRad: Math.asin(sinLatitude * cosAngle + cosLatitude * north),
    longitudeRad: site.longitudeRad + Math.atan2(east, cosLatitude * cosAngle - sinLatitude * north),
    mapping: 1 / cosZenith,
  };
}
