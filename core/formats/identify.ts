import { ZerodiffError } from "../base/diagnostics.ts";
import type { Source } from "./source.ts";
import { openHead } from "./unpack.ts";

const SNIFFED_BYTES = 65_536;

/** A pattern for the start of a file. Its first group, if any, is the version. */
type Signature = readonly [description: string, pattern: RegExp];
const rinex = (type: string) => new RegExp(`^\\s*(\\d(?:\\.\\d*)?) +(?:${type})[^\\n]*RINEX V`, "i");

/** In the order in which they are tried: first those with a signature on their first line. */
const FORMATS = {
  "compact-rinex": ["a Compact RINEX observation file", /^\s*(\d(?:\.\d*)?) +COMPACT RINEX/i],
  "rinex-observation": ["a RINEX observation file", /^\s*(\d(?:\.\d*)?) +O(?:BSERVATION DATA|[^\n]*RINEX V)/i],
  "rinex-navigation": ["a RINEX navigation file", rinex("[NGHELJ]")],
  "rinex-meteorological": ["a RINEX meteorological file", rinex("M")],
  "rinex-clock": ["a RINEX clock file", rinex("C")],
  antex: ["an ANTEX file", /^\s*(\d\.\d*)[^\n]*ANTEX V/i],
  ionex: ["an IONEX file", /^\s*(\d\.\d*)[^\n]*IONEX V/i],
  sp3: ["an SP3 orbit file", /^\s*#([a-d ])[PV ] *\d{2,4} +\d+ +\d+ +\d+ +\d+ /i],
  sinex: ["a SINEX file", /^\s*%=SNX *([\d.]*)/i],
  "bias-sinex": ["a Bias-SINEX file", /^\s*%=BIA *([\d.]*)/i],
  "troposphere-sinex": ["a troposphere SINEX file", /^\s*%=TRO *([\d.]*)/i],
  orbex: ["an ORBEX attitude file", /^\s*%=ORBEX *([\d.]*)/i],
  spk: ["a planetary ephemeris (SPK)", /^DAF\/SPK/],
  "code-dcb": ["a CODE DCB file", /^[^\n]*DCB SOLUTION|DIFFERENTIAL \([PC]\d-[PC]\d\) CODE BIASES/i],
  erp: ["an IGS Earth rotation file", /^\s*VERSION +(\d)\b[\s\S]*\bMJD\b/i],
  "iers-finals": ["an IERS finals table", /^[\r\n]*[ \d]{6} \d{5}\.\d\d [IP] /i],
  "site-log": ["an IGS site log", /Site Information Form|Site Identification of the GNSS Monument/i],
  ssc: ["an ITRF coordinate table", /STATION POSITIONS AT EPOCH/i],
  "post-seismic": ["an ITRF post-seismic table", /^\s*\w{4} +\w +\w{9} +\d\d:\d{3}:\d{5} +E +\d/i],
  vmf: ["a VMF grid", /^! *Data_types: *VMF(\d)/im],
  gpt3: ["a GPT grid", /^\s*% *lat +lon +p:a0/i],
  orography: ["an orography grid", /^\s*90\.0+ +-90\.0+ +0\.0+ +360\.0+ /],
  "gravity-field": ["an ICGEM gravity field", /^ *(?:earth_gravity_constant|end_of_head)/im],
  "ocean-tide-field": ["an ocean tide model of the gravity field", /^ *Doodson +Darw/im],
  "leap-seconds": ["an IERS leap-second table", /^#.*TAI-UTC/im],
  "glonass-channels": ["a table of GLONASS channels", /^R\d\d +GLONASS\S* +\d{3} +\d{4} /im],
  "satellite-parameters": ["a table of satellite parameters", /^#PRN +SVN .*COSPAR/im],
  "iers-table": ["a table of the IERS Conventions", /^\s*Table \d\.\d|^#.*IERS conventions|original IERS document/i],
  "atmospheric-tides": [
    "a table of atmospheric tidal loading",
    /^(?:(?: +-?\d+\.\d+(?:e[-+]\d+)?){14} *\r?\n){2}|^\$\$[^\n]*atmospheric[^\n]*loading[\s\S]*\n(?: +\S*\.\S+){4} *\r?\n/i,
  ],
  blq: ["a BLQ ocean loading file", /^(?: *-?\d?\.\d{5}){11} *\r?$|^\$\$ *Ocean loading/im],
} as const satisfies Record<string, Signature>;

export type FileFormat = keyof typeof FORMATS;

/** Such as "an SP3 orbit file". */
export const describeFormat = (format: FileFormat): string => FORMATS[format][0];

function describeStranger(head: string): string {
  const start = head.trimStart();
  if (start === "") return "the file is empty";
  if (/^</.test(start) && /<(!doctype html|html|head|body|title|form|script)\b/i.test(start)) {
    const title = /<title[^>]*>([^<]{1,80})/i.exec(start)?.[1].replace(/[^ -~]+/g, " ");
    return `it is a web page (HTML), such as a login or error page${title ? `, titled "${title.trim()}"` : ""}`;
  }
  if (start.startsWith("<")) return "it is an XML document, such as a server's error message";
  if (start.startsWith("version https://git-lfs")) return "it is a Git LFS pointer, not the file that it points to";
  if (head.slice(0, 512).includes("\xc2\xa0"))
    return "it has no-break spaces for blanks, like text copied from a web page";
  if (head.startsWith("ustar", 257)) return "it is a tar archive";
  if (/[^\t-\r -\xff]/.test(head.slice(0, 512))) return "it is binary data of no known format";
  const line = start
    .slice(0, 80)
    .split(/[\r\n]/)[0]
    .trim();
  return `it is text of no known format, and starts with ${JSON.stringify(line)}`;
}

/** The format by content, whatever the name. `version` is empty for a format without one. */
export function identify({ name, bytes }: Source): { format: FileFormat; version: string } {
  // Runs of blank lines are shortened so that no pattern backtracks through them.
  const head = Buffer.from(bytes.subarray(0, SNIFFED_BYTES))
    .toString("latin1")
    .replace(/\s{300,}/g, "\n");
  if (!head.trimStart().startsWith("<")) {
    for (const [format, [, pattern]] of Object.entries(FORMATS) as [FileFormat, Signature][]) {
      const match = pattern.exec(head);
      if (match) return { format, version: match[1]?.trim().toLowerCase() ?? "" };
    }
  }
  throw new ZerodiffError("wrong-format", describeStranger(head), { file: name });
}

/** Refuses a stored file of any other format, and says what it is. The first of `formats` names what was expected. */
export function expectFormat(name: string, fileBytes: Uint8Array, formats: FileFormat[]): void {
  const { format } = identify(openHead(name, fileBytes));
  if (formats.includes(format)) return;
  const cause = `it is ${describeFormat(format)}, not ${describeFormat(formats[0])}`;
  throw new ZerodiffError("wrong-format", cause, { file: name });
}
