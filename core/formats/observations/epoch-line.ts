import { parseCalendar } from "../product/reading.ts";

export interface EpochLine {
  /** The clock reading of the whole minute, counted like GPS seconds. NaN for an event without a date. */
  minuteS: number;
  second: number;
  flag: number;
  /** Satellites, or the lines of an event. */
  count: number;
}

export const POWER_FAILURE = 1;
export const ANTENNA_MOVES = 2;
export const SLIP_RECORDS = 6;
export const isEvent = (line: EpochLine): boolean => line.flag > POWER_FAILURE && line.flag < SLIP_RECORDS;

const DATED_2 = /^ ([ \d]\d) ([ \d]\d) ([ \d]\d) ([ \d]\d) ([ \d]\d)([ \d.]{11}) {2}([ 0-6])([ \d]{0,3})/;
const DATED_3 = /^> *(\d{1,4}) +(\d\d?) +(\d\d?) +(\d\d?) +(\d\d?) +(\d*\.\d+|\d+) +([0-6])([ \d]{0,3})(?![\d.])/;
const UNDATED = /^[> ] {27,30}([2-5])([ \d]{0,3}) *$/;

let latestDate = { text: "", startS: Number.NaN };

/** The date seldom changes, and checking it costs more than all the rest of the line. */
function minuteOf([, year, month, day, hour, minute]: RegExpExecArray): number {
  const text = `${year} ${month} ${day}`;
  if (text !== latestDate.text) latestDate = { text, startS: parseCalendar(`${text} 0 0 0`.trim().split(/ +/)) };
  return Number(hour) <= 24 && Number(minute) <= 60
    ? latestDate.startS + Number(hour) * 3600 + Number(minute) * 60
    : Number.NaN;
}

/** Undefined when the text is no epoch line, or its date does not exist. */
export function parseEpochLine(text: string, version: number): EpochLine | undefined {
  const dated = (version < 3 ? DATED_2 : DATED_3).exec(text);
  const match = dated ?? UNDATED.exec(text);
  if (!match) return undefined;
  const minuteS = dated ? minuteOf(dated) : Number.NaN;
  const second = dated ? Number(dated[6]) : 0;
  const line = { minuteS, second, flag: Number(match.at(-2)), count: Number(match.at(-1)) };
  if (Number.isNaN(line.count)) return undefined;
  return isEvent(line) || (!Number.isNaN(minuteS) && second < 61 && match.at(-1)?.trim()) ? line : undefined;
}
