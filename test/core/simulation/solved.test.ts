import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { SPEED_OF_LIGHT_M_S } from "../../../core/base/constants.ts";
import { rms, robustSigma } from "../../../core/base/statistics.ts";
import { parseDay } from "../../../core/base/time.ts";
import { norm, subtract } from "../../../core/base/vector.ts";
import { readAntex } from "../../../core/formats/antex.ts";
import { readSp3 } from "../../../core/formats/sp3.ts";
import { openSource } from "../../../core/formats/unpack.ts";
import { createSimulation } from "../../../core/simulation/index.ts";
import { epochPositionsM } from "../../../core/station/outputs/epoch-positions.ts";
import { dataPath, describeWithData } from "../../support/real-data.ts";
import { errorMm, solveSimulated } from "../../support/simulated.ts";

function solve(options, index, settings) {
  const simulation = createSimulation({ stations: 3, ...options });
  const day = simulation.day(simulation.settings.from);
  const truth = day.observe(simulation.sites[index]);
  const result = solveSimulated(day.products, truth, settings);
  return { truth, ...result, errorMm: errorMm(result.solution.position, truth.markerM) };
}

describe("the station stage on simulated data", () => {
  it("returns the truth when there is no noise, through the steps of a free clock", () => {
    const { truth, errorMm, results } = solve({ noise: 0, faults: 0, weather: 0, hours: 12, intervalS: 1200 }, 1);
    expect(norm(errorMm)).toBeLessThan(0.5);
    const clockM = truth.epochs.map(({ clockS }) => clockS * SPEED_OF_LIGHT_M_S);
    expect(Math.max(...clockM) - Math.min(...clockM)).toBeGreaterThan(250_000);
    // The level holds the receiver's C/A bias, so only the course is compared.
    const misfitM = clockM.map((valueM, epoch) => results.clockM[epoch] - valueM);
    expect(rms(misfitM, misfitM[0])).toBeLessThan(0.002);
  });

  it("comes within millimetres under noise, weather, slips and outliers", () => {
    const { truth, errorMm, results } = solve({ systems: "G", faults: 2 }, 2);
    expect(truth.faults.length).toBeGreaterThan(10);
    expect(norm(errorMm)).toBeLessThan(5);
    const zenithM = truth.epochs.map(({ receiver }) => receiver.zenithHydrostaticM + receiver.zenithWetM);
    expect(rms(zenithM.map((valueM, epoch) => results.zenithM.value[epoch] - valueM))).toBeLessThan(0.003);
  });

  it("follows a moving station", () => {
    const moving = { station: "S001", speedMPerS: 10 };
    const result = solve({ systems: "GE", signals: "dual", hours: 4, moving }, 0, { kinematic: true });
    const track = result.truth.epochs.map(({ markerM }) => markerM);
    expect(Math.max(...track.map((markerM) => norm(subtract(markerM, track[0]))))).toBeGreaterThan(900);
    expect(
      rms(epochPositionsM(result).map((positionM, epoch) => norm(subtract(positionM, track[epoch])))),
    ).toBeLessThan(0.04);
  });

  it("meets a stronger and rougher ionosphere when it is active", () => {
    const [quiet, active] = ["quiet", "active"].map((ionosphere) =>
      solve({ systems: "G", signals: "dual", hours: 8, ionosphere }, 1),
    );
    const roughness = ({ truth }) =>
      robustSigma(
        truth.slantTecu.flatMap((tecu) => tecu.slice(2).map((value, i) => value - 2 * tecu[i + 1] + tecu[i])),
      );
    expect(roughness(active)).toBeGreaterThan(5 * roughness(quiet));
    expect(norm(active.errorMm)).toBeLessThan(20);
  });
});

describeWithData("a simulation from real products", () => {
  const open = (name) => openSource(name, readFileSync(dataPath("mgex-2016-005/archive/products", name)), () => {});

  it("has the real orbits as its truth, and needs an SP3 for every day", () => {
    const truth = { orbits: [readSp3(open("gbm18782.sp3.gz"))], antex: readAntex(open("igs08.atx.gz")) };
    const options = { truth, from: parseDay("2016-005"), systems: "G", signals: "dual", intervalS: 900 };
    const { errorMm, solution } = solve(options, 0);
    expect(norm(errorMm)).toBeLessThan(6);
    expect(solution.frame).toBe(truth.orbits[0].frame);
    expect(new Set(solution.codeDelays.map(({ satellite }) => satellite)).has("G04")).toBe(false);
    expect(() => createSimulation({ ...options, days: 2 })).toThrow(/no SP3 covers 2016-01-06/);
  });
});
