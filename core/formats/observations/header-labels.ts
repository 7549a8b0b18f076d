import { isUtf8 } from "node:buffer";

/** Labels of RINEX 2.10 to 4.02. A cut label is taken for the first that starts with it. */
const LABELS = [
  "RINEX VERSION / TYPE",
  "CRINEX VERS   / TYPE",
  "CRINEX PROG / DATE",
  "END OF HEADER",
  "COMMENT",
  "PGM / RUN BY / DATE",
  "MARKER NAME",
  "MARKER NUMBER",
  "MARKER TYPE",
  "OBSERVER / AGENCY",
  "REC # / TYPE / VERS",
  "ANT # / TYPE",
  "APPROX POSITION XYZ",
  "ANTENNA: DELTA H/E/N",
  "ANTENNA: DELTA X/Y/Z",
  "ANTENNA: PHASECENTER",
  "ANTENNA: B.SIGHT XYZ",
  "ANTENNA: ZERODIR AZI",
  "ANTENNA: ZERODIR XYZ",
  "CENTER OF MASS: XYZ",
  "WAVELENGTH FACT L1/2",
  "# / TYPES OF OBSERV",
  "SYS / # / OBS TYPES",
  "OBS SCALE FACTOR",
  "SYS / SCALE FACTOR",
  "SYS / DCBS APPLIED",
  "SYS / PCVS APPLIED",
  "SYS / PHASE SHIFT",
  "SYS / PHASE SHIFTS",
  "SIGNAL STRENGTH UNIT",
  "INTERVAL",
  "TIME OF FIRST OBS",
  "TIME OF LAST OBS",
  "RCV CLOCK OFFS APPL",
  "GLONASS SLOT / FRQ #",
  "GLONASS COD/PHS/BIS",
  "LEAP SECONDS",
  "# OF SATELLITES",
  "PRN / # OF OBS",
  "DOI",
  "LICENSE OF USE",
  "STATION INFORMATION",
] as const;
export type Label = (typeof LABELS)[number];

const LABEL_COLUMN = 60;
const MIN_CUT_LABEL = 4;

export interface HeaderLine {
  label?: Label;
  /** The label as it stands in the file. */
  written: string;
  /** Columns of the content, trimmed, decoded and without control characters. */
  field(from?: number, to?: number): string;
}

/** Splits a line, given as Latin-1. Writers pad UTF-8 text by bytes or by characters, so the label may be displaced. */
export function splitHeaderLine(latin1: string): HeaderLine {
  const capitals = latin1.trimEnd().replace(/[a-z]+/g, (letters) => letters.toUpperCase());
  const written = capitals.slice(LABEL_COLUMN).trim();
  const inPlace = LABELS.find((label) => written.startsWith(label));
  const displaced = inPlace && capitals[LABEL_COLUMN] !== " " ? undefined : LABELS.find((l) => capitals.endsWith(l));
  const whole = displaced ?? inPlace;
  const label = whole ?? (written.length >= MIN_CUT_LABEL ? LABELS.find((l) => l.startsWith(written)) : undefined);
  const content = latin1.slice(0, displaced ? capitals.length - displaced.length : LABEL_COLUMN);
  const isPaddedByCharacters = content.length > LABEL_COLUMN;
  return {
    label,
    written: whole ?? written,
    field(from = 0, to = LABEL_COLUMN) {
      const text = isPaddedByCharacters ? decode(content).slice(from, to) : decode(content.slice(from, to));
      return text.replace(/\p{Cc}/gu, " ").trim();
    },
  };
}

function decode(latin1: string): string {
  const bytes = Buffer.from(latin1, "latin1");
  return isUtf8(bytes) ? bytes.toString() : latin1;
}
