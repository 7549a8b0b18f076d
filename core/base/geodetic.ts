import { EARTH_FLATTENING, EARTH_SEMI_MAJOR_AXIS_M } from "./constants.ts";
import { dot, type Vec3 } from "./vector.ts";

export interface Geodetic {
  latitudeRad: number;
  longitudeRad: number;
  heightM: number;
}

/** Unit vectors of the local horizon, in the Earth-fixed frame. */
export interface LocalFrame {
  east: Vec3;
  north: Vec3;
  up: Vec3;
}

const E2 = EARTH_FLATTENING * (2 - EARTH_FLATTENING);
const primeVerticalM = (sinLatitude: number) => EARTH_SEMI_MAJOR_AXIS_M / Math.sqrt(1 - E2 * sinLatitude ** 2);

export function toGeodetic([x, y, z]: Vec3): Geodetic {
  const axisDistanceM = Math.hypot(x, y);
  let latitudeRad = Math.atan2(z, axisDistanceM * (1 - E2));
  for (let i = 0; i < 5; i++) {
    const sin = Math.sin(latitudeRad);
    latitudeRad = Math.atan2(z + E2 * primeVerticalM(sin) * sin, axisDistanceM);
  }
  const sin = Math.sin(latitudeRad);
  const heightM = axisDistanceM * Math.cos(latitudeRad) + z * sin - primeVerticalM(sin) * (1 - E2 * sin * sin);
  return { latitudeRad, longitudeRad: Math.atan2(y, x), heightM };
}

export function fromGeodetic({ latitudeRad, longitudeRad, heightM }: Geodetic): Vec3 {
  const sin = Math.sin(latitudeRad);
  const radiusM = primeVerticalM(sin);
  const axisDistanceM = (radiusM + heightM) * Math.cos(latitudeRad);
  return [
    axisDistanceM * Math.cos(longitudeRad),
    axisDistanceM * Math.sin(longitudeRad),
    (radiusM * (1 - E2) + heightM) * sin,
  ];
}

export function localFrame({ latitudeRad, longitudeRad }: Geodetic): LocalFrame {
  const [sinLat, cosLat] = [Math.sin(latitudeRad), Math.cos(latitudeRad)];
  const [sinLon, cosLon] = [Math.sin(longitudeRad), Math.cos(longitudeRad)];
  return {
    east: [-sinLon, cosLon, 0],
    north: [-sinLat * cosLon, -sinLat * sinLon, cosLat],
    up: [cosLat * cosLon, cosLat * sinLon, sinLat],
  };
}

export const toEnu = (frame: LocalFrame, v: Vec3): Vec3 => [dot(frame.east, v), dot(frame.north, v), dot(frame.up, v)];

export function fromEnu({ east, north, up }: LocalFrame, [e, n, u]: Vec3): Vec3 {
  return [
    east[0] * e + north[0] * n + up[0] * u,
    east[1] * e + north[1] * n + up[1] * u,
    east[2] * e + north[2] * n + up[2] * u,
  ];
}
