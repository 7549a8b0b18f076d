import { RAD_PER_ARCSEC, RAD_PER_MAS } from "../base/constants.ts";
import { completeRates, type EarthRotationRow } from "./erp.ts";
import { ProductLines } from "./product/reading.ts";
import type { Source } from "./source.ts";

/** The IAU 2000 pole offsets are mostly under 1 mas; the IAU 1980 nutation corrections in their columns, tens. */
const IAU_1980_OFFSET_RAD = 5 * RAD_PER_MAS;

/** Reads the Bulletin A columns of the IERS `finals` files, up to the end of their predictions. */
export function readFinals(source: Source): EarthRotationRow[] {
  const lines = new ProductLines(source, "IERS finals", /^[ \d]{6} \d{5}\.\d\d [IP]/i);
  const rows: EarthRotationRow[] = [];
  do {
    if (!lines.isTerminated && lines.length < 134 && lines.word(7).length !== 8) {
      lines.warnCut("inside a row");
      break;
    }
    const row: EarthRotationRow = {
      mjd: lines.number(7, 15),
      xPoleRad: lines.number(18, 27) * RAD_PER_ARCSEC,
      yPoleRad: lines.number(37, 46) * RAD_PER_ARCSEC,
      ut1MinusUtcS: lines.number(58, 68),
      lodS: lines.number(79, 86) / 1000,
      xRateRadPerDay: Number.NaN,
      yRateRadPerDay: Number.NaN,
      dXRad: lines.number(97, 106) * RAD_PER_MAS || 0,
      dYRad: lines.number(116, 125) * RAD_PER_MAS || 0,
      predicted: lines.word(16, 17) === "P",
    };
    if (!Number.isNaN(row.mjd + row.xPoleRad + row.yPoleRad + row.ut1MinusUtcS)) rows.push(row);
    else if (lines.word(7).length !== 8) lines.skip("the row is unreadable");
  } while (lines.nextFilled());
  lines.finish(rows.length);
  const stated = rows.filter(({ dXRad }) => dXRad !== 0);
  if (2 * stated.filter(({ dXRad = 0 }) => Math.abs(dXRad) > IAU_1980_OFFSET_RAD).length > stated.length) {
    source.warn("unsupported-product", "the nutation columns refer to IAU 1980, and are left out");
    return completeRates(rows.map(({ dXRad, dYRad, ...row }) => row));
  }
  return completeRates(rows);
}
