import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ZerodiffError } from "../../../../core/base/diagnostics.ts";
import { writeObservations } from "../../../../core/formats/observations/index.ts";
import { observationFiles, VARIETIES } from "./arbitrary.ts";
import { listing, read, refusal } from "./fixtures.ts";

const SETTINGS = {
  seed: Number(process.env.ZERODIFF_FUZZ_SEED ?? 4),
  numRuns: Number(process.env.ZERODIFF_FUZZ_RUNS ?? 100),
};
const written = fc
  .tuple(observationFiles, fc.constantFrom(...VARIETIES))
  .map(([file, variety]) => ({ file, variety, bytes: Buffer.from(writeObservations(file, variety)) }));

/** Undefined for a named refusal; any other exception fails the test. */
function attempt(bytes) {
  try {
    return read(bytes);
  } catch (error) {
    if (!(error instanceof ZerodiffError)) throw error;
    expect(error.message).toMatch(/^sample: /);
    return undefined;
  }
}

describe("observation files", () => {
  it("read back as they were written", () => {
    const property = fc.property(written, ({ file, variety, bytes }) => {
      const back = read(bytes);
      expect(back.rows.sort()).toEqual(listing(file).sort());
      expect(back.file.offsetS).toEqual(file.offsetS);
      const glonassChannels = variety.version < 3 ? {} : file.header.glonassChannels;
      expect(back.file.header).toEqual({ ...file.header, version: variety.version, glonassChannels });
      expect(back.codes).toEqual([]);
    });
    fc.assert(property, SETTINGS);
  });

  it("give only true values when they are cut, and say so when any is lost", () => {
    const property = fc.property(written, fc.nat(), fc.boolean(), ({ file, bytes }, place, isPacked) => {
      const stored = isPacked ? gzipSync(bytes) : bytes;
      const part = attempt(stored.subarray(0, stored.length - (place % stored.length)));
      if (!part) return;
      const whole = listing(file);
      // A cut just after the last number of a file cannot be told from a blank loss-of-lock digit.
      const values = new Set(whole.map((row) => row.slice(0, -2)));
      expect(part.rows.filter((row) => !values.has(row.slice(0, -2)))).toEqual([]);
      if (part.rows.length < whole.length) expect(part.codes).toContain("truncated-file");
    });
    fc.assert(property, SETTINGS);
  });

  it("stay sound in shape, or are refused by name, when they are mutated", () => {
    const edit = fc.tuple(
      fc.nat(),
      fc.nat(3),
      fc.string({ unit: fc.constantFrom(..." \n&>-.09GRe\0ÿ"), maxLength: 3 }),
    );
    const property = fc.property(written, fc.array(edit, { minLength: 1, maxLength: 4 }), ({ bytes }, edits) => {
      let text = bytes.toString("latin1");
      for (const [place, removed, added] of edits) {
        const at = text.length - (place % text.length);
        text = text.slice(0, at) + added + text.slice(at + removed);
      }
      const { offsetS = [], satellites = [] } = attempt(Buffer.from(text, "latin1"))?.file ?? {};
      const ascends = (list) => list.every((item, at) => Number.isFinite(item) && (at === 0 || item > list[at - 1]));
      expect(ascends(offsetS)).toBe(true);
      for (const { epoch, values } of satellites) {
        expect(ascends(epoch) && epoch.at(-1) < offsetS.length).toBe(true);
        expect(
          values.every((column) => column.length === epoch.length && !column.some((value) => Math.abs(value) > 1e10)),
        ).toBe(true);
      }
    });
    fc.assert(property, SETTINGS);
  });

  it("are not written with a value or a pair of codes that the format cannot hold", () => {
    const [file] = fc.sample(observationFiles, { seed: 1, numRuns: 1 });
    const holding = (codes, value) => ({
      ...file,
      satellites: [
        { satellite: "G01", epoch: [0], codes, values: codes.map(() => [value]), lli: codes.map(() => [0]) },
      ],
    });
    expect(() => writeObservations(holding(["L1C"], 1e10))).toThrow(refusal("unwritable-value", /L1C of G01/));
    expect(() => writeObservations(holding(["L2W", "L2X"], 1), { version: 2.11 })).toThrow(
      refusal("unwritable-value", /both L2W and L2X/),
    );
  });
});
