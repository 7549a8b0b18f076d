import { ProductLines, parseCalendar, parseDecimal } from "./product/reading.ts";
import type { Source } from "./source.ts";

interface MeteorologicalFile {
  markerName: string;
  /** Such as `PR` (hPa), `TD` (°C) and `HR` (%). */
  types: string[];
  /** One value per type, NaN when missing. */
  records: { timeS: number; values: number[] }[];
}

const FIELD_WIDTH = 7;
const FIELDS_ON_FIRST_LINE = 8;
const FIELDS_ON_OTHER_LINES = 10;
const CONTINUATION_COLUMN = 4;
/** Writers mark a missing value as -999.9 or 9999.9. */
const isMissing = (value: number) => value <= -999.9 || value === 9999.9;

/** RINEX meteorological files of versions 2 to 4. */
export function readMeteorology(source: Source): MeteorologicalFile {
  const lines = new ProductLines(source, "RINEX meteorological data", /^\s*\d\S*\s+M.*RINEX V/i);
  const file: MeteorologicalFile = { markerName: "", types: [], records: [] };
  while (lines.nextFilled() && !lines.word(60).startsWith("END OF H")) {
    if (lines.word(60).startsWith("MARKER NAME")) file.markerName = lines.text(0, 60).trim();
    if (lines.word(60).startsWith("# / TYPES")) file.types.push(...lines.words(6, 60));
    lines.checkCount("observation types", file.types.length, 100);
  }
  if (file.types.length === 0) throw lines.error("observation-types", "the header lists no observation types");
  while (lines.nextFilled()) {
    // Some writers keep the two-digit year in version 3.
    let column = /^ \d{4}/.test(lines.text(0, 5)) ? 20 : 18;
    const timeS = parseCalendar(lines.words(0, column));
    const values: number[] = [];
    let isSound = Number.isFinite(timeS);
    for (let field = 0; isSound && field < file.types.length; field++, column += FIELD_WIDTH) {
      if (field % FIELDS_ON_OTHER_LINES === FIELDS_ON_FIRST_LINE) {
        column = CONTINUATION_COLUMN;
        isSound = lines.next();
      }
      const text = lines.text(column, column + FIELD_WIDTH).trim();
      const value = parseDecimal(text);
      isSound &&= text === "" || (!Number.isNaN(value) && lines.length >= column + FIELD_WIDTH);
      values.push(isMissing(value) ? Number.NaN : value);
    }
    if (isSound) file.records.push({ timeS, values });
    else if (lines.isTerminated) lines.skip("it is no date followed by numbers in their columns");
    else lines.warnCut("within a record");
  }
  lines.finish(file.records.length);
  return file;
}
