import { describe, expect, it } from "vitest";
import { compareBiases } from "../../../core/analysis/compare/biases.ts";
import { compareClocks } from "../../../core/analysis/compare/clocks.ts";
import { compareCoordinates } from "../../../core/analysis/compare/coordinates.ts";
import { compareOrbits } from "../../../core/analysis/compare/orbits.ts";
import { fixedSite } from "../../../core/analysis/compare/products.ts";
import { compareZenithDelays } from "../../../core/analysis/compare/zenith-delays.ts";
import { dayStartS } from "../../../core/base/time.ts";
import { trueBiases } from "../../../core/simulation/biases.ts";
import { createSimulation } from "../../../core/simulation/index.ts";

const simulation = createSimulation({ stations: 12, systems: "G", hours: 1 });
const { from: day } = simulation.settings;
const sky = simulation.day(day);

/** IERS Conventions (2010), eq. 4.3, with T = (10, -20, 30) mm, D = 2 ppb and R3 = 1 mas. */
const transformed = ([x, y, z]) => [
  x + 0.01 + 2e-9 * x - 4.848137e-9 * y,
  y - 0.02 + 2e-9 * y + 4.848137e-9 * x,
  z + 0.03 + 2e-9 * z,
];
const PARAMETERS = { txMm: 10, tyMm: -20, tzMm: 30, rxMas: 0, ryMas: 0, rzMas: 1, scalePpb: 2 };
const expectParameters = (row) => {
  for (const [name, value] of Object.entries(PARAMETERS)) expect(row[name], name).toBeCloseTo(value, 3);
};

describe("comparisons take out the datum, and only that", () => {
  it("for coordinates, with a bad station", () => {
    const frame = (place) => ({
      coordinates: simulation.sites.map((site) => fixedSite(site.name, place(site))),
      postSeismic: [],
    });
    const ours = frame(({ name, positionM }) =>
      transformed(positionM).map((valueM) => valueM + (name === "S005" ? 0.2 : 0)),
    );
    const { helmert, summary } = compareCoordinates(
      ours,
      frame(({ positionM }) => positionM),
      day,
    );
    expectParameters(helmert[0]);
    expect(helmert[0].outliers).toBe("S005");
    expect(summary.map(({ count, rmsUpMm }) => [count, rmsUpMm > 0.01])).toEqual([
      [12, true],
      [11, false],
    ]);
  });

  it("for orbits", () => {
    const [reference] = sky.products.orbits;
    const moved = (move) => ({
      ...reference,
      satellites: reference.satellites.map((one) => ({
        ...one,
        positionM: one.positionM.map((_, i) => move([...one.positionM.subarray(i - (i % 3), i - (i % 3) + 3)])[i % 3]),
      })),
    });
    const { helmert, summary } = compareOrbits(moved(transformed), reference, day);
    expectParameters(helmert[0]);
    expect(summary[0].medianAlignedMm).toBeLessThan(0.001);
    const [higher] = compareOrbits(
      moved((pointM) => pointM.map((valueM) => valueM * (1 + 1e-9))),
      reference,
      day,
    ).details;
    expect([higher.radialMm, higher.alongMm, higher.crossMm].map(Math.round)).toEqual([27, 0, 0]);
  });

  it("for clocks", () => {
    const { clocks } = sky.products;
    const errorNs = (satellite, epoch) => 50 * Math.sin(epoch) + (satellite % 2 ? 1 : -1) * (0.3 + 0.1 * (-1) ** epoch);
    const satellites = clocks.satellites.map((one, index) => ({
      ...one,
      clockS: one.clockS.map((valueS, epoch) => valueS + 1e-9 * errorNs(index, epoch)),
    }));
    const [{ stdNs, rmsNs }] = compareClocks({ satellites, receivers: [] }, clocks).summary;
    expect(stdNs).toBeCloseTo(0.1, 3);
    expect(rmsNs).toBeCloseTo(Math.hypot(0.3, 0.1), 2);
  });

  it("for biases, between satellites and receivers", () => {
    const { biases } = trueBiases(simulation.settings, sky, simulation.sites);
    const shiftNs = ({ code, station }) => (code === "C2W" ? (station ? -3 : 3) + (station === "S001" ? 1 : 0) : 0);
    const { details, summary, wideLanes } = compareBiases(
      biases.map((row) => ({ ...row, valueNs: row.valueNs + shiftNs(row) })),
      biases,
      dayStartS(day),
    );
    expect(details.filter(({ errorNs }) => Math.abs(errorNs) > 1e-9)).toMatchObject([
      { signals: "G C1C-C2W", station: "S001", errorNs: expect.closeTo(-1) },
    ]);
    expect(summary.find(({ signals }) => signals === "G C1C-C2W").datumNs).toBeCloseTo(-3);
    expect(wideLanes).toEqual([{ system: "G", count: 30, rmsCycles: expect.closeTo(0) }]);
  });
});

it("compares zenith delays between our epochs, but not across a gap", () => {
  const series = (timeS, zenithM) => [
    { station: "AAAA", timeS: Float64Array.from(timeS), zenithM: Float64Array.from(zenithM) },
  ];
  const ours = series([0, 300, 600, 900, 9000], [2.4, 2.41, 2.42, 2.43, 2.5]);
  const { summary } = compareZenithDelays(ours, series([150, 900, 5000, 9500], [2.403, 2.428, 0, 0]));
  expect(summary).toMatchObject([{ count: 2, meanMm: expect.closeTo(2), stdMm: expect.closeTo(0) }]);
});
