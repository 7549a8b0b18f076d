import { ASTRONOMICAL_UNIT_M, RAD_PER_ARCSEC, RAD_PER_DEG } from "../base/constants.ts";
import type { GpsSeconds } from "../base/time.ts";
import type { Vec3 } from "../base/vector.ts";
import {
  combineArguments,
  delaunayArgumentsRad,
  julianCenturies,
  meanSiderealTimeRad,
} from "./fundamental-arguments.ts";
import { parseRows } from "./number-table.ts";

/** Multipliers of D, l′, l and F; longitude in 10⁻⁶ degrees; distance in metres (Meeus 1998, table 47.A). */
const MOON_LONGITUDE_DISTANCE = parseRows(`
  0 0 1 0 6288774 -20905355;  2 0 -1 0 1274027 -3699111;  2 0 0 0 658314 -2955968;  0 0 2 0 213618 -569925
  0 1 0 0 -185116 48888;  0 0 0 2 -114332 -3149;  2 0 -2 0 58793 246158;  2 -1 -1 0 57066 -152138
  2 0 1 0 53322 -170733;  2 -1 0 0 45758 -204586;  0 1 -1 0 -40923 -129620;  1 0 0 0 -34720 108743
  0 1 1 0 -30383 104755;  2 0 0 -2 15327 10321;  0 0 1 2 -12528 0;  0 0 1 -2 10980 79661
  4 0 -1 0 10675 -34782;  0 0 3 0 10034 -23210;  4 0 -2 0 8548 -21636;  2 1 -1 0 -7888 24208
  2 1 0 0 -6766 30824;  1 0 -1 0 -5163 -8379;  1 1 0 0 4987 -16675;  2 -1 1 0 4036 -12831
  2 0 2 0 3994 -10445;  4 0 0 0 3861 -11650;  2 0 -3 0 3665 14403;  0 1 -2 0 -2689 -7003
  2 0 -1 2 -2602 0;  2 -1 -2 0 2390 10056;  1 0 1 0 -2348 6322;  2 -2 0 0 2236 -9884
  0 1 2 0 -2120 5751;  0 2 0 0 -2069 0;  2 -2 -1 0 2048 -4950;  2 0 1 -2 -1773 4130`);

/** The same multipliers; latitude in 10⁻⁶ degrees (table 47.B). */
const MOON_LATITUDE = parseRows(`
  0 0 0 1 5128122;  0 0 1 1 280602;  0 0 1 -1 277693;  2 0 0 -1 173237;  2 0 -1 1 55413;  2 0 -1 -1 46271
  2 0 0 1 32573;  0 0 2 1 17198;  2 0 1 -1 9266;  0 0 2 -1 8822;  2 -1 0 -1 8216;  2 0 -2 -1 4324
  2 0 1 1 4200;  2 1 0 -1 -3359;  2 -1 -1 1 2463;  2 -1 0 1 2211;  2 -1 -1 -1 2065;  0 1 -1 -1 -1870
  4 0 -1 -1 1828;  0 1 0 1 -1794;  0 0 0 3 -1749;  0 1 -1 1 -1565;  1 0 0 1 -1491;  0 1 1 1 -1475`);

/** The geometric Sun, Earth-fixed, good to 0.015° (Meeus 1998, Astronomical Algorithms, chapter 25). */
export function sunPositionM(timeS: GpsSeconds): Vec3 {
  const t = julianCenturies(timeS);
  const anomalyRad = (357.52911 + 35999.05029 * t) * RAD_PER_DEG;
  const centreDeg =
    (1.914602 - 0.004817 * t) * Math.sin(anomalyRad) +
    0.019993 * Math.sin(2 * anomalyRad) +
    0.000289 * Math.sin(3 * anomalyRad);
  const eccentricity = 0.016708634 - 0.000042037 * t;
  const distanceAu = (1 - eccentricity ** 2) / (1 + eccentricity * Math.cos(anomalyRad + centreDeg * RAD_PER_DEG));
  const longitudeRad = (280.46646 + 36000.76983 * t + centreDeg) * RAD_PER_DEG;
  return fromEclipticOfDate(timeS, longitudeRad, 0, 1.000001018 * distanceAu * ASTRONOMICAL_UNIT_M);
}

/** The Moon, Earth-fixed, good to 0.02° (Meeus 1998, chapter 47, larger terms). */
export function moonPositionM(timeS: GpsSeconds): Vec3 {
  const [l, lSun, f, d, node] = delaunayArgumentsRad(timeS);
  const argumentsRad = [d, lSun, l, f];
  const venusRad = (119.75 + 131.849 * julianCenturies(timeS)) * RAD_PER_DEG;
  let longitude = 3958 * Math.sin(venusRad) + 1962 * Math.sin(node);
  let latitude = -2235 * Math.sin(f + node);
  let distanceM = 385_000_560;
  for (const term of MOON_LONGITUDE_DISTANCE) {
    const angleRad = combineArguments(term, argumentsRad);
    longitude += term[4] * Math.sin(angleRad);
    distanceM += term[5] * Math.cos(angleRad);
  }
  for (const term of MOON_LATITUDE) latitude += term[4] * Math.sin(combineArguments(term, argumentsRad));
  const unitRad = 1e-6 * RAD_PER_DEG;
  return fromEclipticOfDate(timeS, f + node + longitude * unitRad, latitude * unitRad, distanceM);
}

/** Nutation, polar motion and UT1 − UTC are left out: together they stay under 20″, or 0.05 mm of tide. */
function fromEclipticOfDate(timeS: GpsSeconds, longitudeRad: number, latitudeRad: number, distanceM: number): Vec3 {
  const obliquityRad = (84_381.406 - 46.836769 * julianCenturies(timeS)) * RAD_PER_ARCSEC;
  const x = distanceM * Math.cos(latitudeRad) * Math.cos(longitudeRad);
  const eclipticY = distanceM * Math.cos(latitudeRad) * Math.sin(longitudeRad);
  const eclipticZ = distanceM * Math.sin(latitudeRad);
  const y = eclipticY * Math.cos(obliquityRad) - eclipticZ * Math.sin(obliquityRad);
  const z = eclipticY * Math.sin(obliquityRad) + eclipticZ * Math.cos(obliquityRad);
  const siderealRad = meanSiderealTimeRad(timeS);
  const sin = Math.sin(siderealRad);
  const cos = Math.cos(siderealRad);
  return [cos * x + sin * y, cos * y - sin * x, z];
}
