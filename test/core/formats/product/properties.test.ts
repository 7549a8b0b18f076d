import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ZerodiffError } from "../../../../core/base/diagnostics.ts";
import { expectSame, FORMATS, leaves, parse, refusal } from "./formats.ts";

const SETTINGS = {
  seed: Number(process.env.ZERODIFF_FUZZ_SEED ?? 4),
  numRuns: Number(process.env.ZERODIFF_FUZZ_RUNS ?? 200),
};
const formats = Object.entries(FORMATS);
const writable = formats.filter(([, { write }]) => write);

/** Undefined for a named refusal; any other exception fails the test. */
function attempt(read, text) {
  try {
    return parse(read, text);
  } catch (error) {
    if (!(error instanceof ZerodiffError)) throw error;
    expect(error.message).toMatch(/^sample: /);
    return undefined;
  }
}

/** A copy in which `change` has replaced the numbers. */
function mapNumbers(value, change, path = "") {
  if (typeof value === "number") return change(value, path);
  if (typeof value !== "object") return value;
  if (value.map) return value.map((member, index) => mapNumbers(member, change, `${path}/${index}`));
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [key, mapNumbers(member, change, `${path}/${key}`)]),
  );
}

const MICROARCSEC_RAD = Math.PI / 648e9;
/** Per format: the paths of measured values, their last digit, and how many of those they may be moved by. */
const MEASURED = {
  sp3: [
    [/positionM/, 1e-3, 4e10],
    [/clockS/, 1e-12, 1e11],
  ],
  clock: [[/clockS/, 1e-15, 1e12]],
  wideClock: [
    [/clockS/, 1e-15, 1e12],
    [/positionM/, 1e-3, 1e9],
  ],
  antex: [[/meanM|gridM|offsetM/, 1e-5, 9e5]],
  blq: [[/phaseDeg/, 0.1, 1800]],
  erp: [
    [/Rad/, MICROARCSEC_RAD, 6e5],
    [/ut1|lod/, 1e-7, 7e6],
  ],
  bias: [[/valueNs/, 1e-5, 1e11]],
  ionex: [
    [/tecu/i, 0.5, 1800],
    [/valueNs/, 1e-3, 1e6],
  ],
  sinex: [
    [/positionM/, 1e-6, 1e9],
    [/eccentricity/, 1e-4, 9e5],
  ],
  troposphere: [[/zenithM|northM|eastM/, 1e-5, 9e4]],
};

describe.each(writable)("writing %s", (name, { read, write, sample }) => {
  const ruleOf = (path) => MEASURED[name].find(([pattern]) => pattern.test(path));

  it("reads back the same, whatever the values and the date", () => {
    const fractions = fc.array(fc.integer({ min: -1e9, max: 1e9 }), { minLength: 13, maxLength: 13 });
    const property = fc.property(fractions, fc.integer({ min: -8e8, max: 8e8 }), (draws, shiftS) => {
      let count = 0;
      const product = mapNumbers(sample, (value, path) => {
        if (/(time|from|until|epoch)S/i.test(path)) return value + shiftS;
        const [, digit, range] = ruleOf(path) ?? [];
        return digit ? (Math.round(value / digit) + Math.round((draws[count++ % 13] / 1e9) * range)) * digit : value;
      });
      const { value, codes } = parse(read, write(product));
      expect(codes).toEqual([]);
      expectSame(value, product);
    });
    fc.assert(property, { ...SETTINGS, numRuns: Math.ceil(SETTINGS.numRuns / 5) });
  });

  const hasGaps = name === "sp3" || name === "ionex";
  it.each([Infinity, -1e120, ...(hasGaps ? [] : [NaN])])("refuses %d in any measured value", (bad) => {
    const paths = leaves(sample).flatMap(([path]) => (ruleOf(path) ? [path] : []));
    for (const target of paths.filter((_, index) => index % 5 === 0)) {
      const product = mapNumbers(sample, (value, path) => (path === target ? bad : value));
      expect(() => write(product), target).toThrow(refusal("unwritable-value", /^cannot write/));
    }
  });
});

describe.each(formats)("reading %s", (_, { read, text, open }) => {
  const whole = parse(read, text);
  const numbersOf = (value) => leaves(value).filter(([, leaf]) => Number.isFinite(leaf));

  it("gives a named error or a warned part of a cut file, and no other value", () => {
    const known = new Set(numbersOf(whole.value).map(([, value]) => value));
    const property = fc.property(fc.nat(text.length), (length) => {
      const part = attempt(read, text.slice(0, length));
      if (!part) return;
      // Rates that a file lacks are derived from the rows that it has.
      const numbers = numbersOf(part.value).filter(([path]) => !/Rate|lodS|biases.*untilS/.test(path));
      expect(numbers.filter(([path, value]) => !known.has(value) && !/flags/.test(path))).toEqual([]);
      const isInsideValue = /[\d.]$/.test(text.slice(0, length)) && /^\d/.test(text.slice(length));
      const isLess = numbersOf(part.value).length < numbersOf(whole.value).length;
      if (isLess && !open) expect(part.codes).toContain("truncated-file");
      const line = text.slice(text.lastIndexOf("\n", length - 1) + 1, length);
      if (isLess && isInsideValue && line.length < 45 && !line.startsWith("$$")) expect(part.codes).not.toEqual([]);
    });
    fc.assert(property, SETTINGS);
  });

  it("gives a named error or a result for a mutated file", () => {
    const piece = fc.oneof(
      fc.constantFrom("", "\n", " ", "-", "9", "99999", "1e308", "NaN", "*", "+", "\0", "\xff"),
      fc.string({ maxLength: 4 }),
    );
    const edit = fc.tuple(fc.nat(text.length), fc.oneof(fc.nat(5), fc.nat(200)), piece, fc.boolean());
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
      let mutated = text;
      for (const [at, removed, inserted, inPlace] of edits) {
        mutated = mutated.slice(0, at) + inserted + mutated.slice(at + (inPlace ? inserted.length : removed));
      }
      const result = attempt(read, mutated);
      // NaN is allowed only where the type says that it marks a gap.
      const mayBeAbsent = /satellites.*(positionM|clockS)|tecu|cutoffDeg|SigmaM|northM|eastM/i;
      expect(leaves(result?.value).filter(([path, value]) => Number.isNaN(value) && !mayBeAbsent.test(path))).toEqual(
        [],
      );
    });
    fc.assert(property, SETTINGS);
  });

  it.each([
    ["CRLF line ends", (clean) => clean.replaceAll("\n", "\r\n")],
    ["stripped blanks", (clean) => clean.replace(/ +$/gm, "")],
    ["trailing blanks", (clean) => clean.replaceAll("\n", "   \n")],
    ["blank lines", (clean) => `\n${clean.replaceAll("\n", "\n\n  \n")}`],
    ["no last line break", (clean) => clean.trimEnd()],
    ["lower case", (clean) => clean.toLowerCase()],
    ["upper case", (clean) => clean.toUpperCase()],
  ])("gives the clean file's result with %s", (variant, vary) => {
    const { value, codes } = parse(read, vary(text));
    const isFreeText = (path) => variant.endsWith("case") && /comments|frame|mapping/.test(path);
    const fixed = (result) => leaves(result).filter(([path]) => !isFreeText(path));
    expect(codes).toEqual([]);
    expect(fixed(value)).toEqual(fixed(whole.value));
  });

  it.each([
    ["", /it is empty/],
    ["<!DOCTYPE html>\n<html><title>Login</title></html>\n", /it is a web page/],
    [`${"     3.04           N: GNSS NAV DATA    M: MIXED".padEnd(60)}RINEX VERSION / TYPE\n`, /GNSS NAV DATA/],
  ])("says what another kind of file is (%#)", (content, message) => {
    expect(() => parse(read, content)).toThrow(refusal("wrong-format", message));
  });
});
