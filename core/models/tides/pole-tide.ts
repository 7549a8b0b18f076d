import { RAD_PER_ARCSEC } from "../../base/constants.ts";
import type { GpsSeconds } from "../../base/time.ts";
import type { Vec3 } from "../../base/vector.ts";
import { julianCenturies } from "../fundamental-arguments.ts";
import { sphericalSite } from "./spherical-site.ts";

/** `iers2010` goes with products in IGS08 and IGS14, `secular` (the Conventions' update of 2018) with IGS20. */
type MeanPole = "iers2010" | "secular";

/** The rotational deformation due to polar motion (IERS Conventions 2010, eq. 7.24 and 7.26). */
export function poleTideM(
  timeS: GpsSeconds,
  siteM: Vec3,
  pole: { xPoleRad: number; yPoleRad: number },
  meanPole: MeanPole,
): Vec3 {
  const [meanXMas, meanYMas] = meanPoleMas(timeS, meanPole);
  const m1Arcsec = pole.xPoleRad / RAD_PER_ARCSEC - meanXMas / 1000;
  const m2Arcsec = meanYMas / 1000 - pole.yPoleRad / RAD_PER_ARCSEC;
  const { latitudeRad, longitudeRad, toEarthFixed } = sphericalSite(siteM);
  const along = m1Arcsec * Math.cos(longitudeRad) + m2Arcsec * Math.sin(longitudeRad);
  const across = m1Arcsec * Math.sin(longitudeRad) - m2Arcsec * Math.cos(longitudeRad);
  return toEarthFixed([
    0.009 * Math.sin(latitudeRad) * across,
    -0.009 * Math.cos(2 * latitudeRad) * along,
    -0.033 * Math.sin(2 * latitudeRad) * along,
  ]);
}

/** Table 7.7, or the secular pole that replaced it. */
export function meanPoleMas(timeS: GpsSeconds, model: MeanPole): [number, number] {
  const t = 100 * julianCenturies(timeS);
  if (model === "secular") return [55 + 1.677 * t, 320.5 + 3.46 * t];
  if (t >= 10) return [23.513 + 7.6141 * t, 358.891 - 0.6287 * t];
  return [55.974 + t * (1.8243 + t * (0.18413 + t * 0.007024)), 346.346 + t * (1.7896 - t * (0.10729 + t * 0.000908))];
}
