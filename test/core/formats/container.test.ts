import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { packContainer, unpackContainer } from "../../../core/formats/container.ts";
import { refusal } from "./observations/fixtures.ts";

const { value: plainData } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.double(), fc.string({ unit: "binary" }), fc.constantFrom(undefined, null, true, -0, Number.NaN)),
    fc.oneof(fc.float64Array(), fc.float32Array(), fc.int32Array(), fc.int16Array(), fc.uint8Array()),
    fc.array(tie("value")),
    fc.dictionary(fc.string(), tie("value"), { noNullPrototype: true }),
  ),
}));
const unpack = (bytes) => unpackContainer("test", 2, "sample", bytes);

describe("a container", () => {
  const bytes = packContainer("test", 2, { values: Float64Array.of(1, 2, 3).subarray(1) });

  it("gives back any plain data, at any alignment", () => {
    const property = fc.property(plainData, fc.nat(8), (value, shift) => {
      const packed = packContainer("test", 2, value);
      const shifted = new Uint8Array(shift + packed.length);
      shifted.set(packed, shift);
      expect(unpack(shifted.subarray(shift))).toEqual(value);
    });
    fc.assert(property, { seed: 4, numRuns: 200 });
  });

  it("shares the memory of aligned bytes", () => {
    expect(unpack(bytes).values.buffer).toBe(bytes.buffer);
  });

  it("is refused after any cut or changed byte", () => {
    for (let at = 0; at < bytes.length; at++) {
      expect(() => unpack(bytes.subarray(0, at))).toThrow(refusal("corrupt-container", /^sample: /));
      expect(() => unpack(bytes.with(at, bytes[at] ^ 4))).toThrow(refusal("corrupt-container", /^sample: /));
    }
  });

  it("is refused as another kind or version, and takes nothing that it would lose", () => {
    expect(() => unpack(packContainer("other", 2, 0))).toThrow(refusal("corrupt-container", /not a test file/));
    expect(() => unpack(packContainer("test", 3, 0))).toThrow(refusal("container-version", /version 3/));
    expect(() => packContainer("test", 2, [new Map()])).toThrow(/not a Map/);
  });
});
