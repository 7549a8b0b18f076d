import { ZerodiffError } from "../../base/diagnostics.ts";
import type { SatelliteId } from "../../base/signals.ts";
import type { TimeScale } from "../../base/time-scales.ts";
import type { Vec3 } from "../../base/vector.ts";
import { parseAntennaName, parseCalendar, parseDecimal, parseTimeScale } from "../product/reading.ts";
import { parseEpochLine } from "./epoch-line.ts";
import { type HeaderLine, type Label, splitHeaderLine } from "./header-labels.ts";
import { TypeLists } from "./layout.ts";
import type { StreamedLines } from "./streamed-lines.ts";
import type { Equipment, ReadObservationOptions } from "./types.ts";

const MAX_HEADER_LINES = 10_000;
const MAX_LABEL_WARNINGS = 5;

/** Three numbers, in their columns or merely apart. */
function parseTriple(line: HeaderLine): Vec3 | undefined {
  const words = line.field().split(/\s+/).map(parseDecimal);
  const columns = [0, 14, 28].map((from) => parseDecimal(line.field(from, from + 14) || "0"));
  const [a, b, c] = words.length >= 3 && words.slice(0, 3).every(Number.isFinite) ? words : columns;
  return Number.isFinite(a + b + c) ? [a, b, c] : undefined;
}

/** The radome may also have slid past column 40. */
function parseAntenna(line: HeaderLine): Pick<Equipment, "antenna" | "radome"> {
  const wide = line.field(20);
  return parseAntennaName(/^\S+\s+[A-Za-z]{4}$/.test(wide) ? wide : line.field(20, 40));
}

/** What one header says, as changed by the header lines of later events. */
export class Header {
  readonly version: number;
  readonly types: TypeLists;
  /** 1 or 3 for Compact RINEX. */
  readonly compactVersion?: number;
  /** The letter of a satellite that is written without one. */
  readonly defaultSystem: string;
  markerName = "";
  markerNumber = "";
  approximatePositionM?: Vec3;
  intervalS?: number;
  timeScale: TimeScale;
  leapSeconds?: number;
  /** As a clock reading in `timeScale`. */
  lastReadingS = Number.NaN;
  equipment: Omit<Equipment, "fromS"> = {
    antenna: "",
    radome: "NONE",
    antennaSerial: "",
    eccentricityEnuM: [0, 0, 0],
    receiver: "",
    receiverSerial: "",
    firmware: "",
  };
  readonly glonassChannels: Record<SatelliteId, number> = {};
  /** The bands with a wavelength factor of 2, by GPS satellite or under "" for all others. */
  readonly halfCycleBands = new Map<SatelliteId, string>();
  private readonly seen = new Set<Label | undefined>();
  private labelWarnings = 0;
  private lineCount = 0;

  /** Reads from the next line to the end of the header. */
  constructor(
    private readonly lines: StreamedLines,
    options: ReadObservationOptions,
  ) {
    let line = this.nextLine();
    while (line.label !== "RINEX VERSION / TYPE" && !/^[\d.]+\s+OBSERVATION DATA/i.test(line.field())) {
      if (/COMPACT RINEX/i.test(line.field(20))) this.compactVersion = parseDecimal(line.field(0, 20));
      line = this.nextLine();
    }
    this.version = parseDecimal(line.field().split(/\s+/)[0]);
    const isCompactKnown = this.compactVersion === undefined || this.compactVersion === (this.version < 3 ? 1 : 3);
    if (!(this.version >= 1 && this.version < 5) || !isCompactKnown) {
      const compact = isCompactKnown ? "" : ` in Compact RINEX ${this.compactVersion}`;
      throw this.error("wrong-format", `RINEX version "${line.field(0, 20)}"${compact} is not a known one`);
    }
    this.defaultSystem = /^[RESCJI]/.exec(line.field(40, 41).toUpperCase())?.[0] ?? "G";
    this.timeScale = this.defaultSystem === "S" ? "GPS" : parseTimeScale(lines, this.defaultSystem);
    this.types = new TypeLists(lines.source, this.version, options);
    for (line = this.nextLine(); line.label !== "END OF HEADER"; line = this.nextLine()) {
      if (!line.label && parseEpochLine(lines.text().replace(/^&/, " "), this.version)) {
        this.warn("the records start without END OF HEADER");
        lines.unread();
        break;
      }
      this.apply(line);
    }
    this.types.check();
    if (!this.seen.has("ANTENNA: DELTA H/E/N")) this.warn("ANTENNA: DELTA H/E/N is missing, and is taken as zero");
  }

  /** Takes in the current line. */
  apply(line: HeaderLine): void {
    const { label, written } = line;
    this.seen.add(label);
    if (label !== written && this.labelWarnings++ < MAX_LABEL_WARNINGS) {
      const shown = JSON.stringify(written.slice(0, 20));
      this.warn(label ? `the cut label ${shown} is read as ${label}` : `the label ${shown} is unknown`);
    }
    const words = line.field().toUpperCase().split(/\s+/);
    switch (label) {
      case "MARKER NAME":
        this.markerName = line.field();
        break;
      case "MARKER NUMBER":
        this.markerNumber = line.field(0, 20);
        break;
      case "REC # / TYPE / VERS": {
        const [receiverSerial, receiver, firmware] = [0, 20, 40].map((from) => line.field(from, from + 20));
        this.equipment = { ...this.equipment, receiverSerial, receiver: receiver.toUpperCase(), firmware };
        break;
      }
      case "ANT # / TYPE":
        this.equipment = { ...this.equipment, antennaSerial: line.field(0, 20), ...parseAntenna(line) };
        break;
      case "ANTENNA: DELTA H/E/N": {
        const triple = parseTriple(line);
        if (!triple) throw this.lines.malformed(`the antenna eccentricity "${line.field()}" is not three numbers`);
        this.equipment = { ...this.equipment, eccentricityEnuM: [triple[1], triple[2], triple[0]] };
        break;
      }
      case "APPROX POSITION XYZ": {
        const triple = parseTriple(line);
        if (!triple) this.warn("the approximate position is not three numbers");
        this.approximatePositionM = triple?.some((value) => value !== 0) ? triple : undefined;
        break;
      }
      case "INTERVAL":
        this.intervalS = parseDecimal(words[0]) > 0 ? parseDecimal(words[0]) : undefined;
        break;
      case "TIME OF FIRST OBS": {
        const scale = /[A-Z]+$/.exec(words.join(" "))?.[0];
        if (scale) this.timeScale = parseTimeScale(this.lines, scale);
        break;
      }
      case "TIME OF LAST OBS":
        this.lastReadingS = parseCalendar(words);
        break;
      case "LEAP SECONDS":
        // With the identifier BDS, the number is BeiDou time − UTC.
        this.leapSeconds = Number.parseInt(words[0], 10) + (/BD[ST]/.test(line.field(24)) ? 14 : 0) || undefined;
        break;
      case "GLONASS SLOT / FRQ #":
        for (const [, slot, channel] of line.field().matchAll(/R([ \d]\d) *([-+]?\d+)/gi)) {
          const satellite = `R${slot.replace(" ", "0")}`;
          if (Number(channel) >= -7 && Number(channel) <= 24) this.glonassChannels[satellite] = Number(channel) || 0;
          else this.warn(`${satellite} has the impossible channel ${channel}`);
        }
        break;
      case "WAVELENGTH FACT L1/2": {
        const bands = (words[0] === "2" ? "1" : "") + (words[1] === "2" ? "2" : "");
        const satellites = [...line.field(18).matchAll(/\d+/g)].map(([number]) => `G${number.padStart(2, "0")}`);
        for (const satellite of satellites) this.halfCycleBands.set(satellite, bands);
        if (satellites.length === 0 && bands) this.halfCycleBands.set("", bands);
        else if (satellites.length === 0) this.halfCycleBands.delete("");
        break;
      }
      case "# / TYPES OF OBSERV":
      case "SYS / # / OBS TYPES":
        this.types.readTypes(line);
        break;
      case "OBS SCALE FACTOR":
      case "SYS / SCALE FACTOR":
        this.types.readFactor(line);
        break;
      case "SYS / DCBS APPLIED":
      case "SYS / PCVS APPLIED":
        if (words.length > 1 && !/^(NONE|N\/A|NO)$/.test(words[1])) {
          this.lines.source.warn("corrections-applied", `${label} reads "${words.join(" ")}"`);
        }
    }
  }

  private nextLine(): HeaderLine {
    const { lines } = this;
    if (!lines.nextFilled())
      throw this.error("truncated-file", `the file ends in its header, at line ${lines.lineNumber}`);
    if (++this.lineCount > MAX_HEADER_LINES) {
      throw this.error("limit-exceeded", `the header is longer than the limit of ${MAX_HEADER_LINES} lines`);
    }
    return splitHeaderLine(lines.text());
  }

  private warn(cause: string): void {
    this.lines.source.warn("observation-header", `line ${this.lines.lineNumber}: ${cause}`);
  }

  private error(code: ZerodiffError["code"], cause: string): ZerodiffError {
    return new ZerodiffError(code, cause, { file: this.lines.source.name });
  }
}
