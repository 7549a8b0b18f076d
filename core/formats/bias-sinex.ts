import { bandOf, carrierHz, isSystem, type ObservationCode } from "../base/signals.ts";
import { offsetToGpsS, type TimeScale } from "../base/time-scales.ts";
import { dataLines, parseSinexSpan } from "./product/blocks.ts";
import { ProductLines, parseAntennaModel, parseDecimal, parseTimeScale } from "./product/reading.ts";
import type { Source } from "./source.ts";

export { writeBiasSinex } from "./writers/bias-sinex.ts";

/** An observation is the truth plus its bias. A DSB is the bias of `code` minus that of `code2`. */
export interface Bias {
  kind: "OSB" | "DSB" | "ISB";
  /** `G05`, or a system letter for a receiver. */
  satellite: string;
  vehicle: string;
  /** "" for a satellite. */
  station: string;
  code: ObservationCode;
  /** "" for an OSB. */
  code2: string;
  fromS: number;
  untilS: number;
  valueNs: number;
  /** 0 when not stated. */
  sigmaNs: number;
}

export interface BiasFile {
  agency: string;
  comments: string[];
  antennaModel?: string;
  /** By system letter, the signals to which the satellite clocks refer. */
  clockReferences: Record<string, ObservationCode[]>;
  biases: Bias[];
  /** Written, not read. */
  samplingS?: number;
}

const MAX_BIASES = 1_000_000;

/** Reads Bias-SINEX 1.00 (Schaer 2016). Phase biases in cycles become nanoseconds. */
export function readBiasSinex(source: Source): BiasFile {
  const lines = new ProductLines(source, "Bias-SINEX", /^%=BIA/i);
  const file: BiasFile = { agency: lines.word(11, 14), comments: [], clockReferences: {}, biases: [] };
  let scale: TimeScale = "GPS";
  for (const block of dataLines(lines)) {
    if (block === "FILE/COMMENT") file.comments.push(lines.text(1).trimEnd());
    else if (block === "BIAS/DESCRIPTION") {
      const [keyword, value = "", ...codes] = lines.words();
      if (keyword === "TIME_SYSTEM") scale = parseTimeScale(lines, value);
      else if (keyword === "APC_MODEL") file.antennaModel = parseAntennaModel(value) ?? value;
      else if (keyword === "SATELLITE_CLOCK_REFERENCE_OBSERVABLES" && value.length === 1 && codes.length > 0) {
        file.clockReferences[value] = [...(file.clockReferences[value] ?? []), ...codes];
      }
    } else if (block === "BIAS/SOLUTION") {
      const bias = readBias(lines, scale);
      if (typeof bias === "string") lines.skip(bias);
      else lines.checkCount("biases", file.biases.push(bias), MAX_BIASES);
    }
  }
  lines.finish(file.biases.length);
  return file;
}

/** The bias, or why it cannot be used. */
function readBias(lines: ProductLines, scale: TimeScale): Bias | string {
  const kind = lines.word(1, 5);
  const satellite = lines.word(11, 14) || lines.word(6, 7);
  const code = lines.word(25, 29);
  const [from, until, unit, ...numbers] = lines.words(35);
  const [value, sigma = 0, slope = 0] = numbers.map(parseDecimal);
  const span = parseSinexSpan(from, until);
  const isNamed = /^[A-Z](\d\d)?$/.test(satellite) && /^[CL]\d[A-Z]?$/.test(code);
  if ((kind !== "OSB" && kind !== "DSB" && kind !== "ISB") || !isNamed || !span || !Number.isFinite(value)) {
    return "the bias is unreadable";
  }
  if (slope !== 0) return "a bias with a slope is not supported";
  const toNs = unit === "NS" ? 1 : unit === "CYC" ? nsPerCycle(satellite[0], bandOf(code)) : Number.NaN;
  if (Number.isNaN(toNs)) return `the unit "${unit}" of ${satellite} ${code} cannot be converted`;
  const vehicle = lines.word(6, 10);
  return {
    kind,
    satellite,
    vehicle: vehicle.length > 1 ? vehicle : "",
    station: lines.word(15, 24),
    code,
    code2: lines.word(30, 34),
    fromS: span.fromS + offsetToGpsS(scale, span.fromS),
    untilS: span.untilS + offsetToGpsS(scale, span.untilS),
    valueNs: value * toNs,
    sigmaNs: (sigma || 0) * toNs,
  };
}

/** The file does not hold the channel that a GLONASS cycle depends on. */
const nsPerCycle = (system: string, band: number) =>
  isSystem(system) && !(system === "R" && band <= 2) ? 1e9 / carrierHz(system, band) : Number.NaN;
