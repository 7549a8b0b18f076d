import { RAD_PER_DEG } from "../../base/constants.ts";
import { localFrame, toGeodetic } from "../../base/geodetic.ts";
import { dot, scale, type Vec3 } from "../../base/vector.ts";
import type { OceanLoadingSite } from "../../formats/blq.ts";
import { parseRows } from "../number-table.ts";

/**
 * The tidal motion of the crust about the centre of mass for FES2004, in µm, from the Onsala loading provider. A row per
 * BLQ tide: x, y and z in phase, then across phase. Other ocean models give nearly the same.
 */
const GEOCENTRE_UM = `
  -1372 1148 -1266 821 230 -1430;  -534 -51 -178 -316 282 -573;  -271 260 -324 198 -143 -290
  -112 -16 -118 -11 124 -153;  -1854 -910 -1137 -864 -1782 4484;  -1399 -889 -168 -230 -650 2970
  -614 -293 -365 -291 -575 1494;  -278 -217 31 -29 -42 455;  -221 -102 -506 415 82 -73
  47 -7 -279 184 13 21;  137 -24 -149 35 0 3`;

/**
 * Takes the geocentre's motion out of coefficients made with `CMC: YES`. The orbits and clocks of the IGS and its
 * centres are fixed to the crust, so it would otherwise count twice (IERS Conventions 2010, section 7.1.2).
 */
export function withoutGeocentreTide(site: OceanLoadingSite, siteM: Vec3): OceanLoadingSite {
  const { up, east, north } = localFrame(toGeodetic(siteM));
  const tides = parseRows(GEOCENTRE_UM);
  const [amplitudeM, phaseDeg] = [site.amplitudeM.slice(), site.phaseDeg.slice()];
  for (const [row, axis] of [up, scale(east, -1), scale(north, -1)].entries()) {
    for (const [column, [x, y, z, crossX, crossY, crossZ]] of tides.entries()) {
      const i = row * tides.length + column;
      const inPhaseM = amplitudeM[i] * Math.cos(phaseDeg[i] * RAD_PER_DEG) - 1e-6 * dot(axis, [x, y, z]);
      const acrossM = amplitudeM[i] * Math.sin(phaseDeg[i] * RAD_PER_DEG) - 1e-6 * dot(axis, [crossX, crossY, crossZ]);
      amplitudeM[i] = Math.hypot(inPhaseM, acrossM);
      phaseDeg[i] = Math.atan2(acrossM, inPhaseM) / RAD_PER_DEG;
    }
  }
  return { name: site.name, amplitudeM, phaseDeg };
}
