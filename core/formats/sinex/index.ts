import { dataLines } from "../product/blocks.ts";
import { ProductLines } from "../product/reading.ts";
import type { Source } from "../source.ts";
import { SiteBlocks } from "./sites.ts";
import { SolutionBlocks } from "./solution.ts";
import type { Sinex } from "./types.ts";
import { VehicleBlocks } from "./vehicles.ts";

export { writeSinex } from "../writers/sinex.ts";
export { readPostSeismic, readSsc } from "./itrf-tables.ts";
export type { PostSeismicTerm, Sinex, SiteCoordinates, SiteEquipment, VehicleRecord } from "./types.ts";

/** Reads SINEX 1.00 to 2.02: solutions, site metadata, post-seismic models and the IGS satellite metadata. */
export function readSinex(source: Source): Sinex {
  const lines = new ProductLines(source, "SINEX", /^%=SNX/i);
  const agency = lines.word(11, 14);
  const comments: string[] = [];
  const sites = new SiteBlocks(lines);
  const solution = new SolutionBlocks(lines);
  const satellites = new VehicleBlocks(lines);
  for (const block of dataLines(lines)) {
    if (block === "FILE/COMMENT") comments.push(lines.text(1).trimEnd());
    else if (block.startsWith("SITE/")) sites.read(block);
    else if (block.startsWith("SOLUTION/")) solution.read(block);
    else if (block.startsWith("SATELLITE/")) satellites.read(block);
  }
  const estimates = solution.result(sites);
  const equipment = sites.equipment();
  const vehicles = satellites.records();
  lines.finish(estimates.coordinates.length + estimates.postSeismic.length + equipment.length + vehicles.length);
  return { agency, comments, ...estimates, equipment, vehicles };
}
