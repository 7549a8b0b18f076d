import { ProductLines, parseDecimal } from "../product/reading.ts";
import type { Source } from "../source.ts";
import { appendNumbers, type GlobalGrid, toGlobalGrid } from "./grid.ts";

/** Twelve coefficients per site or node, in mm: cos S1, sin S1, cos S2 and sin S2 of up, then north, then east. */
export interface AtmosphericTideTable {
  sites: { name: string; coefficientsMm: number[] }[];
  grid?: GlobalGrid;
}

const COEFFICIENTS = 12;

/**
 * The Ray and Ponte grid (`s1_s2_def_ce.dat`: longitude, latitude and coefficients), or a list of sites as in a
 * Bernese ATL file (a name, then three lines of four coefficients). Comments start with `$$`.
 */
export function readAtmosphericTides(source: Source): AtmosphericTideTable {
  const lines = new ProductLines(source, "S1/S2 loading table", /^\s*[\w$-]/);
  const records: number[] = [];
  const sites: AtmosphericTideTable["sites"] = [];
  do {
    const words = lines.words();
    const site = sites.at(-1);
    const isNumeric = words.length > 1 && words.every((word) => !Number.isNaN(parseDecimal(word)));
    if (words.length === 0 || words[0].startsWith("$$")) continue;
    if (!isNumeric) sites.push({ name: words[0], coefficientsMm: [] });
    else if (words.length === COEFFICIENTS + 2) appendNumbers(lines, words.length, records);
    else if (site && words.length === 4) appendNumbers(lines, words.length, site.coefficientsMm);
    else throw lines.malformed(`${words.length} numbers are neither a row of a site nor a node of a grid`);
  } while (lines.nextFilled());

  if (records.length > 0) return { sites: [], grid: toGlobalGrid(lines, records, COEFFICIENTS, "longitude") };
  // Free text, such as a title, has no coefficients after it.
  const named = sites.filter((site) => site.coefficientsMm.length > 0);
  const whole = named.filter((site) => site.coefficientsMm.length === COEFFICIENTS);
  for (const site of named) if (!whole.includes(site)) lines.skip(`${site.name} does not have three rows`);
  lines.finish(whole.length);
  return { sites: whole };
}
