import { ASTRONOMICAL_UNIT_M, EARTH_SEMI_MAJOR_AXIS_M } from "../../base/constants.ts";
import { cross, dot, norm, subtract, unit, type Vec3 } from "../../base/vector.ts";

const ALBEDO = 0.3;
/** The part of the direct solar pressure that acts on the panels; the rest acts on the bus. */
const PANEL_SHARE = 0.75;

/**
 * The light that the Earth reflects and emits, as a diffuse sphere (Rodríguez-Solano 2009), per unit of the direct
 * solar pressure. Scaling it by D0 spares a table of areas and masses; it lowers an orbit by 1 to 2 cm.
 */
function earthlight(radiusM: number, cosPhase: number): number {
  const phase = Math.acos(cosPhase);
  const reflected = ((2 * ALBEDO) / (3 * Math.PI)) * ((Math.PI - phase) * cosPhase + Math.sin(phase));
  const exposed = PANEL_SHARE * Math.abs(cosPhase) + 1 - PANEL_SHARE;
  return (EARTH_SEMI_MAJOR_AXIS_M / radiusM) ** 2 * (reflected + (1 - ALBEDO) / 4) * exposed;
}

/**
 * Fills `out` with the acceleration per unit of each term in parameters.ts, three values each: the empirical CODE orbit
 * model (Springer et al. 1999), along-track terms, and the even terms of ECOM2 (Arnold et al. 2015). D points to the
 * Sun, Y along the panels' axis, and the argument is the angle in the orbit from noon.
 */
export function radiationTerms(
  positionM: Vec3,
  velocityMS: Vec3,
  sunM: Vec3,
  sunlight: number,
  out: Float64Array,
): void {
  const toSunM = subtract(sunM, positionM);
  const d = unit(toSunM);
  const radial = unit(positionM);
  const y = unit(cross(d, radial));
  const b = cross(d, y);
  const along = unit(cross(cross(positionM, velocityMS), positionM));
  const sunUp = dot(sunM, radial);
  const sunAhead = dot(sunM, along);
  const inPlane = Math.sqrt(sunUp * sunUp + sunAhead * sunAhead);
  const cos = sunUp / inPlane;
  const sin = -sunAhead / inPlane;
  const cos2 = 2 * cos * cos - 1;
  const sin2 = 2 * sin * cos;
  const flux = ASTRONOMICAL_UNIT_M ** 2 / dot(toSunM, toSunM);
  const lit = flux * sunlight;
  const fromEarth = flux * earthlight(norm(positionM), dot(d, radial));
  for (let i = 0; i < 3; i++) {
    out[i] = lit * d[i] - fromEarth * radial[i];
    out[3 + i] = lit * y[i];
    out[6 + i] = lit * b[i];
    out[9 + i] = lit * b[i] * cos;
    out[12 + i] = lit * b[i] * sin;
    out[15 + i] = along[i];
    out[18 + i] = along[i] * cos;
    out[21 + i] = along[i] * sin;
    if (out.length === 24) continue;
    out[24 + i] = lit * d[i] * cos2;
    out[27 + i] = lit * d[i] * sin2;
    out[30 + i] = lit * d[i] * (2 * cos2 * cos2 - 1);
    out[33 + i] = lit * d[i] * 2 * sin2 * cos2;
  }
}
