import { dayFromCalendar, dayFromYearDay, dayStartS, fullYear } from "../base/time.ts";
import type { BiasFile } from "./bias-sinex.ts";
import { ProductLines, parseDecimal } from "./product/reading.ts";
import type { Source } from "./source.ts";

type CodesBySystem = Record<string, [string, string] | undefined>;

/** What "P1-P2" means here and in IONEX. Galileo's pair is the one that CODE's maps name. */
export const P1_P2_CODES: CodesBySystem = { G: ["C1W", "C2W"], R: ["C1P", "C2P"], E: ["C1X", "C5X"] };

/** The RINEX 3 codes of the RINEX 2 pairs. */
const CODES: Record<string, CodesBySystem | undefined> = {
  "P1-P2": P1_P2_CODES,
  "P1-C1": { G: ["C1W", "C1C"], R: ["C1P", "C1C"] },
  "P2-C2": { G: ["C2W", "C2X"], R: ["C2P", "C2C"] },
};

/** Reads the differential code biases of CODE, in the Bernese format, as DSB rows. */
export function readCodeDcb(source: Source): BiasFile {
  const lines = new ProductLines(source, "CODE DCB", /^\s*[^<\s]/);
  const title = lines.word(0, 64);
  const span = spanOfTitle(title);
  const file: BiasFile = { agency: "COD", comments: [title], clockReferences: {}, biases: [] };
  let pair: string | undefined;
  while (lines.nextFilled()) {
    const line = lines.word();
    pair = /^DIFFERENTIAL \((.+)\) CODE BIASES/.exec(line)?.[1] ?? pair;
    if (!pair || /^(DIFFERENTIAL|PRN|\*\*\*|---)/.test(line)) continue;
    if (!lines.isTerminated && lines.length < 47) {
      lines.warnCut("inside a record");
      break;
    }
    const satellite = lines.word(0, 3);
    const [station = ""] = lines.words(6, 22);
    const codes = CODES[pair]?.[satellite[0]];
    const [valueNs, sigmaNs] = lines.words(22).map(parseDecimal);
    const isNamed = /^[A-Z]\d\d$/.test(satellite) || (satellite.length === 1 && station !== "");
    if (!isNamed || Number.isNaN(valueNs + sigmaNs)) lines.skip("the bias is unreadable");
    else if (!codes) lines.skip(`the signals of ${pair} for ${satellite} are unknown`);
    else {
      const [code, code2] = codes;
      file.biases.push({ kind: "DSB", satellite, vehicle: "", station, code, code2, ...span, valueNs, sigmaNs });
    }
  }
  if (!pair) throw lines.wrongFormat('it has no line "DIFFERENTIAL (...) CODE BIASES"');
  lines.finish(file.biases.length);
  return file;
}

/** The format has no field for the validity, but CODE's titles state it. */
function spanOfTitle(title: string): { fromS: number; untilS: number } {
  const span = (from: number, until: number) => ({ fromS: dayStartS(from), untilS: dayStartS(until) });
  const monthly = /YEAR (\d{4}), MONTH (\d\d)/.exec(title) ?? /YEAR-MONTH (\d\d)-(\d\d)/.exec(title);
  if (monthly) {
    const [year, month] = [fullYear(Number(monthly[1])), Number(monthly[2])];
    return span(dayFromCalendar(year, month, 1), dayFromCalendar(year, month + 1, 1));
  }
  const sliding = /(\d+)-DAY.*ENDING D(?:AY )?(\d+), (\d{4})/.exec(title);
  if (!sliding) return span(Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY);
  const until = dayFromYearDay(Number(sliding[3]), Number(sliding[2])) + 1;
  return span(until - Number(sliding[1]), until);
}
