import { type Warn, ZerodiffError } from "../../base/diagnostics.ts";
import { formatTime } from "../../base/time.ts";
import { LEAP_SECONDS_EXPIRY_S, offsetToGpsS } from "../../base/time-scales.ts";
import { expectFormat } from "../identify.ts";
import type { Source } from "../source.ts";
import { CompactRecords } from "./compact-records.ts";
import { Damage, Epoch } from "./epoch.ts";
import { ANTENNA_MOVES, type EpochLine, isEvent, parseEpochLine, SLIP_RECORDS } from "./epoch-line.ts";
import { Header } from "./header.ts";
import { splitHeaderLine } from "./header-labels.ts";
import { addEquipment } from "./merge.ts";
import { PlainRecords } from "./plain-records.ts";
import { RecordDecoder } from "./record-decoder.ts";
import { StreamedLines } from "./streamed-lines.ts";
import type { ObservationHeader, ReadObservationOptions } from "./types.ts";

/** A day at 10 Hz has 864,000. */
const MAX_EPOCHS = 1_000_000;
/** Lines in mid-file that are not observations: events, spliced headers and damage. */
const MAX_OTHER_LINES = 500_000;
const MAX_WARNINGS_PER_CODE = 10;

/** A file of many spliced parts repeats each of its faults. */
function withoutRepeats(warn: Warn): Warn {
  const given = new Map<string, string[]>();
  return (code, cause) => {
    const causes = given.get(code) ?? [];
    if (causes.includes(cause) || causes.length > MAX_WARNINGS_PER_CODE) return;
    given.set(code, [...causes, cause]);
    warn(code, causes.length < MAX_WARNINGS_PER_CODE ? cause : "more warnings of this kind are not listed");
  };
}

/** One pass through an observation file, epoch by epoch in the file's order, in constant memory. */
export class Scan {
  /** It is complete when `epochs` has ended. */
  readonly summary: ObservationHeader;
  /** The header in force. */
  header: Header;
  private readonly lines: StreamedLines;
  private readonly warn: Warn;
  private readonly epoch = new Epoch();
  private readonly damage = new Damage();
  private epochCount = 0;
  private recordCount = 0;
  private otherLines = 0;
  private lastS = Number.NaN;
  private stepS = 0;
  private isCut = false;
  private isHeaderChanged = false;
  private lostFromLine = 0;

  /** Reads the header. `stored` is the file as it is stored. */
  constructor(
    stored: Source,
    private readonly options: ReadObservationOptions = {},
  ) {
    this.warn = withoutRepeats(stored.warn);
    expectFormat(stored.name, stored.bytes, ["rinex-observation", "compact-rinex"]);
    this.lines = new StreamedLines({ ...stored, warn: this.warn });
    this.header = new Header(this.lines, options);
    const { version, markerName, markerNumber, approximatePositionM, intervalS, equipment } = this.header;
    this.summary = {
      version,
      markerName,
      markerNumber,
      ...(approximatePositionM && { approximatePositionM }),
      ...(intervalS && { intervalS }),
      equipment: [{ fromS: Number.NEGATIVE_INFINITY, ...equipment }],
      glonassChannels: { ...this.header.glonassChannels },
    };
  }

  /** Epochs of observations, and of cycle-slip records. Each is valid until the next. */
  *epochs(): Generator<Epoch> {
    const decoder = new RecordDecoder(this.epoch);
    try {
      while (yield* this.part(decoder)) {
        if (!this.readSplicedHeader()) break;
      }
    } finally {
      decoder.close();
      this.close();
    }
    this.report();
  }

  close(): void {
    this.lines.close();
  }

  /** The epochs under one header. True when another header follows. */
  private *part(decoder: RecordDecoder): Generator<Epoch, boolean> {
    const { lines, header, epoch, damage } = this;
    const plain = new PlainRecords(lines, header, epoch, damage, decoder);
    const compact = header.compactVersion ? new CompactRecords(lines, header, epoch, damage, decoder) : undefined;
    // A compact record does not name its satellite: an epoch is sound only if the line after it is in step.
    let held: EpochLine | undefined;
    while (!this.isCut && (compact ? compact.nextEpochLine() : lines.nextFilled())) {
      const written = lines.text();
      const isLabelled = written.length > 60 && /[A-Z]{3}/i.test(written.slice(60));
      const text = compact && !isLabelled ? compact.expand(written) : written;
      const line = parseEpochLine(text, header.version);
      const other = line ? undefined : splitHeaderLine(written);
      if (held && (line || other?.label || !lines.isTerminated)) yield this.stamp(held);
      held = undefined;
      if (other?.label === "RINEX VERSION / TYPE" || other?.label === "CRINEX VERS   / TYPE") {
        lines.unread();
        return true;
      }
      if (other?.label) {
        this.countOtherLines(1);
        header.apply(other);
        this.isHeaderChanged = true;
      } else if (!lines.isTerminated && !(line && isEvent(line))) this.isCut = true;
      else if (!line) {
        this.countOtherLines(1);
        if (!this.lostFromLine) damage.note(lines.lineNumber, "an epoch line was expected");
        this.lostFromLine ||= lines.lineNumber;
        compact?.lose();
      } else if (isEvent(line)) this.readEvent(line);
      else {
        if (this.isHeaderChanged) header.types.check();
        epoch.flag = line.flag;
        const isPlain = !compact || line.flag === SLIP_RECORDS;
        const outcome = isPlain ? plain.read(line, text) : compact.read(line, text);
        this.isCut = outcome === "cut";
        this.lostFromLine = outcome === "damaged" ? lines.lineNumber : 0;
        if (outcome === "damaged") compact?.lose();
        else if (outcome === "whole" && isPlain) yield this.stamp(line);
        else if (outcome === "whole") held = line;
      }
    }
    if (held) yield this.stamp(held);
    return false;
  }

  /** False when the file ends within it. */
  private readSplicedHeader(): boolean {
    const from = this.lines.lineNumber;
    try {
      this.header = new Header(this.lines, this.options);
    } catch (error) {
      if (!(error instanceof ZerodiffError) || error.code !== "truncated-file") throw error;
      this.isCut = true;
      return false;
    }
    this.countOtherLines(this.lines.lineNumber - from);
    this.isHeaderChanged = true;
    return true;
  }

  /** The count of an event's lines is often wrong, so an epoch line or a new header ends it too. */
  private readEvent({ flag, count }: EpochLine): void {
    const { lines, header } = this;
    if (flag === ANTENNA_MOVES) this.warn("site-event", `line ${lines.lineNumber}: the antenna starts to move`);
    this.countOtherLines(1);
    for (let read = 0; read < count && lines.nextFilled(); read++) {
      const line = splitHeaderLine(lines.text());
      const isEpoch = !line.label && parseEpochLine(lines.text().replace(/^&/, " "), header.version);
      if (isEpoch) {
        lines.unread();
        break;
      }
      this.isCut = !lines.isTerminated && line.label !== line.written;
      if (this.isCut) break;
      this.countOtherLines(1);
      if (/^[-\d. ]{10}/.test(line.written)) this.damage.note(lines.lineNumber, "an event holds observations");
      else header.apply(line);
      this.isHeaderChanged = true;
    }
  }

  /** Gives the epoch its time, and dates the header's changes by it. */
  private stamp({ minuteS, second, flag }: EpochLine): Epoch {
    const { epoch, header, summary } = this;
    epoch.wholeS = minuteS + this.offsetToGpsS(minuteS);
    epoch.second = second;
    if (++this.epochCount > MAX_EPOCHS) throw this.error("limit-exceeded", `it has more than ${MAX_EPOCHS} epochs`);
    if (flag === SLIP_RECORDS) return epoch;
    const timeS = epoch.wholeS + second;
    this.stepS = timeS - this.lastS || this.stepS;
    if (this.isHeaderChanged) {
      this.isHeaderChanged = false;
      if (Number.isNaN(this.lastS)) summary.equipment = [];
      addEquipment(summary.equipment, { fromS: timeS, ...header.equipment });
      Object.assign(summary.glonassChannels, header.glonassChannels);
      if (header.markerName.toUpperCase() !== summary.markerName.toUpperCase()) {
        this.warn("site-event", `the marker changes from "${summary.markerName}" to "${header.markerName}"`);
      }
    }
    this.lastS = timeS;
    this.recordCount += epoch.count;
    return epoch;
  }

  /** Taken at the whole minute, so that the 60th second of a leap-second day falls between its neighbours. */
  private offsetToGpsS(minuteS: number): number {
    const { timeScale, leapSeconds } = this.header;
    const offsetS = offsetToGpsS(timeScale, minuteS);
    if ((timeScale !== "GLO" && timeScale !== "UTC") || minuteS < LEAP_SECONDS_EXPIRY_S) return offsetS;
    if (leapSeconds === offsetS) return offsetS;
    const isHeaderCredible = leapSeconds !== undefined && Math.abs(leapSeconds - offsetS) <= 5;
    const used = isHeaderCredible ? `the header's ${leapSeconds} s` : `its last value, ${offsetS} s,`;
    const expiry = formatTime(LEAP_SECONDS_EXPIRY_S).slice(0, 10);
    this.warn("observation-leap-seconds", `the table of GPS time − UTC ends on ${expiry}, and ${used} is used`);
    return isHeaderCredible ? leapSeconds : offsetS;
  }

  private countOtherLines(count: number): void {
    this.otherLines += count;
    if (this.otherLines <= MAX_OTHER_LINES) return;
    const damage = this.damage.count > 0 ? ` (${this.damage.first})` : "";
    throw this.error("limit-exceeded", `more than ${MAX_OTHER_LINES} lines are not observations${damage}`);
  }

  private report(): void {
    const { lines, damage, header, lastS } = this;
    const isCut = this.isCut || lines.isStreamCut;
    const end = `${lines.isStreamCut ? "the compressed stream is cut" : "the file ends"} at line ${lines.lineNumber}`;
    if (damage.count > this.recordCount || (damage.count > 0 && Number.isNaN(lastS))) {
      throw this.error("malformed-record", `most records cannot be read, the first at ${damage.first}`);
    }
    if (Number.isNaN(lastS)) {
      throw this.error(isCut ? "truncated-file" : "no-epochs", `${end}, before its first whole epoch`);
    }
    const last = formatTime(Math.round(lastS * 1000) / 1000).replace(/(\.\d{3})\d+/, "$1");
    if (damage.count > 0) {
      const count = damage.count === 1 ? "1 place is damaged," : `${damage.count} places are damaged, the first`;
      const rest = this.lostFromLine ? `; nothing after ${last} can be read` : "";
      this.warn("observation-records-skipped", `${count} at ${damage.first}${rest}`);
    }
    const promisedS = header.lastReadingS + offsetToGpsS(header.timeScale, header.lastReadingS);
    if (isCut) this.warn("truncated-file", `${end}; the last whole epoch is ${last}`);
    else if (damage.mayBeCut)
      this.warn("truncated-file", `${end} with no line break; the epoch ${last} may lack values`);
    else if (!this.lostFromLine && promisedS - lastS > Math.max(this.stepS, 1) - 0.01) {
      this.warn("truncated-file", `the last epoch is ${last}, and TIME OF LAST OBS is ${formatTime(promisedS)}`);
    }
  }

  private error(code: ZerodiffError["code"], cause: string): ZerodiffError {
    return new ZerodiffError(code, cause, { file: this.lines.source.name });
  }
}
