import { passComments, readWordRows } from "./product/number-rows.ts";
import { ProductLines, parseDecimal } from "./product/reading.ts";
import type { Source } from "./source.ts";

export { writeBlq } from "./writers/blq.ts";

export interface OceanLoadingSite {
  /** In capitals. */
  name: string;
  longitudeDeg?: number;
  latitudeDeg?: number;
  /** Rows up, west, south; columns M2 S2 N2 K2 K1 O1 P1 Q1 MF MM SSA. */
  amplitudeM: Float64Array;
  /** Lags behind Greenwich, laid out like the amplitudes. */
  phaseDeg: Float64Array;
  /** After a header line `CMC: YES`: the values hold the tidal motion of the centre of mass. */
  includesGeocentre?: boolean;
}

const TIDES = 11;
const ROWS = 6;
const DOLLAR = 36;

/** Reads the BLQ tables of the Onsala ocean tide loading provider. */
export function readBlq(source: Source): OceanLoadingSite[] {
  const lines = new ProductLines(source, "BLQ", /^\s*(\$\$|\w[ -~]{0,40}$)/);
  const sites: OceanLoadingSite[] = [];
  let site: OceanLoadingSite | undefined;
  /** Its amplitudes, then its phases. */
  let table = new Float64Array();
  let row = 0;
  let includesGeocentre = false;
  do {
    if (lines.byte(0) === DOLLAR || (lines.byte(1) === DOLLAR && lines.byte(2) === DOLLAR)) {
      const comment = lines.text();
      const centre = /\bCMC *: *(YES|NO)/i.exec(comment);
      if (centre) includesGeocentre = centre[1].toUpperCase() === "YES";
      if (site) readPlace(comment, site);
      passComments(lines);
      continue;
    }
    const { count, values } = readWordRows(lines, TIDES, site ? ROWS - row : 1);
    if (site && count === TIDES && (lines.isTerminated || /\.\d+\s*$/.test(lines.text()))) {
      table.set(values, row * TIDES);
      row += values.length / TIDES;
      if (row < ROWS) continue;
      if (includesGeocentre) site.includesGeocentre = true;
      if (areAmplitudes(site.amplitudeM)) sites.push(site);
      else lines.skip(`${site.name} has an amplitude outside 0 to 1 m`);
      site = undefined;
    } else if (lines.isTerminated || !site) {
      if (site) lines.skip(`${site.name} lacks six rows of eleven numbers`);
      else if (count === TIDES) lines.skip("a row belongs to no site");
      const name = count < 4 ? lines.word() : "";
      table = new Float64Array(ROWS * TIDES);
      site = /\w/.test(name)
        ? { name, amplitudeM: table.subarray(0, 3 * TIDES), phaseDeg: table.subarray(3 * TIDES) }
        : undefined;
      row = 0;
      passComments(lines);
    }
  } while (lines.nextFilled());
  if (site) lines.warnCut(`inside the site ${site.name}`);
  lines.finish(sites.length);
  return sites;
}

function readPlace(comment: string, site: OceanLoadingSite): void {
  const place = /lon\/lat: *(\S+) +(\S+)/i.exec(comment);
  const longitudeDeg = parseDecimal(place?.[1]);
  const latitudeDeg = parseDecimal(place?.[2]);
  if (Number.isNaN(longitudeDeg + latitudeDeg)) return;
  site.longitudeDeg = longitudeDeg;
  site.latitudeDeg = latitudeDeg;
}

function areAmplitudes(valuesM: Float64Array): boolean {
  for (let at = 0; at < valuesM.length; at++) if (!(valuesM[at] >= 0 && valuesM[at] < 1)) return false;
  return true;
}
