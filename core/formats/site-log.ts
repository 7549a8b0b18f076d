import { ProductLines, parseAntennaName, parseCalendar, parseDecimal } from "./product/reading.ts";
import type { SiteEquipment } from "./sinex/types.ts";
import type { Source } from "./source.ts";

/** The fields of a numbered section, by their labels' letters in capitals. Unfilled ones are "". */
type Section = Map<string, string>;

const MONTHS = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"];

/** Reads the receivers (section 3) and antennas (section 4) of an IGS site log, with short or long names. */
export function readSiteLog(source: Source): SiteEquipment[] {
  const lines = new ProductLines(source, "an IGS site log", /^\s*[^<\s]/);
  const identity: Section = new Map();
  const sections: { number: string; fields: Section }[] = [];
  let fields: Section | undefined = identity;
  let ended = false;
  while (!ended && lines.nextFilled()) {
    const [, chapter, item = "", rest] = /^(?: ?(\d{1,2})\.(\d+|x)?\s)?(.*)$/is.exec(lines.text()) ?? [];
    ended = Number(chapter) > 4 || (chapter === "4" && /x/i.test(item));
    if (Number(chapter) >= 3) {
      fields = !ended && /\d/.test(item) ? new Map() : undefined;
      if (fields) sections.push({ number: `${chapter}.${item}`, fields });
    }
    const colon = rest.indexOf(":");
    const label = rest
      .slice(0, Math.max(colon, 0))
      .toUpperCase()
      .replace(/[^A-Z]/g, "");
    const value = rest.slice(colon + 1).trim();
    // The form's prompts, such as "(F8.4)", stay in unfilled fields.
    if (lines.isTerminated && !fields?.has(label)) fields?.set(label, /^\(.*\)$/.test(value) ? "" : value);
  }
  const name = (identity.get("NINECHARACTERID") || identity.get("FOURCHARACTERID"))?.toUpperCase().split(/\s/)[0];
  if (!name) throw lines.wrongFormat("it has no Four Character ID or Nine Character ID");
  if (!ended) {
    lines.warnCut("before the end of the antennas");
    if (!sections.at(-1)?.fields.has("DATEREMOVED")) sections.pop();
  }
  const domes = /\d{5}[MS]\d{3}/.exec(identity.get("IERSDOMESNUMBER")?.toUpperCase() ?? "")?.[0] ?? "";
  const site = { station: name.slice(0, 4), ...(name.length === 9 && { longName: name }), domes };

  const rows: SiteEquipment[] = [];
  for (const { number, fields } of sections) {
    const fromS = parseDate(fields.get("DATEINSTALLED"), Number.NaN);
    const untilS = parseDate(fields.get("DATEREMOVED"), Number.POSITIVE_INFINITY);
    const equipment = number.startsWith("3") ? receiverOf(fields) : antennaOf(fields);
    if (!equipment || Number.isNaN(fromS + untilS)) {
      lines.skip(
        `section ${number} has no readable ${equipment ? "dates (CCYY-MM-DDThh:mmZ)" : "type or eccentricity"}`,
      );
      continue;
    }
    // Operators forget to enter the removal of what they replaced.
    const previous = rows.at(-1);
    const isReplaced = previous && "receiver" in previous === "receiver" in equipment && previous.fromS < fromS;
    if (isReplaced && previous.untilS === Number.POSITIVE_INFINITY) previous.untilS = fromS;
    rows.push({ ...site, fromS, untilS, ...equipment });
  }
  lines.finish(rows.length);
  return rows;
}

function receiverOf(fields: Section) {
  const receiver = fields.get("RECEIVERTYPE")?.toUpperCase();
  if (!receiver) return undefined;
  return { receiver, receiverSerial: fields.get("SERIALNUMBER") ?? "", firmware: fields.get("FIRMWAREVERSION") ?? "" };
}

function antennaOf(fields: Section) {
  const type = fields.get("ANTENNATYPE") ?? "";
  const { antenna, radome } = parseAntennaName(type);
  const stated = /^\w{4}\b/.exec(fields.get("ANTENNARADOMETYPE") ?? "")?.[0].toUpperCase();
  const offsetM = (axis: string, unfilled: string) =>
    parseDecimal((fields.get(`MARKERARP${axis}ECCM`) || unfilled).replace(/ *m$/i, ""));
  const eccentricityEnuM = [offsetM("EAST", "0"), offsetM("NORTH", "0"), offsetM("UP", "")] as const;
  if (!antenna || eccentricityEnuM.some(Number.isNaN)) return undefined;
  return {
    antenna,
    radome: radome === "NONE" ? (stated ?? radome) : radome,
    antennaSerial: fields.get("SERIALNUMBER") ?? "",
    eccentricityEnuM,
  };
}

/** `2008-07-15T09:30Z` with or without the time, or `15-JUL-2008` of the early logs. */
function parseDate(text: string | undefined, unfilledS: number): number {
  const date = text?.toUpperCase() ?? "";
  if (date === "" || /^\(?CCYY/.test(date)) return unfilledS;
  const iso = date.replace(
    /^(\d\d?)-([A-Z]{3})-(\d{4})/,
    (_, day, month, year) => `${year}-${MONTHS.indexOf(month) + 1}-${day}`,
  );
  const match = /^(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[T ](?:(\d\d?):(\d\d)(?::(\d\d))?|HH:MM))? ?(?:Z|UTC?)?$/.exec(iso);
  return match ? parseCalendar(match.slice(1).map((field) => field ?? "0")) : Number.NaN;
}
