import type { SatelliteId } from "../base/signals.ts";
import { formatTime } from "../base/time.ts";
import { offsetToGpsS, type TimeScale } from "../base/time-scales.ts";
import { readFields } from "./product/number-rows.ts";
import {
  ascendingOrder,
  entryOf,
  ProductLines,
  parseAntennaModel,
  parseCalendar,
  parseTimeScale,
  pick,
} from "./product/reading.ts";
import { usualStepS } from "./product/writing.ts";
import type { Source } from "./source.ts";

export { writeSp3 } from "./writers/sp3.ts";

export interface Sp3Satellite {
  satellite: SatelliteId;
  /** Three per epoch. */
  positionM: Float64Array;
  clockS: Float64Array;
  /** 1 manoeuvre, 2 clock event, 4 predicted. */
  flags: Uint8Array;
}

export interface Sp3 {
  /** `a` to `d`. */
  version: string;
  frame: string;
  agency: string;
  /** From the `PCV:` comment. */
  antennaModel?: string;
  intervalS: number;
  /** Ascending and unique. */
  timeS: Float64Array;
  satellites: Sp3Satellite[];
  /** Written, not read. */
  comments?: string[];
}

const MAX_EPOCHS = 1_000_000;
const MAX_SATELLITE_EPOCHS = 2_000_000;
/** A satellite's records are kept flat: epoch, x, y, z, clock, flags. */
const RECORD_LENGTH = 6;
const [E, M, P] = Buffer.from("EMP");

/** Reads SP3-a to SP3-d (Hilla 2016). Velocity and correlation records are not needed and are passed over. */
export function readSp3(source: Source): Sp3 {
  const lines = new ProductLines(source, "SP3", /^#[a-d ][pv ]\d{4}/i);
  const header = { version: lines.word(1, 2).toLowerCase() || "a", frame: lines.text(46, 51).trim() };
  const agency = lines.word(56, 60);
  const statedEpochs = lines.number(32, 39);
  lines.checkCount("epochs", statedEpochs, MAX_EPOCHS);

  let intervalS = Number.NaN;
  let scale: TimeScale | undefined;
  let antennaModel: string | undefined;
  let epoch = -1;
  let ended = false;
  const epochsS: number[] = [];
  const records = new Map<SatelliteId, number[]>();
  while (lines.nextFilled()) {
    const kind = lines.letter(0) === P ? "P" : lines.word(0, 2);
    if (kind === "EO") ended = true;
    else if (!lines.isTerminated && lines.length < 60) break;
    else if (kind === "##") intervalS = lines.number(24, 38);
    else if (kind === "%C") scale ??= parseTimeScale(lines, lines.word(9, 12));
    else if (kind === "/*") antennaModel ??= parseAntennaModel(/PCV: ?(\S+)/.exec(lines.word())?.[1] ?? "");
    else if (kind[0] === "*") {
      const readingS = parseCalendar(lines.words(1));
      ended = false;
      epoch = Number.isNaN(readingS) ? -1 : epochsS.push(readingS + offsetToGpsS(scale ?? "GPS", readingS)) - 1;
      if (epoch < 0) lines.skip("the epoch is not a date");
      lines.checkCount("satellite epochs", epochsS.length * Math.max(records.size, 1), MAX_SATELLITE_EPOCHS);
    } else if (kind === "P") readRecord(lines, epoch, records);
    else if (!/^([V+%#]|E[PV])/.test(kind)) {
      // The line may have been an epoch, and the records after it must not go to the epoch before.
      lines.skip("the record type is unknown");
      epoch = -1;
    }
  }

  const order = ascendingOrder(epochsS);
  const timeS = pick(epochsS, order);
  lines.checkCount("satellite epochs", timeS.length * records.size, MAX_SATELLITE_EPOCHS);
  lines.finish(records.size);
  const counts = `${timeS.length} epochs where the header states ${statedEpochs}`;
  const isShort = timeS.length < statedEpochs;
  // The earliest files have no EOF line.
  if (!ended && (isShort || !lines.isTerminated || !lastEpochIsWhole(records, epochsS.length - 1))) {
    lines.warnCut(`in the epoch ${formatTime(epochsS[epochsS.length - 1])}`);
  } else if (timeS.length !== statedEpochs) source.warn("product-header", `the file holds ${counts}`);

  const rankOfTime = new Map([...timeS].map((time, rank) => [time, rank]));
  const ranks = epochsS.map((time) => rankOfTime.get(time) ?? 0);
  const satellites = [...records].map(([satellite, flat]) => toColumns(satellite, flat, ranks, timeS.length));
  return { ...header, agency, antennaModel, intervalS: trueIntervalS(source, intervalS, timeS), timeS, satellites };
}

function readRecord(lines: ProductLines, epoch: number, records: Map<SatelliteId, number[]>): void {
  const satellite = lines.satellite(1);
  const fields = readFields(lines, 4, 14, 4);
  const x = field(lines, fields, 0);
  const y = field(lines, fields, 1);
  const z = field(lines, fields, 2);
  const clockUs = field(lines, fields, 3);
  if (epoch < 0) lines.skip("a position has no epoch");
  else if (!satellite || Number.isNaN(x + y + z)) lines.skip("the position is unreadable");
  else {
    const flat = entryOf(records, satellite, () => []);
    if (flat[flat.length - RECORD_LENGTH] === epoch) {
      lines.skip(`${satellite} appears twice in one epoch`);
      return;
    }
    if (Number.isNaN(clockUs) && lines.word(46, 60) !== "") lines.skip("the clock is unreadable");
    const toM = isSentinel(x) || isSentinel(y) || isSentinel(z) ? Number.NaN : 1000;
    const flags = lines.length > 74 ? flagsOf(lines) : 0;
    flat.push(epoch, x * toM, y * toM, z * toM, isSentinel(clockUs) ? Number.NaN : clockUs / 1e6, flags);
  }
}

function flagsOf(lines: ProductLines): number {
  const isPredicted = lines.letter(75) === P || lines.letter(79) === P;
  return (lines.letter(78) === M ? 1 : 0) | (lines.letter(74) === E ? 2 : 0) | (isPredicted ? 4 : 0);
}

/** A value that does not end in its field's last column has been cut or shifted, unless it marks a gap. */
function field(lines: ProductLines, fields: Float64Array, index: number): number {
  return lines.byte(17 + 14 * index) === 32 && fields[index] !== 0 ? Number.NaN : fields[index];
}

/** The format marks absent positions by 0 and absent clocks by 999999.999999; real files use both for both. */
const isSentinel = (value: number) => value === 0 || Math.abs(value) >= 999_999;

const lastEpochIsWhole = (records: Map<SatelliteId, number[]>, lastEpoch: number) =>
  [...records.values()].every((flat) => flat.at(-RECORD_LENGTH) === lastEpoch);

function toColumns(satellite: SatelliteId, flat: number[], ranks: number[], count: number): Sp3Satellite {
  const positionM = new Float64Array(3 * count).fill(Number.NaN);
  const clockS = new Float64Array(count).fill(Number.NaN);
  const flags = new Uint8Array(count);
  for (let at = 0; at < flat.length; at += RECORD_LENGTH) {
    const rank = ranks[flat[at]];
    for (let axis = 0; axis < 3; axis++) positionM[3 * rank + axis] = flat[at + 1 + axis];
    clockS[rank] = flat[at + 4];
    flags[rank] = flat[at + 5];
  }
  return { satellite, positionM, clockS, flags };
}

/** Decimated files often keep the interval of the original. */
function trueIntervalS(source: Source, statedS: number, timeS: Float64Array): number {
  if (timeS.length < 2) return statedS > 0 ? statedS : 900;
  if (timeS.some((time, index) => Math.abs(time - timeS[index - 1] - statedS) < 1e-3)) return statedS;
  const medianS = usualStepS(timeS);
  source.warn("product-header", `the epochs are ${medianS} s apart where the header states ${statedS} s`);
  return medianS;
}
