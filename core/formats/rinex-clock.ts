import type { TimeScale } from "../base/time-scales.ts";
import type { Vec3 } from "../base/vector.ts";
import { ClockRecords } from "./product/clock-records.ts";
import { labelReader } from "./product/labels.ts";
import { ProductLines, parseAntennaModel, parseDecimal, parseTimeScale } from "./product/reading.ts";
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

/** Reads RINEX clock 2.00 to 3.04. Calibration, discontinuity and monitor records are not clock solutions. */
export function readClocks(source: Source, options: { receivers?: boolean } = {}): ClockFile {
  const lines = new ProductLines(source, "RINEX clock", /^ *\d(\.\d*)? +C/i);
  const { scale, positionsM, ...header } = readHeader(lines);
  const records = new ClockRecords(lines, scale);
  records.read(options.receivers ?? true);
  lines.finish(records.count);
  const toSeries = (columns: ClockRecords["satellites"]): ClockSeries[] =>
    [...columns].map(([name, column]) => ({
      name,
      ...column.sorted(records.isInOrder),
      positionM: positionsM.get(name) ?? positionsM.get(name.slice(0, 4)),
    }));
  return { ...header, satellites: toSeries(records.satellites), receivers: toSeries(records.receivers) };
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
