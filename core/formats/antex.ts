import type { Vec3 } from "../base/vector.ts";
import { hasLabel, labelReader } from "./product/labels.ts";
import { linePasser, readPatternRows } from "./product/number-rows.ts";
import { ProductLines, parseAntennaModel, parseAntennaName, parseCalendar, parseSatellite } from "./product/reading.ts";
import type { Source } from "./source.ts";

export { writeAntex } from "./writers/antex.ts";

interface AntennaIdentity {
  /** The antenna without its radome, or a satellite's block such as `BLOCK IIF`. */
  type: string;
  /** `NONE` when blank; "" for a satellite. */
  radome: string;
  /** The PRN of a satellite, the serial number of an individually calibrated antenna, else "". */
  serial: string;
  /** `G063`; "" for a receiver antenna. */
  vehicle: string;
  /** Infinite when the file states no bound. */
  validFromS: number;
  validUntilS: number;
}

interface AntexEntry extends AntennaIdentity {
  fromByte: number;
  toByte: number;
  firstLine: number;
}

/** An index. A day needs a tenth of the antennas, so `readAntenna` parses them on demand. */
export interface Antex {
  name: string;
  /** `IGS08_1869`; "" when the file does not say. */
  model: string;
  entries: AntexEntry[];
  bytes: Uint8Array;
}

export interface AntennaPattern {
  /** `G01` */
  band: string;
  /** North, east, up for a receiver; x, y, z for a satellite. */
  offsetM: Vec3;
  /** The mean over azimuth, per zenith (or nadir) angle. */
  meanM: Float64Array;
  /** A row per azimuth, from 0° to 360° inclusive. */
  gridM?: Float64Array;
}

export interface Antenna extends AntennaIdentity {
  zenithFirstDeg: number;
  zenithStepDeg: number;
  zenithCount: number;
  /** 0 without a grid. */
  azimuthStepDeg: number;
  patterns: AntennaPattern[];
}

/** The labels that the index has no use for, and all labels. */
const PASSED_LABELS = (
  "COMMENT,END OF HEADER,START OF ANTENNA,METH / BY / # / DATE,DAZI,ZEN1 / ZEN2 / DZEN,# OF FREQUENCIES," +
  "START OF FREQUENCY,NORTH / EAST / UP,END OF FREQUENCY,START OF FREQ RMS,END OF FREQ RMS"
).split(",");
const LABELS = [
  ..."ANTEX VERSION / SYST,PCV TYPE / REFANT,TYPE / SERIAL NO,VALID FROM,VALID UNTIL,SINEX CODE".split(","),
  ...PASSED_LABELS,
  "END OF ANTENNA",
];

/** Indexes an ANTEX 1.x file (Rothacher and Schmid 2010). */
export function readAntex(source: Source): Antex {
  const lines = new ProductLines(source, "ANTEX", /ANTEX V|^ +[12]\.\d {10,}[A-Z]? *(ANT\w*)?$/i);
  if (lines.number(0, 8) >= 2) throw lines.error("unsupported-product", "the file is ANTEX 2, not 1.x");
  const label = labelReader(lines, LABELS);
  const entries: AntexEntry[] = [];
  let model: string | undefined;
  let entry: AntexEntry | undefined;
  for (const pass = linePasser(lines, PASSED_LABELS); lines.next(); pass()) {
    const name = hasLabel(lines) ? label() : "";
    if (name === "PCV TYPE / REFANT" && lines.word(0, 1) === "R") {
      throw lines.error("unsupported-product", "the calibrations are relative to a reference antenna, not absolute");
    } else if (name === "TYPE / SERIAL NO") {
      if (entry) lines.skip(`the antenna ${entry.type} has no end`);
      entry = readIdentity(lines);
    } else if (name === "END OF ANTENNA") {
      if (!entry) lines.skip("an antenna has no type");
      else if (Number.isNaN(entry.validFromS) || Number.isNaN(entry.validUntilS)) {
        lines.skip(`the validity of ${entry.type} ${entry.serial} is not a date`);
      } else entries.push({ ...entry, toByte: lines.end });
      entry = undefined;
    } else if (entry && name === "VALID FROM") entry.validFromS = parseCalendar(lines.words(0, 43));
    else if (entry && name === "VALID UNTIL") entry.validUntilS = parseCalendar(lines.words(0, 43));
    else if (name === "SINEX CODE") model ??= parseAntennaModel(lines.text(0, 10));
  }
  if (entry) lines.warnCut(`inside the antenna ${entry.type}`);
  else if (!lines.isTerminated && !lines.word().endsWith("END OF ANTENNA")) lines.warnCut("between two antennas");
  lines.finish(entries.length);
  return { name: source.name, model: model ?? "", entries, bytes: source.bytes };
}

function readIdentity(lines: ProductLines): AntexEntry {
  const serial = lines.word(20, 40);
  const vehicle = lines.word(40, 50);
  const isBlock = /^(BLOCK|GLONASS|GALILEO|BEIDOU|QZSS|IRNSS|NAVIC)\b/.test(lines.word(0, 20));
  const isSatellite = /^[A-Z]\d\d$/.test(serial) && (isBlock || /^[A-Z]\d{3}$/.test(vehicle));
  const { antenna, radome } = parseAntennaName(lines.text(0, 20));
  return {
    type: isSatellite ? lines.word(0, 20) : antenna,
    radome: isSatellite ? "" : radome,
    serial,
    vehicle: isSatellite ? vehicle : "",
    validFromS: Number.NEGATIVE_INFINITY,
    validUntilS: Number.POSITIVE_INFINITY,
    fromByte: lines.start,
    toByte: lines.end,
    firstLine: lines.lineNumber,
  };
}

/** Parses one antenna of the index. A damaged one throws, and leaves the others usable. */
export function readAntenna(antex: Antex, entry: AntexEntry): Antenna {
  const { fromByte, toByte, firstLine, ...identity } = entry;
  // The index has already warned of these lines' labels.
  const source = { name: antex.name, bytes: antex.bytes.subarray(fromByte, toByte), warn: () => {} };
  const lines = new ProductLines(source, "ANTEX", /./);
  lines.lineNumber = firstLine;
  const label = labelReader(lines, LABELS);
  const antenna: Antenna = {
    ...identity,
    zenithFirstDeg: 0,
    zenithStepDeg: 0,
    zenithCount: 0,
    azimuthStepDeg: 0,
    patterns: [],
  };
  while (lines.nextFilled()) {
    const name = hasLabel(lines) ? label() : "";
    if (name === "DAZI") antenna.azimuthStepDeg = lines.number(0, 8);
    else if (name === "ZEN1 / ZEN2 / DZEN") {
      const [firstDeg, lastDeg, stepDeg] = lines.vector(2, 6);
      antenna.zenithFirstDeg = firstDeg;
      antenna.zenithStepDeg = stepDeg;
      antenna.zenithCount = Math.round((lastDeg - firstDeg) / stepDeg) + 1;
    } else if (name === "START OF FREQUENCY") antenna.patterns.push(readPattern(lines, antenna));
  }
  if (antenna.patterns.length === 0) throw lines.malformed(`${entry.type} has no frequency`);
  const { zenithCount, azimuthStepDeg } = antenna;
  const fits = ({ meanM, gridM }: AntennaPattern) =>
    meanM.length === zenithCount && (!gridM || gridM.length === zenithCount * (360 / azimuthStepDeg + 1));
  if (!antenna.patterns.every(fits)) throw lines.malformed(`the frequencies of ${entry.type} have different grids`);
  return antenna;
}

function readPattern(lines: ProductLines, { type, zenithCount, azimuthStepDeg }: Antenna): AntennaPattern {
  const azimuthCount = azimuthStepDeg === 0 ? 0 : 360 / azimuthStepDeg + 1;
  if (!(zenithCount >= 1 && Number.isInteger(azimuthCount) && azimuthCount >= 0)) {
    throw lines.malformed(`${type} has no valid DAZI and ZEN1 / ZEN2 / DZEN`);
  }
  lines.checkCount(`pattern values of ${type}`, zenithCount * (azimuthCount + 1), 1_000_000);
  const band = parseSatellite(lines.text(3, 6));
  lines.nextFilled();
  const offsetM = lines.vector(0, 10, 1e-3);
  if (!band || offsetM.some(Number.isNaN) || !hasLabel(lines)) {
    throw lines.malformed(`a frequency or offset of ${type} is unreadable`);
  }
  const readRows = (stepDeg?: number) => {
    const valuesM = readPatternRows(lines, zenithCount, stepDeg);
    if (!valuesM) throw lines.malformed(`the ${band} pattern of ${type} is unreadable`);
    return valuesM;
  };
  const meanM = readRows();
  return azimuthCount === 0 ? { band, offsetM, meanM } : { band, offsetM, meanM, gridM: readRows(azimuthStepDeg) };
}
