import { RAD_PER_ARCSEC } from "../../base/constants.ts";
import { dayStartS, type GpsSeconds, SECONDS_PER_DAY } from "../../base/time.ts";
import { offsetToGpsS } from "../../base/time-scales.ts";
import type { EarthRotationRow } from "../../formats/erp.ts";
import type { TidalTerm } from "../../formats/tables/iers-series.ts";
import { combineArguments } from "../../models/fundamental-arguments.ts";
import type { OrbitTables } from "../tables.ts";

export interface EarthOrientation {
  xPoleRad: number;
  yPoleRad: number;
  /** Unlike UT1 − UTC, it has no steps. */
  ut1MinusGpsS: number;
  /** The observed offsets of the celestial pole. */
  dXRad: number;
  dYRad: number;
}

function knotOf(row: EarthRotationRow) {
  const readingS = dayStartS(0) + row.mjd * SECONDS_PER_DAY;
  const leapS = offsetToGpsS("UTC", readingS);
  return {
    timeS: readingS + leapS,
    values: [row.xPoleRad, row.yPoleRad, row.ut1MinusUtcS - leapS, row.dXRad ?? 0, row.dYRad ?? 0],
    ratesPerDay: [row.xRateRadPerDay, row.yRateRadPerDay, -row.lodS],
  };
}

/**
 * A cubic through the values and rates of the two nearest rows, and a line beyond the last. A line between rows would
 * miss the fortnightly tide in UT1 by 4 cm at the height of GPS, and have a kink that no orbit can follow.
 */
export function createEarthOrientation(rows: EarthRotationRow[]): (timeS: GpsSeconds) => EarthOrientation {
  const knots = rows.map(knotOf);
  return (timeS) => {
    const before = knots.findLast((knot) => knot.timeS <= timeS) ?? knots[0];
    const after = knots.find((knot) => knot.timeS > timeS) ?? before;
    const days = (timeS - before.timeS) / SECONDS_PER_DAY;
    const spanDays = (after.timeS - before.timeS) / SECONDS_PER_DAY;
    const [xPoleRad, yPoleRad, ut1MinusGpsS, dXRad, dYRad] = before.values.map((value, i) => {
      if (before === after) return value + days * (before.ratesPerDay[i] ?? 0);
      const slope = (after.values[i] - value) / spanDays;
      const [first, last] = [before, after].map(({ ratesPerDay }) => (ratesPerDay[i] ?? slope) - slope);
      const share = days / spanDays;
      return value + days * (slope + (1 - share) * ((1 - share) * first - share * last));
    });
    return { xPoleRad, yPoleRad, ut1MinusGpsS, dXRad, dYRad };
  };
}

/** Adds the diurnal and semidiurnal variations by ocean tides (IERS Conventions 2010, section 8.2). */
export function withSubdailyTerms(
  daily: EarthOrientation,
  { pole, ut1 }: OrbitTables["subdaily"],
  doodsonRad: number[],
): EarthOrientation {
  const sum = (terms: TidalTerm[], column: number) =>
    terms.reduce((total, { multipliers, values }) => {
      const angle = combineArguments(multipliers, doodsonRad);
      return total + 1e-6 * (values[column] * Math.sin(angle) + values[column + 1] * Math.cos(angle));
    }, 0);
  return {
    ...daily,
    xPoleRad: daily.xPoleRad + sum(pole, 0) * RAD_PER_ARCSEC,
    yPoleRad: daily.yPoleRad + sum(pole, 2) * RAD_PER_ARCSEC,
    ut1MinusGpsS: daily.ut1MinusGpsS + sum(ut1, 0),
  };
}
