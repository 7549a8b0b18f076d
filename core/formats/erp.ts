import { RAD_PER_ARCSEC } from "../base/constants.ts";
import { dayStartS } from "../base/time.ts";
import { offsetToGpsS } from "../base/time-scales.ts";
import { ascendingOrder, ProductLines, parseDecimal } from "./product/reading.ts";
import type { Source } from "./source.ts";

export { writeErp } from "./writers/erp.ts";

/** Rates and length of day that a file lacks are taken from neighbouring rows, so no value is NaN. */
export interface EarthRotationRow {
  mjd: number;
  xPoleRad: number;
  yPoleRad: number;
  ut1MinusUtcS: number;
  lodS: number;
  xRateRadPerDay: number;
  yRateRadPerDay: number;
  dXRad?: number;
  dYRad?: number;
  predicted?: boolean;
  /** Written, not read. */
  sigmas?: { xPoleRad: number; yPoleRad: number; lodS: number; xRateRadPerDay: number; yRateRadPerDay: number };
}

const taiMinusUtcS = (mjd: number) => offsetToGpsS("UTC", dayStartS(mjd)) + 19;

/** Reads the IGS ERP format, versions 1 and 2 (IGS Mail 1943). */
export function readErp(source: Source): EarthRotationRow[] {
  const lines = new ProductLines(source, "IGS ERP", /^\s*[^<\s]/);
  let version = Number.NaN;
  let columns: string[] | undefined;
  let rowLength = 0;
  const rows: EarthRotationRow[] = [];
  do {
    const line = lines.word();
    if (!columns) {
      version = Number(/^VERSION *(\d)/.exec(line)?.[1] ?? version);
      if (/^MJD\b.*UT/.test(line)) columns = line.replace(/(UT1R?) *- */, "$1-").split(/\s+/);
      continue;
    }
    if (version !== 1 && version !== 2) throw lines.malformed('no line "version 1" or "version 2" states the units');
    if (!(lines.isTerminated ? /^\d{5}/ : /^\d/).test(line)) {
      if (rows.length > 0 && lines.isTerminated && /^.?\d/.test(line)) lines.skip("the row is unreadable");
      continue;
    }
    const values = line.split(/\s+|(?<=\d)(?=-)/).map(parseDecimal);
    const rateColumn = columns.findIndex((name) => /^X-?(RT|DOT|RATE)$/.test(name));
    if (!lines.isTerminated && values.length < Math.max(rowLength, rateColumn + 3, 6)) {
      lines.warnCut("inside a row");
      break;
    }
    rowLength = values.length;
    const [angleRad, timeS] = version === 1 ? [1e-5 * RAD_PER_ARCSEC, 1e-6] : [1e-6 * RAD_PER_ARCSEC, 1e-7];
    const [mjd, x, y, ut1, lod] = values;
    // Some centres write UT1 − TAI under the heading UT1 − UTC; UT1 − UTC itself never reaches 1 s.
    const ut1MinusUtcS = ut1 * timeS + (ut1 * timeS < -10 ? taiMinusUtcS(mjd) : 0);
    if (Number.isNaN(mjd + lod) || !(Math.hypot(x, y) * angleRad < 2 * RAD_PER_ARCSEC && Math.abs(ut1MinusUtcS) < 2)) {
      lines.skip("the pole or UT1 is unreadable or implausible");
      continue;
    }
    const rate = (index: number) => (rateColumn < 0 ? Number.NaN : values[rateColumn + index] * angleRad);
    rows.push({
      mjd,
      xPoleRad: x * angleRad,
      yPoleRad: y * angleRad,
      ut1MinusUtcS,
      lodS: lod * timeS,
      xRateRadPerDay: rate(0),
      yRateRadPerDay: rate(1),
    });
  } while (lines.nextFilled());
  if (!columns) throw lines.wrongFormat("it has no heading that starts with MJD");
  lines.finish(rows.length);
  if (columns.some((name) => name.startsWith("UT1R"))) {
    source.warn("unsupported-product", "UT1R is taken as UT1, without the zonal tides of up to 2.5 ms");
  }
  return completeRates(rows);
}

/** Sorts the rows, and fills absent rates by differences. A lone row gets zero. */
export function completeRates(unsorted: EarthRotationRow[]): EarthRotationRow[] {
  const rows = ascendingOrder(unsorted.map((row) => row.mjd)).map((index) => unsorted[index]);
  for (const [index, row] of rows.entries()) {
    const [before, after] = [rows[index - 1] ?? row, rows[index + 1] ?? row];
    const days = after.mjd - before.mjd || 1;
    if (Number.isNaN(row.xRateRadPerDay)) row.xRateRadPerDay = (after.xPoleRad - before.xPoleRad) / days;
    if (Number.isNaN(row.yRateRadPerDay)) row.yRateRadPerDay = (after.yPoleRad - before.yPoleRad) / days;
    const lossS = before.ut1MinusUtcS - after.ut1MinusUtcS;
    // A whole second in the difference is a leap second.
    if (Number.isNaN(row.lodS)) row.lodS = (lossS - Math.round(lossS)) / days;
  }
  return rows;
}
