import { readWords } from "./product/number-rows.ts";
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
  let row = 0;
  let includesGeocentre = false;
  do {
    if (lines.byte(0) === DOLLAR || (lines.byte(1) === DOLLAR && lines.byte(2) === DOLLAR)) {
      const comment = lines.text();
      const centre = /\bCMC *: *(YES|NO)/i.exec(comment);
      if (centre) includesGeocentre = centre[1].toUpperCase() === "YES";
      const place = site && /lon\/lat: *(\S+) +(\S+)/i.exec(comment);
      const [longitudeDeg, latitudeDeg] = place ? place.slice(1).map(parseDecimal) : [];
      if (site && place && !Number.isNaN(longitudeDeg + latitudeDeg)) {
        site.longitudeDeg = longitudeDeg;
        site.latitudeDeg = latitudeDeg;
      }
      continue;
    }
    const numbers = readWords(lines);
    const count = numbers.length;
    if (site && count === TIDES && (lines.isTerminated || /\.\d+\s*$/.test(lines.text()))) {
      (row < 3 ? site.amplitudeM : site.phaseDeg).set(numbers, (row % 3) * TIDES);
      if (++row < ROWS) continue;
      if (includesGeocentre) site.includesGeocentre = true;
      if (site.amplitudeM.every((valueM) => valueM >= 0 && valueM < 1)) sites.push(site);
      else lines.skip(`${site.name} has an amplitude outside 0 to 1 m`);
      site = undefined;
    } else if (lines.isTerminated || !site) {
      if (site) lines.skip(`${site.name} lacks six rows of eleven numbers`);
      else if (count === TIDES) lines.skip("a row belongs to no site");
      const isName = count < 4 && /\w/.test(lines.text());
      site = isName
        ? { name: lines.word(), amplitudeM: new Float64Array(3 * TIDES), phaseDeg: new Float64Array(3 * TIDES) }
        : undefined;
      row = 0;
    }
  } while (lines.nextFilled());
  if (site) lines.warnCut(`inside the site ${site.name}`);
  lines.finish(sites.length);
  return sites;
}
