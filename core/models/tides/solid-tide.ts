import { type Day, dayStartS, type GpsSeconds, SECONDS_PER_DAY } from "../../base/time.ts";
import { add, dot, norm, scale, unit, type Vec3 } from "../../base/vector.ts";
import { combineArguments, doodsonArgumentsRad } from "../fundamental-arguments.ts";
import { parseRows } from "../number-table.ts";
import { polynomialValue, toPolynomial } from "../polynomial.ts";
import { moonPositionM, sunPositionM } from "../sun-moon.ts";
import { type SphericalSite, sphericalSite } from "./spherical-site.ts";

const EARTH_RADIUS_M = 6_378_136.6;
const SUN_EARTH_MASS_RATIO = 332_946.0482;
const MOON_EARTH_MASS_RATIO = 0.0123000371;

/**
 * Doodson multipliers, then radial and transverse corrections in mm, each in phase and out of phase: table 7.3a with
 * the further terms of the IERS routine DEHANTTIDEINEL, and with the known misprints in P1 and 166,564 put right.
 */
const DIURNAL_TERMS = parseRows(`
  1 -3 0 2 0 0 -0.01 0 0 0;  1 -3 2 0 0 0 -0.01 0 0 0;  1 -2 0 1 -1 0 -0.02 0 0 0
  1 -2 0 1 0 0 -0.08 0 -0.01 0.01;  1 -2 2 -1 0 0 -0.02 0 0 0;  1 -1 0 0 -1 0 -0.1 0 0 0
  1 -1 0 0 0 0 -0.51 0 -0.02 0.03;  1 -1 2 0 0 0 0.01 0 0 0;  1 0 -2 1 0 0 0.01 0 0 0
  1 0 0 -1 0 0 0.02 0 0 0;  1 0 0 1 0 0 0.06 0 0 0;  1 0 0 1 1 0 0.01 0 0 0
  1 0 2 -1 0 0 0.01 0 0 0;  1 1 -3 0 0 1 -0.06 0 0 0;  1 1 -2 0 -1 0 0.01 0 0 0
  1 1 -2 0 0 0 -1.23 0.07 0.06 0.01;  1 1 -1 0 0 -1 0.02 0 0 0;  1 1 -1 0 0 1 0.04 0 0 0
  1 1 0 0 -1 0 -0.22 0.01 0.01 0;  1 1 0 0 0 0 12 -0.8 -0.67 -0.03;  1 1 0 0 1 0 1.73 -0.12 -0.1 0
  1 1 0 0 2 0 -0.04 0 0 0;  1 1 1 0 0 -1 -0.5 -0.01 0.03 0;  1 1 1 0 0 1 0.01 0 0 0
  1 1 1 0 1 -1 -0.01 0 0 0;  1 1 2 -2 0 0 -0.01 0 0 0;  1 1 2 0 0 0 -0.11 0.01 0.01 0
  1 2 -2 1 0 0 -0.01 0 0 0;  1 2 0 -1 0 0 -0.02 0 0 0`);

/** Table 7.3b. */
const LONG_PERIOD_TERMS = parseRows(`
  0 0 0 0 1 0 0.47 0.16 0.23 0.07;  0 0 2 0 0 0 -0.2 -0.11 -0.12 -0.05;  0 1 0 -1 0 0 -0.11 -0.09 -0.08 -0.04
  0 2 0 0 0 0 -0.13 -0.15 -0.11 -0.07;  0 2 0 0 1 0 -0.05 -0.06 -0.05 -0.03`);

/**
 * The solid Earth tide (IERS Conventions 2010, section 7.1.1), steps 1 and 2. The permanent part is included, which
 * leaves conventional tide-free positions, as in the ITRF.
 */
export function solidTideM(
  timeS: GpsSeconds,
  siteM: Vec3,
  sunM = sunPositionM(timeS),
  moonM = moonPositionM(timeS),
): Vec3 {
  const site = sphericalSite(siteM);
  const step1M = add(
    bodyTideM(site, unit(siteM), sunM, SUN_EARTH_MASS_RATIO),
    bodyTideM(site, unit(siteM), moonM, MOON_EARTH_MASS_RATIO),
  );
  return add(step1M, site.toEarthFixed(frequencyDependenceEnuM(timeS, site)));
}

/** The same for many epochs of a day, within 0.02 mm, from a Chebyshev interpolant. */
export function createSolidTide(siteM: Vec3, day: Day): (secondOfDay: number) => Vec3 {
  const count = 20;
  const noonS = SECONDS_PER_DAY / 2;
  const reachS = noonS + 900;
  const nodes = Float64Array.from({ length: count }, (_, k) => -Math.cos((Math.PI * (k + 0.5)) / count));
  const samplesM = [...nodes].map((node) => solidTideM(dayStartS(day) + noonS + node * reachS, siteM));
  const [x, y, z] = [0, 1, 2].map((axis) => Float64Array.from(samplesM, (sampleM) => sampleM[axis]));
  for (const values of [x, y, z]) toPolynomial(nodes, count, values, 0);
  return (secondOfDay) => {
    const at = (secondOfDay - noonS) / reachS;
    if (Math.abs(at) > 1) return solidTideM(dayStartS(day) + secondOfDay, siteM);
    return [polynomialValue(x, at), polynomialValue(y, at), polynomialValue(z, at)];
  };
}

function bodyTideM(site: SphericalSite, up: Vec3, bodyM: Vec3, massRatio: number): Vec3 {
  const parallax = EARTH_RADIUS_M / norm(bodyM);
  const degree2M = massRatio * EARTH_RADIUS_M * parallax ** 3;
  const degree3M = degree2M * parallax;
  const body = unit(bodyM);
  const cos = dot(body, up);

  // Eq. 7.2, 7.5 and 7.6
  const legendre2 = 1.5 * up[2] * up[2] - 0.5;
  const h2 = 0.6078 - 0.0006 * legendre2;
  const l2 = 0.0847 + 0.0002 * legendre2;
  const radialM = degree2M * h2 * (1.5 * cos * cos - 0.5) + degree3M * 0.292 * cos * (2.5 * cos * cos - 1.5);
  const towardBodyM = degree2M * 3 * l2 * cos + degree3M * 0.015 * (7.5 * cos * cos - 1.5);
  const inPhaseM = add(scale(up, radialM - towardBodyM * cos), scale(body, towardBodyM));
  return add(inPhaseM, site.toEarthFixed(scale(smallTermsEnu(site, body), degree2M)));
}

/** The l⁽¹⁾ terms (eq. 7.8, 7.9) and the out-of-phase terms (eq. 7.10, 7.11), per metre of degree-2 tide. */
function smallTermsEnu({ latitudeRad, longitudeRad }: SphericalSite, body: Vec3): Vec3 {
  const sin = Math.sin(latitudeRad);
  const cos = Math.cos(latitudeRad);
  const cos2 = cos * cos - sin * sin;
  // With Φ the body's latitude and H its hour angle: cos Φ sin H and cos Φ cos H.
  const across = body[0] * Math.sin(longitudeRad) - body[1] * Math.cos(longitudeRad);
  const along = body[0] * Math.cos(longitudeRad) + body[1] * Math.sin(longitudeRad);
  const diurnalSin = 2 * body[2] * across;
  const diurnalCos = 2 * body[2] * along;
  const semidiurnalSin = 2 * across * along;
  const semidiurnalCos = along * along - across * across;

  const east =
    0.0012 * sin * cos2 * diurnalSin -
    0.0024 * sin * sin * cos * semidiurnalSin +
    0.0007 * (sin * diurnalCos + cos * semidiurnalCos);
  const north =
    -0.0012 * sin * sin * diurnalCos -
    0.0024 * sin * cos * semidiurnalCos +
    0.0007 * (cos2 * diurnalSin - sin * cos * semidiurnalSin);
  const radial = 0.0025 * sin * cos * diurnalSin + 0.0011 * cos * cos * semidiurnalSin;
  return [1.5 * east, 1.5 * north, 1.5 * radial];
}

/** Step 2: eq. 7.12 and 7.13. */
function frequencyDependenceEnuM(timeS: GpsSeconds, { latitudeRad, longitudeRad }: SphericalSite): Vec3 {
  const argumentsRad = doodsonArgumentsRad(timeS);
  const sinLatitude = Math.sin(latitudeRad);
  const sin2 = Math.sin(2 * latitudeRad);
  const cos2 = Math.cos(2 * latitudeRad);
  let east = 0;
  let north = 0;
  let radial = 0;
  for (const term of DIURNAL_TERMS) {
    const angleRad = combineArguments(term, argumentsRad) + longitudeRad;
    const sin = Math.sin(angleRad);
    const cos = Math.cos(angleRad);
    radial += (term[6] * sin + term[7] * cos) * sin2;
    east += (term[8] * cos - term[9] * sin) * sinLatitude;
    north += (term[8] * sin + term[9] * cos) * cos2;
  }
  for (const term of LONG_PERIOD_TERMS) {
    const angleRad = combineArguments(term, argumentsRad);
    const sin = Math.sin(angleRad);
    const cos = Math.cos(angleRad);
    radial += (term[6] * cos + term[7] * sin) * (1.5 * sinLatitude * sinLatitude - 0.5);
    north += (term[8] * cos + term[9] * sin) * sin2;
  }
  return scale([east, north, radial], 1e-3);
}
