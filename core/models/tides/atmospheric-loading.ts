import { toGeodetic } from "../../base/geodetic.ts";
import { type GpsSeconds, SECONDS_PER_DAY } from "../../base/time.ts";
import { leapSeconds } from "../../base/time-scales.ts";
import type { Vec3 } from "../../base/vector.ts";
import type { AtmosphericTideTable } from "../../formats/tables/atmospheric-tides.ts";
import { interpolateGrid } from "../grid-interpolation.ts";
import { sphericalSite } from "./spherical-site.ts";

/**
 * Loading by the S1 and S2 pressure tides (IERS Conventions 2010, eq. 7.19). Undefined when the table has neither the
 * station, by its name or its four-letter code, nor a grid.
 */
export function createAtmosphericLoading(
  table: AtmosphericTideTable,
  station: string,
  siteM: Vec3,
): ((timeS: GpsSeconds) => Vec3) | undefined {
  const name = station.toUpperCase();
  const listed =
    table.sites.find((site) => site.name === name) ??
    table.sites.find((site) => Math.min(site.name.length, name.length) === 4 && site.name.startsWith(name.slice(0, 4)));
  const mm =
    listed?.coefficientsMm ?? (table.grid && interpolateGrid(table.grid, toGeodetic(siteM), (node) => [...node]));
  if (!mm) return undefined;
  const { toEarthFixed } = sphericalSite(siteM);
  return (timeS) => {
    const angleRad = (2 * Math.PI * ((timeS - leapSeconds(timeS)) % SECONDS_PER_DAY)) / SECONDS_PER_DAY;
    const waves = [Math.cos(angleRad), Math.sin(angleRad), Math.cos(2 * angleRad), Math.sin(2 * angleRad)];
    const sumM = (start: number) => waves.reduce((sum, wave, i) => sum + wave * mm[start + i], 0) / 1000;
    return toEarthFixed([sumM(8), sumM(4), sumM(0)]);
  };
}
