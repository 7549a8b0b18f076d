import { readAtmosphericTides } from "../tables/atmospheric-tides.ts";
import { readGpt3 } from "../tables/gpt3.ts";
import { readGravityField } from "../tables/gravity-field.ts";
import type { GlobalGrid } from "../tables/grid.ts";
import { POLE_TERM_LENGTH, readPoleSeries, readTidalTerms } from "../tables/iers-series.ts";
import { readOceanTideField } from "../tables/ocean-tide-field.ts";
import { readSpk } from "../tables/spk.ts";
import { readOrography, readVmfGrid } from "../tables/vmf.ts";
import { type Inspector, NOT_READ, timeOf } from "./contents.ts";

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

export const gravityField: Inspector = (source) => {
  const { name, gmM3S2, radiusM, isZeroTide, degree } = readGravityField(source);
  return { facts: { model: name, gm: gmM3S2, radiusM, zeroTide: isZeroTide, degreeRead: degree } };
};

export const oceanTideField: Inspector = (source) => ({ facts: { waves: readOceanTideField(source).length } });

export const spk: Inspector = (source) => {
  // Times are seconds from J2000, and may span more millennia than a date can show.
  const yearOf = (timeS: number) => Math.round(2000 + timeS / (365.25 * 86_400));
  const segments = readSpk(source);
  return {
    facts: {
      segments: segments.map(({ target, centre, fromS, untilS, records }) => ({
        target,
        centre,
        fromYear: yearOf(fromS),
        untilYear: yearOf(untilS),
        records: records.length,
      })),
    },
  };
};

/** The tidal tables that orbit determination reads, with their rows and columns of amplitudes. */
const TIDAL_TABLES: Record<string, [rows: number, columns: number]> = {
  "6.5a": [48, 2],
  "6.5b": [21, 3],
  "6.5c": [2, 1],
  "8.2a": [71, 4],
  "8.3a": [71, 2],
};

export const iersTable: Inspector = (source) => {
  const head = Buffer.from(source.bytes.subarray(0, 1024)).toString("latin1");
  const table = /tables? (\d\.\d[a-d]?)/i.exec(head)?.[1].toLowerCase() ?? "";
  if (table.startsWith("5.2"))
    return { facts: { table, terms: readPoleSeries(source).terms.length / POLE_TERM_LENGTH } };
  const shape = TIDAL_TABLES[table];
  return { facts: shape ? { table, terms: readTidalTerms(source, ...shape).length } : { table, note: NOT_READ } };
};
