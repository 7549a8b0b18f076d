import { readAtmosphericTides } from "../tables/atmospheric-tides.ts";
import { readGpt3 } from "../tables/gpt3.ts";
import type { GlobalGrid } from "../tables/grid.ts";
import { readOrography, readVmfGrid } from "../tables/vmf.ts";
import { type Inspector, timeOf } from "./contents.ts";

const gridFacts = ({ rows, columns, latitudeStepDeg, longitudeStepDeg }: GlobalGrid) => ({
  rows,
  columns,
  latitudeStepDeg,
  longitudeStepDeg,
});

export const gpt3: Inspector = (source) => ({ facts: gridFacts(readGpt3(source)) });

export const vmf: Inspector = (source) => {
  const grid = readVmfGrid(source);
  return { facts: { time: timeOf(grid.timeS), ...gridFacts(grid) } };
};

export const orography: Inspector = (source) => {
  const { rows, columns } = readOrography(source);
  return { facts: { rows, columns } };
};

export const atmosphericTides: Inspector = (source) => {
  const { sites, grid } = readAtmosphericTides(source);
  return { facts: grid ? gridFacts(grid) : { stations: sites.length } };
};
