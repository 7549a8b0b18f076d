import type { Family } from "./family.ts";

/** A global map is good to about this in the vertical, and its error lasts about this long. */
const MAP_SIGMA_TECU = 5;
const MAP_CORRELATION_S = 7200;

/** Ties each slant TEC loosely to the IONEX maps. The solver owns the TEC unknowns; this only sets their prior. */
export const aprioriIonosphere: Family = (design) => {
  const { links, intervalS } = design.table;
  for (let link = 0; link < links.epoch.length; link++) {
    const tecu = links.aprioriTecu[link];
    if (Number.isNaN(tecu)) continue;
    const slantSigmaTecu = MAP_SIGMA_TECU / Math.sqrt(1 - (0.934 * Math.cos(links.elevationRad[link])) ** 2);
    design.tecPriorWeight[link] = Math.min(1, intervalS / MAP_CORRELATION_S) / slantSigmaTecu ** 2;
    design.tecPrior[link] = tecu;
  }
  return () => ({});
};
