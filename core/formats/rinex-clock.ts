import { offsetToGpsS, type TimeScale } from "../base/time-scales.ts";
import type { Vec3 } from "../base/vector.ts";
import { labelReader } from "./product/labels.ts";
import {
  ascendingOrder,
  entryOf,
  ProductLines,
  parseAntennaModel,
  parseCalendar,
  parseDecimal,
  parseSatellite,
  parseTimeScale,
  pick,
} from "./product/reading.ts";
import type { Source } from "./source.ts";

export { writeClocks } from "./writers/rinex-clock.ts";

export interface ClockSeries {
  /** `G05`, `BRUS` or `BRUX00BEL`. */
  name: string;
  /** Ascending and unique. */
  timeS: Float64Array;
  clockS: Float64Array;
  /** Written, not read. */
  sigmaS?: Float64Array;
  positionM?: Vec3;
}

export interface ClockFile {
  version: number;
  agency: string;
  antennaModel?: string;
  /** Written, not read: the clock that the others refer to, the frame of the positions, and header comments. */
  reference?: string;
  frame?: string;
  comments?: string[];
  satellites: ClockSeries[];
  receivers: ClockSeries[];
}

const LABELS = (
  "RINEX VERSION / TYPE,PGM / RUN BY / DATE,COMMENT,SYS / # / OBS TYPES,TIME SYSTEM ID,LEAP SECONDS GNSS," +
  "LEAP SECONDS,SYS / DCBS APPLIED,SYS / PCVS APPLIED,# / TYPES OF DATA,STATION NAME / NUM,STATION CLK REF," +
  "ANALYSIS CENTER,# OF CLK REF,ANALYSIS CLK REF,# OF SOLN STA / TRF,SOLN STA NAME / NUM,# OF SOLN SATS,PRN LIST," +
  "DOI,LICENSE OF USE,STATION INFORMATION,END OF HEADER"
).split(",");
const MAX_CLOCKS = 20_000;
const EPOCH_WIDTH = 26;
const [A, R, S] = Buffer.from("ARS");

interface Column {
  timeS: number[];
  clockS: number[];
}

/** Reads RINEX clock 2.00 to 3.04. Calibration, discontinuity and monitor records are not clock solutions. */
export function readClocks(source: Source, options: { receivers?: boolean } = {}): ClockFile {
  const lines = new ProductLines(source, "RINEX clock", /^ *\d(\.\d*)? +C/i);
  const { scale, positionsM, ...header } = readHeader(lines);
  const satellites = new Map<string, Column>();
  const receivers = new Map<string, Column>();
  const satellitesByBytes = new Map<number, Column>();
  const { bytes } = lines;
  let records = 0;
  let epochStart = -1;
  let timeS = Number.NaN;

  while (lines.nextFilled()) {
    const kind = lines.byte(1) & ~32;
    if ((lines.byte(0) & ~32) !== A || (kind !== S && kind !== R)) {
      if (/^(CR|DR|MS) /i.test(lines.text(0, 3))) records++;
      else if (!/^[-+\d\s.de]+$/i.test(lines.text())) lines.skip("the record type is unknown");
      continue;
    }
    records++;
    if (kind === R && options.receivers === false) continue;
    // Version 3.04 widens names from 4 to 9 columns, but files do not always follow their version.
    const epochColumn = isDigit(lines.byte(15)) && isDigit(lines.byte(16)) ? 13 : 8;
    const clockS = firstValue(lines, epochColumn + EPOCH_WIDTH + 3);
    if (Number.isNaN(clockS)) {
      if (lines.isTerminated) lines.skip("the clock value is unreadable");
      else lines.warnCut("inside a record");
      continue;
    }
    if (epochStart < 0 || !sameBytes(bytes, epochStart, lines.start + epochColumn)) {
      epochStart = lines.start + epochColumn;
      timeS = parseCalendar(lines.words(epochColumn, epochColumn + EPOCH_WIDTH));
      timeS += offsetToGpsS(scale, timeS);
    }
    const key = (lines.byte(3) << 16) | (lines.byte(4) << 8) | lines.byte(5);
    let column = kind === S ? satellitesByBytes.get(key) : undefined;
    const name = column ? "" : kind === S ? parseSatellite(lines.text(3, 6)) : lines.word(3, epochColumn);
    if (name && !Number.isNaN(timeS)) {
      column = entryOf(kind === S ? satellites : receivers, name, () => ({ timeS: [], clockS: [] }));
      if (kind === S) satellitesByBytes.set(key, column);
      lines.checkCount("clocks", receivers.size, MAX_CLOCKS);
    }
    if (!column || Number.isNaN(timeS)) lines.skip("the name or the epoch is unreadable");
    else if (column.timeS[column.timeS.length - 1] === timeS) lines.skip("a clock appears twice in one epoch");
    else {
      column.timeS.push(timeS);
      column.clockS.push(clockS);
    }
  }
  lines.finish(records);

  const toSeries = ([name, column]: [string, Column]): ClockSeries => {
    const order = ascendingOrder(column.timeS);
    const positionM = positionsM.get(name) ?? positionsM.get(name.slice(0, 4));
    return { name, timeS: pick(column.timeS, order), clockS: pick(column.clockS, order), positionM };
  };
  return { ...header, satellites: [...satellites].map(toSeries), receivers: [...receivers].map(toSeries) };
}

function readHeader(lines: ProductLines) {
  const version = parseDecimal(lines.words()[0]);
  const labelColumn = lines.word(60, 65) === "" ? 65 : 60;
  const label = labelReader(lines, LABELS);
  const positionsM = new Map<string, Vec3>();
  let agency = "";
  let antennaModel: string | undefined;
  let scale: TimeScale = "GPS";
  while (lines.nextFilled()) {
    switch (label(labelColumn)) {
      case "ANALYSIS CENTER":
        agency = lines.word(0, 3);
        break;
      case "TIME SYSTEM ID":
        scale = parseTimeScale(lines, lines.word(0, 10));
        break;
      case "SYS / PCVS APPLIED":
        antennaModel ??= parseAntennaModel(lines.text(0, labelColumn));
        break;
      case "SOLN STA NAME / NUM": {
        const positionM = lines.vector(labelColumn - 36, 12, 1e-3);
        if (positionM.every(Number.isFinite)) positionsM.set(lines.words()[0], positionM);
        break;
      }
      case "END OF HEADER":
        return { version, agency, antennaModel, scale, positionsM };
    }
  }
  throw lines.malformed("the file ends before END OF HEADER");
}

const isDigit = (byte: number) => byte >= 48 && byte <= 57;

function sameBytes(bytes: Uint8Array, first: number, second: number): boolean {
  for (let at = 0; at < EPOCH_WIDTH; at++) if (bytes[first + at] !== bytes[second + at]) return false;
  return true;
}

/** Writers differ by a column or two. A value without its whole exponent has been cut, and is not taken. */
function firstValue(lines: ProductLines, column: number): number {
  const { bytes, start, end } = lines;
  let from = start + column;
  while (from < end && bytes[from] === 32) from++;
  let to = from;
  while (to < end && bytes[to] !== 32) to++;
  if (to === end && bytes[to - 3] > 45 && bytes[to - 4] > 45) return Number.NaN;
  return lines.number(from - start, to - start);
}
