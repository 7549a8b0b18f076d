/** Seconds of GPS time since 1980-01-06. Good to 0.2 µs: where that is too coarse, count from the start of a day. */
export type GpsSeconds = number;
/** A day of GPS time, as its whole Modified Julian Date. */
export type Day = number;

interface CalendarTime {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
}

export const SECONDS_PER_DAY = 86_400;
export const J2000_MJD = 51_544.5;
const GPS_EPOCH_MJD = 44_244;
const UNIX_EPOCH_MJD = 40_587;
const MS_PER_DAY = SECONDS_PER_DAY * 1000;

export const dayFromCalendar = (year: number, month: number, day: number): Day =>
  Date.UTC(year, month - 1, day) / MS_PER_DAY + UNIX_EPOCH_MJD;
export const dayFromYearDay = (year: number, dayOfYear: number): Day => dayFromCalendar(year, 1, dayOfYear);
export const dayFromGpsWeek = (week: number, dayOfWeek: number): Day => GPS_EPOCH_MJD + 7 * week + dayOfWeek;
export const dayStartS = (day: Day): GpsSeconds => (day - GPS_EPOCH_MJD) * SECONDS_PER_DAY;
export const dayOf = (timeS: GpsSeconds): Day => Math.floor(timeS / SECONDS_PER_DAY) + GPS_EPOCH_MJD;
/** The Modified Julian Date with its fraction, in the time scale of the argument. */
export const toMjd = (timeS: number): number => timeS / SECONDS_PER_DAY + GPS_EPOCH_MJD;
/** GNSS formats with two-digit years start in 1980. */
export const fullYear = (year: number): number => (year >= 100 ? year : year + (year < 80 ? 2000 : 1900));

export function fromCalendar(year: number, month: number, day: number, hour = 0, minute = 0, second = 0): GpsSeconds {
  return dayStartS(dayFromCalendar(year, month, day)) + hour * 3600 + minute * 60 + second;
}

const dateOf = (day: Day) => new Date((day - UNIX_EPOCH_MJD) * MS_PER_DAY);

/** Tables ask for the same day thousands of times, and a `Date` is slow. */
let latest = { mjd: Number.NaN, year: 0, month: 0, day: 0 };

function calendarOf(mjd: Day) {
  if (mjd !== latest.mjd) {
    const date = dateOf(mjd);
    latest = { mjd, year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
  }
  return latest;
}

export function toCalendar(timeS: GpsSeconds): CalendarTime {
  const { mjd, year, month, day } = calendarOf(dayOf(timeS));
  const secondOfDay = timeS - dayStartS(mjd);
  const hour = Math.floor(secondOfDay / 3600);
  return { year, month, day, hour, minute: Math.floor(secondOfDay / 60) % 60, second: secondOfDay % 60 };
}

export function toYearDay(day: Day): { year: number; dayOfYear: number } {
  const year = dateOf(day).getUTCFullYear();
  return { year, dayOfYear: day - dayFromYearDay(year, 0) };
}

export function toGpsWeek(day: Day): { week: number; dayOfWeek: number } {
  const week = Math.floor((day - GPS_EPOCH_MJD) / 7);
  return { week, dayOfWeek: day - dayFromGpsWeek(week, 0) };
}

/** `2016-01-05` */
export const formatDay = (day: Day): string => dateOf(day).toISOString().slice(0, 10);

export function yearAndDay(day: Day, separator: string): string {
  const { year, dayOfYear } = toYearDay(day);
  return `${year}${separator}${String(dayOfYear).padStart(3, "0")}`;
}

/** `2016/005/`, under which a day's results lie. */
export const dayFolder = (day: Day): string => `${yearAndDay(day, "/")}/`;

/** Reads `2016-01-05` or `2016-005`; undefined for anything else, and for a date that does not exist. */
export function parseDay(text: string): Day | undefined {
  const match = /^(\d{4})-(?:(\d{3})|(\d{2})-(\d{2}))$/.exec(text);
  if (!match) return undefined;
  const year = Number(match[1]);
  if (match[2] !== undefined) {
    const day = dayFromYearDay(year, Number(match[2]));
    return toYearDay(day).year === year ? day : undefined;
  }
  const day = dayFromCalendar(year, Number(match[3]), Number(match[4]));
  return formatDay(day) === text ? day : undefined;
}

const twoDigits = (value: number) => (value < 10 ? `0${value}` : `${value}`);

/** ISO 8601 without a zone. A fraction of a second is written only when there is one, to 0.1 µs. */
export function formatTime(timeS: GpsSeconds, offsetS = 0): string {
  const wholeS = Math.floor(timeS);
  const ticks = Math.round((timeS - wholeS + offsetS) * 1e7);
  const carryS = Math.floor(ticks / 1e7);
  const { year, month, day, hour, minute, second } = toCalendar(wholeS + carryS);
  const text = `${year}-${twoDigits(month)}-${twoDigits(day)}T${twoDigits(hour)}:${twoDigits(minute)}:${twoDigits(second)}`;
  const fraction = ticks - carryS * 1e7;
  return fraction === 0 ? text : `${text}.${String(fraction).padStart(7, "0").replace(/0+$/, "")}`;
}
