import { pick } from "../base/columns.ts";
import { offsetToGpsS, type TimeScale } from "../base/time-scales.ts";
import type { Vec3 } from "../base/vector.ts";
import { dataLines, parseSinexTime } from "./product/blocks.ts";
import { ascendingOrder, entryOf, ProductLines, parseDecimal, parseTimeScale } from "./product/reading.ts";
import type { Source } from "./source.ts";

export { writeTroposphereSinex } from "./writers/troposphere-sinex.ts";

export interface TroposphereSeries {
  station: string;
  positionM?: Vec3;
  timeS: Float64Array;
  /** The total zenith delay. */
  zenithM: Float64Array;
  zenithSigmaM: Float64Array;
  northM?: Float64Array;
  eastM?: Float64Array;
  northSigmaM?: Float64Array;
  eastSigmaM?: Float64Array;
}

export interface TroposphereFile {
  agency: string;
  mapping: string;
  /** NaN when not stated. */
  cutoffDeg: number;
  /** Written, not read: the frame of the positions. */
  frame?: string;
  stations: TroposphereSeries[];
}

const MAX_ROWS = 1_000_000;

/** Reads SINEX_TRO 0.01 to 2.00: zenith delays and gradients, not slant delays. */
export function readTroposphereSinex(source: Source): TroposphereFile {
  const lines = new ProductLines(source, "troposphere SINEX", /^%=TRO/i);
  const agency = lines.word(11, 14);
  const description = new Map<string, string>();
  const positionsM = new Map<string, Vec3>();
  const rowsByStation = new Map<string, number[][]>();
  let scale: TimeScale = "GPS";
  let rowCount = 0;
  let heading: string[] = [];
  let columns: Column[] | undefined;
  const noteHeading = (block: string) => {
    if (block === "TROP/SOLUTION" && lines.word().includes("TROTOT")) heading = lines.words().slice(2);
  };
  for (const block of dataLines(lines, noteHeading)) {
    const [station, ...words] = lines.words();
    if (block === "TROP/DESCRIPTION") {
      description.set(lines.word(1, 30), lines.text(30).trim());
      if (lines.word(1, 30) === "TIME SYSTEM") scale = parseTimeScale(lines, lines.word(30));
    } else if (block === "TROP/STA_COORDINATES" || block === "SITE/COORDINATES") {
      const [x, y, z] = words.filter((word) => word.includes(".")).map(parseDecimal);
      if (!Number.isNaN(x + y + z)) positionsM.set(station, [x, y, z]);
    } else if (block === "TROP/SOLUTION") {
      lines.checkCount("rows", ++rowCount, MAX_ROWS);
      columns ??= findColumns(lines, description, heading);
      const readingS = parseSinexTime(words[0]);
      const valuesM = columns.map(({ index, perM }) => {
        const value = index < 0 ? Number.NaN : parseDecimal(words[index + 1]);
        return value <= -999 ? Number.NaN : value / perM;
      });
      if (Number.isNaN(readingS + valuesM[0])) lines.skip("the zenith delay is unreadable or absent");
      else entryOf(rowsByStation, station, () => []).push([readingS + offsetToGpsS(scale, readingS), ...valuesM]);
    }
  }
  lines.finish(rowsByStation.size);
  return {
    agency,
    mapping: description.get("TROPO MAPPING FUNCTION") ?? description.get("TROP MAPPING FUNCTION") ?? "",
    cutoffDeg: parseDecimal(description.get("ELEVATION CUTOFF ANGLE")),
    stations: [...rowsByStation].map(([station, rows]) => ({
      station,
      positionM: positionsM.get(station),
      ...toSeries(rows),
    })),
  };
}

interface Column {
  /** −1 when the file lacks it. */
  index: number;
  perM: number;
}

/** The zenith delay and the two gradients, each followed by its sigma. Before 2.00 the unit is always mm. */
function findColumns(lines: ProductLines, description: Map<string, string>, heading: string[]): Column[] {
  const listed = (...keys: string[]) => keys.flatMap((key) => description.get(key)?.toUpperCase().split(/\s+/) ?? []);
  const declared = listed("TROPO PARAMETER NAMES", "SOLUTION_FIELDS_1", "SOLUTION_FIELDS_2");
  const names = declared.length > 0 ? declared : heading;
  const units = listed("TROPO PARAMETER UNITS").map(parseDecimal);
  if (!names.includes("TROTOT"))
    throw lines.error("unsupported-product", "the file has no total zenith delay (TROTOT)");
  if (!units.every((unit) => unit > 0)) throw lines.malformed("TROPO PARAMETER UNITS is unreadable");
  return [/^TROTOT$/, /^TGN(TOT|WET)$/, /^TGE(TOT|WET)$/].flatMap((pattern) => {
    const total = names.findIndex((name) => pattern.test(name) && name.endsWith("TOT"));
    const value = total >= 0 ? total : names.findIndex((name) => pattern.test(name));
    const sigma = value >= 0 && names[value + 1]?.startsWith("STD") ? value + 1 : -1;
    return [value, sigma].map((index) => ({ index, perM: units[index] ?? 1000 }));
  });
}

function toSeries(rows: number[][]): Omit<TroposphereSeries, "station"> {
  const column = (index: number) => rows.map((row) => row[index]);
  const order = ascendingOrder(column(0));
  const [timeS, zenithM, zenithSigmaM, ...gradients] = rows[0].map((_, index) => pick(column(index), order));
  const [northM, northSigmaM, eastM, eastSigmaM] = gradients.map((values) =>
    values.every(Number.isNaN) ? undefined : values,
  );
  return { timeS, zenithM, zenithSigmaM, northM, eastM, northSigmaM, eastSigmaM };
}
