/** The electronic tables of the IERS Conventions (2010). */
import { ProductLines, parseDecimal } from "../product/reading.ts";
import type { Source } from "../source.ts";

/** Table 5.2a, 5.2b or 5.2d, in microarcseconds. */
export interface PoleSeries {
  /** In Julian centuries, constant first. */
  polynomial: number[];
  /** Per term: the power of time, the sine's and the cosine's amplitude, and 14 multipliers of the arguments. */
  terms: Float64Array;
}
export const POLE_TERM_LENGTH = 17;

export interface TidalTerm {
  /** Of Doodson's six arguments. */
  multipliers: number[];
  /** The last columns of the row. */
  values: number[];
}

/** From a number such as `255.555`. */
export const doodsonMultipliers = (number: string): number[] =>
  [...number.replace(/\D/, "").padStart(6, "0")].map((digit, i) => Number(digit) - (i > 0 ? 5 : 0));

const open = (source: Source) => new ProductLines(source, "a table of the IERS Conventions", /^\s*[^<\s]/);

export function readPoleSeries(source: Source): PoleSeries {
  const lines = open(source);
  const terms: number[] = [];
  let polynomial: number[] = [];
  let [power, announced] = [-1, 0];
  while (lines.nextFilled()) {
    const text = lines.word();
    const heading = /^J *= *(\d) +N\w+ +OF TERMS *= *(\d+)/.exec(text);
    if (heading) [power, announced] = [Number(heading[1]), announced + Number(heading[2])];
    else if (power < 0 && /^[-+\d. T^]+T\^5$/.test(text)) {
      polynomial = text
        .replace(/T(\^\d)?| /g, "")
        .split(/(?=[-+])/)
        .map(parseDecimal);
    } else if (power >= 0 && /^\d/.test(text)) {
      const values = lines.words().slice(1).map(parseDecimal);
      if (values.length !== POLE_TERM_LENGTH - 1 || values.some(Number.isNaN))
        throw lines.malformed("expected 17 numbers");
      terms.push(power, ...values);
    }
  }
  if (polynomial.length !== 6 || polynomial.some(Number.isNaN)) throw lines.wrongFormat("it has no polynomial part");
  if (power !== 4 || terms.length !== announced * POLE_TERM_LENGTH) throw lines.malformed("the series is incomplete");
  return { polynomial, terms: Float64Array.from(terms) };
}

/** The rows of tables 6.5, 8.2 and 8.3, with their last `columns` numbers. The table must have `rows` of them. */
export function readTidalTerms(source: Source, rows: number, columns: number): TidalTerm[] {
  const lines = open(source);
  const terms: TidalTerm[] = [];
  do {
    const words = lines.words();
    const doodson = words.find((word) => /^\d{2,3}[.,]\d{3}$/.test(word));
    if (!doodson || words.length < 10) continue;
    const values = words.slice(-columns).map(parseDecimal);
    if (values.some(Number.isNaN)) throw lines.malformed(`expected ${columns} numbers at the end`);
    terms.push({ multipliers: doodsonMultipliers(doodson), values });
  } while (lines.nextFilled());
  if (terms.length !== rows) throw lines.malformed(`the table has ${terms.length} tides, not ${rows}`);
  return terms;
}
