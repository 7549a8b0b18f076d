import { fromEnu, localFrame } from "../../base/geodetic.ts";
import type { Vec3 } from "../../base/vector.ts";

/** Tidal displacements are stated on a sphere, so in geocentric latitude. */
export interface SphericalSite {
  latitudeRad: number;
  longitudeRad: number;
  /** From east, north and radial. */
  toEarthFixed(enuM: Vec3): Vec3;
}

export function sphericalSite([x, y, z]: Vec3): SphericalSite {
  const latitudeRad = Math.atan2(z, Math.sqrt(x * x + y * y));
  const longitudeRad = Math.atan2(y, x);
  const frame = localFrame({ latitudeRad, longitudeRad, heightM: 0 });
  return { latitudeRad, longitudeRad, toEarthFixed: (enuM) => fromEnu(frame, enuM) };
}
