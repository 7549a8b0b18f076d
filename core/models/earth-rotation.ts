import { dayStartS, type GpsSeconds, SECONDS_PER_DAY, toMjd } from "../base/time.ts";
import { leapSeconds, offsetToGpsS } from "../base/time-scales.ts";
import type { EarthRotationRow } from "../formats/erp.ts";

/** A daily product has one row at noon, with rates. It serves its own day and the edges of its neighbours. */
const MAX_REACH_DAYS = 1;
const MAX_STEP_DAYS = 5;
const INTERPOLATED = [
  "xPoleRad",
  "yPoleRad",
  "ut1MinusUtcS",
  "lodS",
  "xRateRadPerDay",
  "yRateRadPerDay",
  "dXRad",
  "dYRad",
] as const;

/**
 * Earth orientation at a time, linear between rows, or along the rates of a row within a day. Undefined elsewhere.
 * The rows may be in any order; among rows of one date the first counts. Subdaily variations are not added.
 */
export function earthRotationAt(rows: EarthRotationRow[], timeS: GpsSeconds): EarthRotationRow | undefined {
  const leapS = leapSeconds(timeS);
  const mjd = toMjd(timeS - leapS);
  let before: EarthRotationRow | undefined;
  let after: EarthRotationRow | undefined;
  for (const row of rows) {
    if (row.mjd <= mjd) {
      if (!before || row.mjd > before.mjd) before = row;
    } else if (!after || row.mjd < after.mjd) after = row;
  }
  // UT1 − UTC steps at a leap second, so each row's value is first referred to the UTC of `timeS`.
  const withoutLeap = (row: EarthRotationRow) => ({
    ...row,
    ut1MinusUtcS: row.ut1MinusUtcS + leapS - offsetToGpsS("UTC", dayStartS(0) + row.mjd * SECONDS_PER_DAY),
  });
  if (before && after && after.mjd - before.mjd <= MAX_STEP_DAYS) {
    return between(withoutLeap(before), withoutLeap(after), mjd);
  }
  const nearest = [before, after].find((row) => row && Math.abs(row.mjd - mjd) <= MAX_REACH_DAYS);
  return nearest && alongRates(withoutLeap(nearest), mjd);
}

function between(before: EarthRotationRow, after: EarthRotationRow, mjd: number): EarthRotationRow {
  const weight = (mjd - before.mjd) / (after.mjd - before.mjd);
  const row = { ...before, mjd };
  for (const key of INTERPOLATED) {
    const [first, second] = [before[key], after[key]];
    if (first !== undefined && second !== undefined) row[key] = first + weight * (second - first);
  }
  return row;
}

function alongRates(row: EarthRotationRow, mjd: number): EarthRotationRow {
  const days = mjd - row.mjd;
  return {
    ...row,
    mjd,
    xPoleRad: row.xPoleRad + days * row.xRateRadPerDay,
    yPoleRad: row.yPoleRad + days * row.yRateRadPerDay,
    ut1MinusUtcS: row.ut1MinusUtcS - days * row.lodS,
  };
}
