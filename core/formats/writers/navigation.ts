import { toCalendar } from "../../base/time.ts";
import { leapSeconds, offsetToGpsS } from "../../base/time-scales.ts";
import {
  FIELD_WIDTH,
  type GlonassRecord,
  KEPLER_FIELDS,
  type KeplerRecord,
  type NavigationFile,
  SECONDS_PER_WEEK,
  timeScaleOf,
} from "../navigation/types.ts";
import { creationStamp, finiteRange, PROGRAM, ProductWriter, zeroPadded } from "../product/writing.ts";

const BEIDOU_FIRST_WEEK = 1356;
const GALILEO_SOURCES: Record<string, number> = { FNAV: 0x102, INAV: 0x201 };
const NOMINAL_ACCURACY_M = 2;

function keplerValues({ satellite, message, clock, kepler, health, groupDelaysS }: KeplerRecord, readingS: number) {
  const week = Math.round((readingS - kepler.secondOfWeek) / SECONDS_PER_WEEK);
  const issue = Math.floor(kepler.secondOfWeek / 600) % 256;
  return [
    ...clock,
    issue,
    ...KEPLER_FIELDS.map((name) => kepler[name]),
    GALILEO_SOURCES[message] ?? 0,
    week - (satellite[0] === "C" ? BEIDOU_FIRST_WEEK : 0),
    0,
    NOMINAL_ACCURACY_M,
    health,
    groupDelaysS[0],
    "EC".includes(satellite[0]) ? groupDelaysS[1] : issue,
    kepler.secondOfWeek,
    0,
  ];
}

function glonassValues({ clock, glonass, health }: GlonassRecord, readingS: number, channel: number) {
  const { positionM, velocityMS, accelerationMS2 } = glonass;
  const axes = [health, channel, 0].flatMap((last, axis) => [
    ...[positionM, velocityMS, accelerationMS2].map((vector) => vector[axis] / 1e3),
    last,
  ]);
  return [clock[0], clock[1], readingS % SECONDS_PER_WEEK, ...axes];
}

/** Writes RINEX 3.04, which has no place for the civil messages of RINEX 4. */
export function writeNavigation({ records, glonassChannels }: NavigationFile): Uint8Array {
  const out = new ProductWriter("RINEX navigation");
  if (records.length === 0) throw out.refusal("there is no record");
  const [, lastS] = finiteRange(records.map(({ timeS }) => timeS));
  out.labelled(`${"3.04".padStart(9).padEnd(20)}${"N: GNSS NAV DATA".padEnd(20)}M: MIXED`, "RINEX VERSION / TYPE");
  out.labelled(`${PROGRAM.padEnd(40)}${creationStamp(lastS)} GPS`, "PGM / RUN BY / DATE");
  out.labelled("", "END OF HEADER");
  for (const record of records) {
    const { satellite, message, timeS } = record;
    out.subject = `a record of ${satellite}`;
    if (message.startsWith("CN")) throw out.refusal(`it is a ${message} message`);
    const scale = timeScaleOf(satellite);
    const readingS = timeS - (scale === "UTC" ? leapSeconds(timeS) : offsetToGpsS(scale, timeS));
    if (!Number.isInteger(readingS)) throw out.refusal("its epoch is not a whole second");
    const { year, month, day, hour, minute, second } = toCalendar(readingS);
    const values =
      "kepler" in record ? keplerValues(record, readingS) : glonassValues(record, readingS, glonassChannels[satellite]);
    const fields = [
      [year, ...[month, day, hour, minute, second].map((part) => zeroPadded(part, 2))].join(" "),
      ...values.map((value) => out.exponential(value, FIELD_WIDTH, 12)),
    ];
    for (let at = 0; at < fields.length; at += 4)
      out.line((at === 0 ? satellite : "").padEnd(4), ...fields.slice(at, at + 4));
  }
  return out.bytes();
}
