import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ZerodiffError } from "../../../core/base/diagnostics.ts";
import { readGravityField } from "../../../core/formats/tables/gravity-field.ts";
import { readOceanTideField } from "../../../core/formats/tables/ocean-tide-field.ts";
import { isOrbitTable } from "../../../core/orbits/table-names.ts";
import { readOrbitTables } from "../../../core/orbits/tables.ts";

import { openData } from "../../../scripts/real-data.ts";
import { DAY, simpleTables } from "../../support/orbit-tables.ts";
import { dataPath, describeWithData } from "../../support/real-data.ts";

const text = (...lines) => ({ name: "table", bytes: Buffer.from(`${lines.join("\n")}\n`), warn: () => undefined });
const HEADER = [
  "earth_gravity_constant 0.3986D+15",
  "radius 6378136",
  "max_degree 2",
  "tide_system zero_tide",
  "end_of_head",
];
const ROWS = ["gfc 2 0 -4.8d-4 0", "gfct 2 1 1e-10 2e-9 0 0 20050101", "trnd 2 1 9e-9 9e-9", "gfc 2 2 2.4e-6 -1.4e-6"];

describe("table readers", () => {
  it("read the static part of an ICGEM field", () => {
    const field = readGravityField(text(...HEADER, ...ROWS));
    expect(field).toMatchObject({ gmM3S2: 3.986e14, isZeroTide: true, degree: 2 });
    expect([...field.cosines]).toEqual([1, 0, 0, -4.8e-4, 1e-10, 2.4e-6]);
    expect([...field.sines]).toEqual([0, 0, 0, 0, 2e-9, -1.4e-6]);
  });

  it("refuse a field that is incomplete, unnormalised or not the Earth's", () => {
    expect(() => readGravityField(text(...HEADER, ...ROWS.slice(1)))).toThrow(/before degree 2 is complete/);
    expect(() => readGravityField(text("norm unnormalized", ...HEADER, ...ROWS))).toThrow(/fully normalised/);
    expect(() => readGravityField(text(...HEADER.with(1, "radius 1738000"), ...ROWS))).toThrow(/radius/);
  });

  it.each([1, 10])("tell an ocean tide model's unit from M2, whatever the header says (%i)", (factor) => {
    const [wave] = readOceanTideField(
      text("unit = 10^-12", "Doodson Darw l m", `255.555 M2 2 2 ${-40 * factor} ${45 * factor} 0 0`),
      2,
    );
    expect(wave.multipliers).toEqual([2, 0, 0, 0, 0, 0]);
    expect(wave.coefficients[20] * 1e10).toBeCloseTo(-4, 9);
  });

  it("name every table that is missing", () => {
    expect(() => readOrbitTables([], [], DAY)).toThrow(/gravity field.*ephemeris.*tab8\.3ab\.txt.*--tables/);
  });
});

describeWithData("the real orbit tables", () => {
  const sources = readdirSync(dataPath("tables"))
    .filter(isOrbitTable)
    .map((name) => openData(`tables/${name}`));
  const rowsAt = (day) => [{ ...simpleTables().earthRotation[0], mjd: day + 0.5 }];

  it("are refused outside their validity", () => {
    expect(() => readOrbitTables(sources, rowsAt(50_000), 50_000)).toThrow(/de440s.*around 1995-10-10/);
    expect(() => readOrbitTables(sources, rowsAt(DAY - 5), DAY)).toThrow(/ERP file covers 2024-03-01/);
  });

  it.each(sources.map(({ name }, index) => [name, index]))("refuse %s when it is cut", (_, index) => {
    const { bytes, name } = sources[index];
    const cut = sources.with(index, {
      ...sources[index],
      bytes: bytes.subarray(0, Math.min(0.8 * bytes.length, 7000)),
    });
    expect(() => readOrbitTables(cut, rowsAt(DAY), DAY)).toThrow(ZerodiffError);
    expect(() => readOrbitTables(cut, rowsAt(DAY), DAY)).toThrow(name);
  });
});
