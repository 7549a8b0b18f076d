import { pick } from "../base/columns.ts";
import { formatTime } from "../base/time.ts";
import { offsetToGpsS, type TimeScale } from "../base/time-scales.ts";
import { PositionRecords, type Sp3Satellite } from "./product/position-records.ts";
import { ascendingOrder, ProductLines, parseAntennaModel, parseCalendar, parseTimeScale } from "./product/reading.ts";
import { usualStepS } from "./product/writing.ts";
import type { Source } from "./source.ts";

export { writeSp3 } from "./writers/sp3.ts";

export type { Sp3Satellite };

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
const [P] = Buffer.from("P");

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
  const records = new PositionRecords(lines);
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
      lines.checkCount(
        "satellite epochs",
        epochsS.length * Math.max(records.satellites.length, 1),
        MAX_SATELLITE_EPOCHS,
      );
    } else if (kind === "P" && epoch < 0) lines.skip("a position has no epoch");
    else if (kind === "P") records.read(epoch);
    else if (!/^([V+%#]|E[PV])/.test(kind)) {
      // The line may have been an epoch, and the records after it must not go to the epoch before.
      lines.skip("the record type is unknown");
      epoch = -1;
    }
  }
  const isLastEpochWhole = records.finish(epochsS.length - 1);

  const order = ascendingOrder(epochsS);
  const timeS = pick(epochsS, order);
  lines.checkCount("satellite epochs", timeS.length * records.satellites.length, MAX_SATELLITE_EPOCHS);
  lines.finish(records.satellites.length);
  const counts = `${timeS.length} epochs where the header states ${statedEpochs}`;
  const isShort = timeS.length < statedEpochs;
  // The earliest files have no EOF line.
  if (!ended && (isShort || !lines.isTerminated || !isLastEpochWhole)) {
    lines.warnCut(`in the epoch ${formatTime(epochsS[epochsS.length - 1])}`);
  } else if (timeS.length !== statedEpochs) source.warn("product-header", `the file holds ${counts}`);

  const rankOfTime = new Map([...timeS].map((time, rank) => [time, rank]));
  const ranks = epochsS.map((time) => rankOfTime.get(time) ?? 0);
  const satellites = records.toColumns(ranks, timeS.length);
  return { ...header, agency, antennaModel, intervalS: trueIntervalS(source, intervalS, timeS), timeS, satellites };
}

/** Decimated files often keep the interval of the original. */
function trueIntervalS(source: Source, statedS: number, timeS: Float64Array): number {
  if (timeS.length < 2) return statedS > 0 ? statedS : 900;
  if (timeS.some((time, index) => Math.abs(time - timeS[index - 1] - statedS) < 1e-3)) return statedS;
  const medianS = usualStepS(timeS);
  source.warn("product-header", `the epochs are ${medianS} s apart where the header states ${statedS} s`);
  return medianS;
}
