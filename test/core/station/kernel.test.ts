import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Kernel } from "../../../core/station/kernel/kernel.ts";
import { writeCsv } from "../../../core/station/outputs/csv.ts";

describe("the kernel's memory", () => {
  it("keeps its columns, and its routines find them, after it has moved to a larger one", () => {
    const kernel = new Kernel(1000);
    kernel.count({ linkCount: 2 });
    kernel.put({ elevationRad: [Math.PI / 2, Math.PI / 6] });
    kernel.reserve({ cosecant2: 2 });
    kernel.routines.findCosecants();
    kernel.reserve({ entries: 1_000_000, cosecant2: 2 });
    expect([...kernel.view("cosecant2")]).toEqual([0, 0]);
    kernel.routines.findCosecants();
    expect(kernel.view("cosecant2")[1]).toBeCloseTo(4, 12);
  });

  it("hands a released memory on, without its content showing in either kernel", () => {
    const first = new Kernel(1000);
    first.put({ entries: [1, 2, 3] });
    const { buffer } = first.view("entries");
    first.release();
    const second = new Kernel(1000);
    second.reserve({ entries: 3 });
    expect(second.view("entries").buffer).toBe(buffer);
    expect([...second.view("entries")]).toEqual([0, 0, 0]);
    expect(first.view("entries").length).toBe(0);
  });

  it("gives a discarded column's memory to later ones, and leaves the others alone", () => {
    const kernel = new Kernel(1000);
    kernel.put({ entries: new Float64Array(1000).fill(1), vectors: [2, 3] });
    const { byteOffset } = kernel.view("entries");
    kernel.discard("entries");
    kernel.reserve({ weight: 400, reducedM: 400, observedM: 400 });
    expect(kernel.view("weight").byteOffset).toBe(byteOffset);
    for (const name of ["weight", "reducedM", "observedM"])
      expect(kernel.view(name).every((value) => value === 0)).toBe(true);
    for (const name of ["weight", "reducedM", "observedM"]) kernel.view(name).fill(7);
    expect([...kernel.view("vectors")]).toEqual([2, 3]);
  });

  it("refuses more than WebAssembly can address", () => {
    expect(() => new Kernel(1000).reserve({ entries: 2 ** 29 })).toThrow(/needs more than 4 GB/);
  });
});

it("writes numbers as toFixed does, never as -0, and leaves those that are not finite empty", () => {
  const values = Float64Array.of(
    0,
    1,
    -1,
    0.00004,
    -0.00004,
    -0.00006,
    9.99996,
    0.071,
    -12.34,
    999.91,
    1234.5,
    -6_378_137.12341,
    1e10 + 0.25,
    Number.NaN,
    1 / 0,
  );
  const estimate = { kernel: new Kernel(1000), design: { table: { channels: [] } } };
  const fields = [
    { name: "sign", labels: ["plus", "minus"], values: values.map((value) => Number(value < 0)) },
    { name: "four", decimals: 4, values },
    { name: "one", decimals: 1, values },
    { name: "three", decimals: 3, values },
    { name: "whole", decimals: 0, factor: 2, values },
  ];
  const text = (value, decimals) => (Number.isFinite(value) ? value.toFixed(decimals).replace(/^-([0.]+)$/, "$1") : "");
  const rows = [...values].map(
    (value) =>
      `${value < 0 ? "minus" : "plus"},${text(value, 4)},${text(value, 1)},${text(value, 3)},${text(2 * value, 0)}\n`,
  );
  expect(writeCsv(estimate, fields).toString()).toBe(`sign,four,one,three,whole\n${rows.join("")}`);
});

it("packs any table so that zlib gives it back", () => {
  const estimate = { kernel: new Kernel(1000), design: { table: { channels: [] } } };
  const label = fc.stringMatching(/^[ !#-+\--~]{0,40}$/).chain((start) => fc.constantFrom(start, start.repeat(30)));
  const table = fc.record({
    labels: fc.array(label, { minLength: 1, maxLength: 8 }),
    numbers: fc.array(fc.double({ min: -1e6, max: 1e6 }), { minLength: 1, maxLength: 30 }),
    rows: fc.constantFrom(0, 1, 50, 2049),
  });
  const property = fc.property(table, ({ labels, numbers, rows }) => {
    const column = (valueAt) => Float64Array.from({ length: rows }, (_, row) => valueAt(row));
    // Labels come in runs, each half as frequent as the one before, which makes for long codes.
    const fields = [
      { name: "label", labels, values: column((row) => Math.clz32(1 + (row >> 1)) % labels.length) },
      { name: "number", decimals: 3, values: column((row) => numbers[row % numbers.length]) },
    ];
    expect(gunzipSync(writeCsv(estimate, fields, { gzip: true })).equals(writeCsv(estimate, fields))).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it("packs rows whose characters first appear late in the table", () => {
  const estimate = { kernel: new Kernel(1000), design: { table: { channels: [] } } };
  const values = Float64Array.from({ length: 9000 }, (_, row) => Math.floor(row / 3000));
  const fields = [{ name: "label", labels: ["a", "a much longer one", "Z~"], values }];
  expect(gunzipSync(writeCsv(estimate, fields, { gzip: true })).equals(writeCsv(estimate, fields))).toBe(true);
});
