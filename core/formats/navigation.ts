import { offsetToGpsS } from "../base/time-scales.ts";
import { decodeRecord, GLONASS_CHANNEL, layoutOf, messageOf, type RawRecord } from "./navigation/record.ts";
import { FIELD_WIDTH, type NavigationFile, timeScaleOf } from "./navigation/types.ts";
import { ProductLines, parseCalendar, parseSatellite } from "./product/reading.ts";
import type { Source } from "./source.ts";

export type { NavigationFile, NavigationRecord } from "./navigation/types.ts";
export { writeNavigation } from "./writers/navigation.ts";

const MAX_RECORDS = 500_000;
const MAX_RECORD_VALUES = 48;
/** RINEX 2 has a file type for each system. */
const SYSTEM_OF_TYPE: Record<string, string> = { N: "G", G: "R", H: "S", E: "E", L: "E", J: "J" };
const OTHER_SYSTEMS: Record<string, string> = { S: "SBAS", I: "NavIC" };

/** Reads RINEX 2, 3 and 4 navigation files. A damaged record is left out with a warning. */
export function readNavigation(source: Source): NavigationFile {
  const lines = new ProductLines(source, "RINEX navigation", /^\s*\d(\.\d*)? +[NGHELJ].*RINEX V/i);
  const [versionText, type] = lines.words();
  const version = Number(versionText);
  if (version < 2 || version >= 5) throw lines.wrongFormat("only versions 2, 3 and 4 are known");
  const namedSystem = version < 3 ? /^([RECJ])\b/.exec(lines.word(40, 60))?.[1] : undefined;
  do if (!lines.next()) throw lines.error("malformed-record", "the header has no END OF HEADER line");
  while (!lines.word().endsWith("END OF HEADER"));

  const reader = new RecordReader(lines, version, namedSystem ?? SYSTEM_OF_TYPE[type[0]]);
  while (lines.nextFilled()) reader.readLine();
  return reader.finish();
}

/** A record ends where the next begins, so one that lacks a line or has one too many cannot shift those after it. */
class RecordReader {
  private readonly file: Required<NavigationFile>;
  private readonly margin: number;
  private open?: RawRecord;
  /** From the RINEX 4 line that announces a record. */
  private announced?: { satellite: string; message: string };
  private isPassingOver = false;
  private shift = 0;

  constructor(
    private readonly lines: ProductLines,
    version: number,
    private readonly system: string,
  ) {
    this.file = { version, records: [], glonassChannels: {}, unused: {} };
    this.margin = version < 3 ? 3 : 4;
  }

  readLine(): void {
    const { lines } = this;
    if (lines.byte(0) === 62) this.announce();
    else if (lines.byte(0) !== 32 || lines.byte(1) !== 32) this.begin();
    else if (this.open) this.readValues(this.open, 0);
    else if (!this.isPassingOver) this.skip("a line belongs to no record");
  }

  finish(): NavigationFile {
    const { lines, file, open } = this;
    const isCut = open ? open.values.length < 4 * (layoutOf(open)?.[0] ?? 0) : this.announced !== undefined;
    if (isCut) lines.warnCut("inside a record");
    else this.close();
    lines.finish(file.records.length + Object.keys(file.unused).length);
    return file;
  }

  private announce(): void {
    this.close();
    const [kind = "", satellite = "", message = ""] = this.lines.words(1);
    this.announced = kind === "EPH" ? { satellite, message } : undefined;
    if (["STO", "EOP", "ION"].includes(kind)) this.passOver(kind);
    else if (kind !== "EPH") this.skip("the kind of record is unknown");
  }

  private begin(): void {
    this.close();
    const { lines, margin, announced } = this;
    this.announced = undefined;
    // Some RINEX 2 files of QZSS and BeiDou put a system letter first, and everything else one column later.
    const isShifted = margin === 3 && lines.byte(0) > 64;
    const satellite = parseSatellite(margin === 4 || isShifted ? lines.text(0, 3) : this.system + lines.text(0, 2));
    const readingS = parseCalendar(
      lines.words(margin - 1 + Number(isShifted), margin + Number(isShifted) + FIELD_WIDTH),
    );
    if (!satellite || Number.isNaN(readingS)) this.skip("the satellite or the epoch is unreadable");
    else if (OTHER_SYSTEMS[satellite[0]]) this.passOver(OTHER_SYSTEMS[satellite[0]]);
    else if (this.file.version >= 4 && announced?.satellite !== satellite) this.skip(`${satellite} is not announced`);
    else {
      const timeS = readingS + offsetToGpsS(timeScaleOf(satellite), readingS);
      this.open = { satellite, message: announced?.message ?? "", timeS, values: [readingS] };
      this.shift = Number(isShifted);
      this.readValues(this.open, 1);
    }
  }

  private readValues({ values }: RawRecord, firstField: number): void {
    const { lines } = this;
    for (let field = firstField; field < 4 && values.length < MAX_RECORD_VALUES; field++) {
      const end = this.margin + this.shift + (field + 1) * FIELD_WIDTH;
      // Values are flush right: a field that the line does not fill was cut, and would read as another number.
      values.push(lines.byte(end - 1) === 32 ? Number.NaN : lines.number(end - FIELD_WIDTH, end));
    }
  }

  private close(): void {
    const { open: raw, file } = this;
    this.open = undefined;
    this.isPassingOver = false;
    if (!raw) return;
    const layout = layoutOf(raw);
    const lineCount = raw.values.length / 4;
    if (!layout && /^L[13]OC$/.test(raw.message)) this.passOver("GLONASS CDMA");
    else if (!layout) this.skip(`${raw.satellite} has a message of the unknown kind ${messageOf(raw)}`);
    else if (lineCount < layout[0] || lineCount > layout[1]) {
      this.skip(`the record of ${raw.satellite} above has ${lineCount} lines, not ${layout[0]}`);
    } else {
      const record = decodeRecord(raw, layout[2]);
      if (typeof record === "string") this.skip(`in the record of ${raw.satellite} above, ${record}`);
      else this.lines.checkCount("records", file.records.push(record), MAX_RECORDS);
      // Some receivers write the channel as an unsigned byte.
      const channel = raw.values[GLONASS_CHANNEL] - (raw.values[GLONASS_CHANNEL] > 127 ? 256 : 0);
      const isChannel = Number.isInteger(channel) && channel >= -7 && channel <= 24;
      if (typeof record !== "string" && "glonass" in record && isChannel)
        file.glonassChannels[raw.satellite] = channel + 0;
    }
    this.isPassingOver = false;
  }

  private passOver(kind: string): void {
    this.file.unused[kind] = (this.file.unused[kind] ?? 0) + 1;
    this.isPassingOver = true;
  }

  private skip(cause: string): void {
    this.lines.skip(cause);
    this.isPassingOver = true;
  }
}
