import { SYSTEMS, systemOf } from "../../base/signals.ts";
import type { Family } from "./family.ts";

const HEIGHT_M = 0.1;
const ZENITH_M = 0.03;

/**
 * Each further system sees its own height and zenith delay, by a centimetre or so: its antenna calibrations, at both
 * ends, fit the frame less well than those of the first system (GPS, when it is there). With these two offsets it steadies
 * the horizontal position, the clock and the weather's course, and leaves the height to the better calibrated system.
 */
export const systemOffsets: Family = (design) => {
  const { links, satellites } = design.table;
  const counts = SYSTEMS.map(() => 0);
  const systems = satellites.map(({ id }) => SYSTEMS.indexOf(systemOf(id)));
  for (const [satellite, count] of design.table.linkCounts.entries()) counts[systems[satellite]] += count;
  const reference = counts.findIndex((count) => count >= Math.max(...counts) / 3);
  if (counts[reference] === links.satellite.length) return () => ({});

  const add = (name: string, sigmaM: number, partial: Float64Array) => {
    const parameters = counts.map((count, system) =>
      count === 0 || system === reference
        ? undefined
        : design.addParameter(`${name} of system ${SYSTEMS[system]}`, sigmaM),
    );
    design.addRangeColumn(partial, (satellite) => parameters[systems[satellite]]);
  };
  add("height", HEIGHT_M, design.partials.height());
  add("zenith delay", ZENITH_M, links.wetMapping);
  return () => ({});
};
