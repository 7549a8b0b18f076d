import { fromCalendar, type GpsSeconds } from "./time.ts";

/** Time systems as RINEX and SP3 name them. In those formats `GLO` means UTC, not Moscow time. */
export type TimeScale = "GPS" | "GAL" | "QZS" | "IRN" | "BDT" | "GLO" | "UTC" | "TAI";

export const TT_MINUS_GPS_S = 51.184;

/** The UTC months that began with one more second of GPS − UTC (IERS Bulletin C). */
const LEAP_STARTS_UTC_S = (
  "1981-7 1982-7 1983-7 1985-7 1988-1 1990-1 1991-1 1992-7 1993-7 1994-7 1996-1 1997-7 1999-1 2006-1 2009-1 " +
  "2012-7 2015-7 2017-1"
)
  .split(" ")
  .map((month) => fromCalendar(Number(month.slice(0, 4)), Number(month.slice(5)), 1));

/** That list is known to be complete until then. */
export const LEAP_SECONDS_EXPIRY_S = fromCalendar(2026, 6, 28);

/** GPS time − UTC at a GPS time. */
export const leapSeconds = (timeS: GpsSeconds): number =>
  LEAP_STARTS_UTC_S.filter((startS, earlier) => timeS >= startS + earlier + 1).length;

/** What to add to a clock reading in `scale`, counted like GPS seconds, to get GPS time. */
export function offsetToGpsS(scale: TimeScale, readingS: number): number {
  if (scale === "BDT") return 14;
  if (scale === "TAI") return -19;
  if (scale === "GLO" || scale === "UTC") return LEAP_STARTS_UTC_S.filter((startS) => readingS >= startS).length;
  return 0;
}
