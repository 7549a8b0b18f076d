import {
  type Day,
  dayFromCalendar,
  dayFromGpsWeek,
  dayStartS,
  fullYear,
  parseDay,
  SECONDS_PER_DAY,
} from "../../base/time.ts";
import { isOrbitTable } from "../../orbits/table-names.ts";
import type { Identity, Kind } from "./file.ts";
import { seriesOfShortName } from "./series.ts";

// Sources: RINEX 2.11 section 4; RINEX 3.05 table A1; the IGS guidelines for long product file names, version 2.

type Span = Identity["spanS"];

const UNITS_S: Record<string, number> = { S: 1, M: 60, H: 3600, D: 86_400, W: 604_800, L: 2_678_400, Y: 31_622_400 };

/** `30S`, `01D`; `05Z` is in hertz and `01C` in hundreds of them. Undefined for the unspecified `00U`. */
function secondsOf(code = ""): number | undefined {
  const count = Number(code.slice(0, 2));
  const seconds = { Z: 1 / count, C: 0.01 / count }[code[2]] ?? count * UNITS_S[code[2]];
  return seconds > 0 && Number.isFinite(seconds) ? seconds : undefined;
}

const yearDay = (year: string, dayOfYear: string) => parseDay(`${fullYear(Number(year))}-${dayOfYear}`);

function span(day: Day | undefined, offsetS = 0, lengthS = SECONDS_PER_DAY): Span {
  return day === undefined ? undefined : [dayStartS(day) + offsetS, dayStartS(day) + offsetS + lengthS];
}

/** From `YYYYDDDHHMM` and a period. */
function longSpan(start: string, period: string): Span {
  const offsetS = Number(start.slice(7, 9)) * 3600 + Number(start.slice(9)) * 60;
  return span(yearDay(start.slice(0, 4), start.slice(4, 7)), offsetS, secondsOf(period) ?? SECONDS_PER_DAY - offsetS);
}

/** A digit is the whole day or a session of it, a letter is an hour, and minutes after it start a quarter of an hour. */
function shortSpan(year: string, dayOfYear: string, session: string, minute?: string): Span {
  const day = yearDay(year, dayOfYear);
  if (/\d/.test(session)) return span(day);
  return span(day, (session.charCodeAt(0) - 65) * 3600 + Number(minute ?? 0) * 60, minute ? 900 : 3600);
}

/** Day 7 stands for the whole week. An ultra-rapid product starts a day before the hour that it is named for. */
function weekSpan(week: string, dayOfWeek = "7", hour?: string): Span {
  const day = dayFromGpsWeek(Number(week), Number(dayOfWeek) % 7);
  if (hour) return span(day - 1, Number(hour) * 3600, 2 * SECONDS_PER_DAY);
  return span(day, 0, (dayOfWeek === "7" ? 7 : 1) * SECONDS_PER_DAY);
}

function monthSpan(year: string, month: string): Span {
  const [first, next] = [0, 1].map((ahead) => dayFromCalendar(fullYear(Number(year)), Number(month) + ahead, 1));
  return span(first, 0, (next - first) * SECONDS_PER_DAY);
}

const PRODUCT_KINDS: Record<string, Kind> = {
  SP3: "orbits",
  EPH: "orbits",
  CLK: "clocks",
  ERP: "rotation",
  BIA: "biases",
  BSX: "biases",
  INX: "ionex",

  OBX: "attitude",
  SNX: "sinex",
  SSC: "sinex",
};
const PRODUCT = Object.keys(PRODUCT_KINDS).join("|");
const NAVIGATION_SYSTEMS: Record<string, string> = { N: "G", G: "R", L: "E", F: "C", C: "C", Q: "J", P: "M" };

const DATED: [RegExp, (...groups: string[]) => Identity][] = [
  [
    /^(\w{4}\d\d[A-Z]{3})_[RSU]_(\d{11})_(\d\d[A-Z])(?:_(\d\d[A-Z]))?_([MGRECJ])([ON])\.(?:RNX|CRX|OBS|NAV|TXT|\d\d[A-Z])$/,
    (station, start, period, sampling, system, type) => ({
      kind: type === "O" ? "observations" : "navigation",
      spanS: longSpan(start, period),
      station,
      system,
      samplingS: secondsOf(sampling),
    }),
  ],
  [
    /^(\w{4})(\d{3})([0-9A-X])(\d\d)?\.(\d\d)([ODNGLFCQP])$/,
    (station, dayOfYear, session, minute, year, type) => ({
      kind: type in NAVIGATION_SYSTEMS ? "navigation" : "observations",
      spanS: shortSpan(year, dayOfYear, session, minute),
      station,
      system: NAVIGATION_SYSTEMS[type] ?? "M",
    }),
  ],
  [
    new RegExp(`^(\\w{10})_(\\d{11})_(\\d\\d[A-Z])_(\\w{3})_[A-Z]{3}\\.(${PRODUCT})$`),
    (series, start, period, sampling, extension) => ({
      kind: PRODUCT_KINDS[extension],
      spanS: longSpan(start, period),
      series,
      samplingS: secondsOf(sampling),
    }),
  ],
  [
    new RegExp(
      `^([A-Z]\\w\\w)(?:\\d\\dP)?(\\d{4})([0-7])?(?:_(\\d\\d))?(?:_[A-Z]\\w*)?\\.(${PRODUCT})(?:_(\\w{1,3}))?$`,
    ),
    (prefix, week, dayOfWeek, hour, extension, suffix) => ({
      kind: PRODUCT_KINDS[extension],
      spanS: weekSpan(week, dayOfWeek, hour),
      series: seriesOfShortName(prefix, suffix),
      samplingS: secondsOf(suffix),
    }),
  ],
  [
    /^(\w{3})\w(\d{3})0\.(\d\d)I$/,
    (prefix, dayOfYear, year) => ({
      kind: "ionex",
      spanS: span(yearDay(year, dayOfYear)),
      series: seriesOfShortName(prefix),
    }),
  ],
  [
    /^(?:P1C1|P1P2|P2C2)(\d\d)(0[1-9]|1[0-2])(?:_\w+)?\.DCB$/,
    (year, month) => ({ kind: "code-biases", spanS: monthSpan(year, month) }),
  ],
  [
    /^(?:VMF[3G1]|V3GR)_(\d{4})(\d\d)(\d\d)\.H(\d\d)$/,
    (year, month, day, hour) => ({
      kind: "vmf",
      spanS: span(parseDay(`${year}-${month}-${day}`), Number(hour) * 3600, 1),
    }),
  ],
];

const UNDATED: [RegExp, Kind][] = [
  [/\.ATX$/, "antex"],
  [/\.BLQ$/, "ocean-loading"],
  [/PSD.*\.(DAT|SNX|TXT)$/, "post-seismic"],
  [/\.SNX$/, "sinex"],
  [/^(P1C1|P1P2|P2C2|CODE)[A-Z_]*\.DCB$/, "code-biases"],
  [/^FINALS/, "finals"],
  [/^GPT3_\d\.GRD$/, "gpt3"],
  [/^OROGRAPHY_ELL/, "orography"],
  [/\.ATL$|^S1_S2_DEF/, "atmospheric-tides"],
];

const SITE_LOG = /^(\w{4}(?:\d\d[A-Z]{3})?)(?:_\d{4}(?:\d{4})?)?\.LOG$/;

/** In capitals, without its folder and the extensions of compression. */
export const plainName = (key: string): string =>
  key
    .slice(key.lastIndexOf("/") + 1)
    .toUpperCase()
    .replace(/(\.(GZ|Z|ZIP|BZ2))+$/, "");

/** What the name of a file says about it; undefined when it follows no convention. */
export function recognise(key: string): Identity | undefined {
  const name = plainName(key);
  for (const [pattern, describe] of DATED) {
    const match = pattern.exec(name);
    const identity = match && describe(...match.slice(1));
    if (identity?.spanS) return identity;
  }
  const station = SITE_LOG.exec(name)?.[1];
  if (station) return { kind: "site-log", station };
  if (isOrbitTable(key)) return { kind: "orbit-table" };
  const kind = UNDATED.find(([pattern]) => pattern.test(name))?.[1];
  return kind && { kind };
}

const DATA_EXTENSION = /\.(RNX|CRX|OBS|NAV|\d\d[ODNGPI]|SP3|EPH|CLK|ERP|BIA|BSX|DCB|INX|OBX)$/;

/** For a name that `recognise` does not know: whether its extension makes the content worth a look. */
export const looksLikeData = (key: string): boolean =>
  DATA_EXTENSION.test(plainName(key)) && !/_[A-Z]M\.RNX$|_[SI][ON]\.(RNX|CRX)$/.test(plainName(key));
