import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { M_PER_NS } from "../../../core/base/constants.ts";
import { mean, rms } from "../../../core/base/statistics.ts";
import { trueBiases } from "../../../core/simulation/biases.ts";
import { resolveBiases } from "../../../core/station/apriori-biases.ts";
import { decodeContribution, encodeContribution, makeContribution } from "../../../core/station/contribution.ts";
import { stationFiles } from "../../../core/station/outputs/index.ts";
import { DEFAULT_STATION_SETTINGS, STATION_SETUPS, THESIS_STATION_SETTINGS } from "../../../core/station/settings.ts";
import { addTo, distanceMm, longestTrack, simulatedStation } from "./support.ts";

const station = simulatedStation({ hours: 12 });
const products = { biases: [trueBiases(station.simulation.settings, station.day, [])] };
const clean = station.solve();

describe("setups", () => {
  it.each(STATION_SETUPS)("%s comes within millimetres of the truth on five systems", (setup) => {
    const { errorMm, solution } = station.solve({ products, settings: { setup } });
    expect(errorMm).toBeLessThan(8);
    expect(new Set(solution.signals.map(({ code }) => code)).has("LIF")).toBe(setup === "iono-free");
  });

  it("has the thesis's settings as a preset", () => {
    const { errorMm, solution, results } = station.solve({ settings: THESIS_STATION_SETTINGS });
    expect(errorMm).toBeLessThan(15);
    expect(results.gradientNorthM).toBeUndefined();
    const sigmaOf = (code) =>
      solution.signals.find((signal) => signal.system === "G" && signal.code.startsWith(code)).sigma;
    expect(["C1", "L1", "L2", "L5"].map(sigmaOf)).toEqual([0.5, 0.0017, 0.00218, 0.00228]);
  });

  it("uses the chosen systems, signals, interval and cut-off", () => {
    const settings = { systems: ["G"], signals: ["G1C", "G2W"], intervalS: 900, cutoffDeg: 20 };
    const { solution, final } = station.solve({ settings });
    expect(solution.signals.map(({ system, code }) => system + code)).toEqual(["GC1C", "GC2W", "GL1C", "GL2W"]);
    expect(solution.epochs).toBe(48);
    expect((Math.min(...final.estimate.design.table.links.elevationRad) * 180) / Math.PI).toBeCloseTo(20, 0);
  });

  it("gives a code's delay to that link alone", () => {
    const track = longestTrack(station.truth.file, "E");
    const code = track.codes.find((one) => one.startsWith("C7"));
    const result = station.solve({ edit: (file) => addTo(longestTrack(file, "E"), (one) => (one === code ? 7 : 0)) });
    for (const [index, delay] of result.solution.codeDelays.entries()) {
      const stepM = delay.satellite === track.satellite && delay.code === code ? 7 : 0;
      expect(delay.delayM - clean.solution.codeDelays[index].delayM).toBeCloseTo(stepM, 2);
    }
  });

  it("takes a decimetre of drift on the L5 of GPS IIF as a delay, not as a position", () => {
    const drifting = new Set(
      clean.solution.phaseDelays.filter(({ satellite }) => satellite[0] === "G").map(({ satellite }) => satellite),
    );
    const edit = (file) => {
      for (const track of file.satellites.filter(({ satellite }) => drifting.has(satellite))) {
        addTo(track, (code, epoch) => (code.startsWith("L5") ? 0.2 * Math.sin(epoch / 23) : 0));
      }
    };
    expect(drifting.size).toBeGreaterThan(4);
    expect(distanceMm(station.solve({ edit }), clean)).toBeLessThan(0.5);
  });

  it("gives the true slant TEC, up to the receiver's bias, once the satellites' are known", () => {
    const errorsOf = ({ final, residuals }) => {
      const { links, satellites } = final.estimate.design.table;
      return [...links.epoch.keys()].flatMap((link) => {
        const { id } = satellites[links.satellite[link]];
        const track = station.truth.file.satellites.findIndex(({ satellite }) => satellite === id);
        const sample = station.truth.file.satellites[track].epoch.indexOf(links.epoch[link]);
        return id[0] === "G" ? [residuals.slantTecu[link] - station.truth.slantTecu[track][sample]] : [];
      });
    };
    const [free, known] = [clean, station.solve({ products, settings: { setup: "raw-constrained" } })].map(errorsOf);
    expect(rms(known, mean(known))).toBeLessThan(1);
    expect(rms(free, mean(free))).toBeGreaterThan(3);
  });
});

describe("fixing ambiguities", () => {
  const settings = { ambiguities: "fixed", systems: ["G", "E"] };

  it("fixes nearly all with the satellites' phase biases, and narrows the east", () => {
    const { solution, errorMm } = station.solve({ products, settings });
    expect(solution.ambiguities.fixed / solution.ambiguities.candidates).toBeGreaterThan(0.9);
    expect(solution.sigma.east).toBeLessThan(station.solve({ settings: { systems: ["G", "E"] } }).solution.sigma.east);
    expect(errorMm).toBeLessThan(5);
  });

  it("does not count a half-cycle pass as an integer", () => {
    const edit = (file) => {
      for (const flags of longestTrack(file, "G").lli) flags.fill(2);
    };
    const [all, fewer] = [undefined, edit].map(
      (one) => station.solve({ products, settings, edit: one }).solution.ambiguities,
    );
    expect(fewer.candidates).toBeLessThanOrEqual(all.candidates - 2);
  });

  it("stays float without them, and says why", () => {
    const { solution, warning } = station.solve({ settings });
    expect(solution.ambiguities).toMatchObject({ candidates: 0, fixed: 0 });
    expect(warning("no-phase-biases")).toContain("no phase biases");
  });
});

describe("a priori biases", () => {
  const row = (kind, code, code2, valueNs) => ({ kind, code, code2, valueNs });
  const inNs = ({ valuesM }) =>
    Object.fromEntries([...valuesM].map(([code, valueM]) => [code, Number((valueM / M_PER_NS).toFixed(3))]));

  it("turns P1−P2 into the group delays of the GPS interface specification, and adds C/A from another file", () => {
    // T_GD = (P1 − P2) / (1 − γ) on L1 and γ T_GD on L2, with γ = (77/60)².
    const known = resolveBiases("G", [[row("DSB", "C1W", "C1C", 1)], [row("DSB", "C1W", "C2W", 2)]]);
    expect(inNs(known)).toEqual({ C1W: -3.091, C2W: -5.091, C1C: -4.091 });
    expect(known.acrossBands).toBe(true);
  });

  it("knows that P1−C1 alone says nothing about the bands", () => {
    const known = resolveBiases("G", [[row("DSB", "C1W", "C1C", 1)]]);
    expect([inNs(known), known.acrossBands]).toEqual([{ C1W: 0, C1C: -1 }, false]);
  });

  it("takes levels and phases from the first file alone", () => {
    const own = [row("OSB", "C1W", "", 3), row("OSB", "C2W", "", 5), row("OSB", "L1W", "", 0.1)];
    const other = [
      row("OSB", "C1W", "", 30),
      row("OSB", "C2W", "", 50),
      row("OSB", "C2L", "", 51),
      row("OSB", "L2W", "", 0.2),
    ];
    expect(inNs(resolveBiases("G", [own, other]))).toEqual({ C1W: 3, C2W: 5, C2L: 6, L1W: 0.1 });
  });
});

describe("outputs", () => {
  const rowsOf = (files, name) => {
    const { bytes } = files.find((file) => file.name === name);
    const [header, ...rows] = Buffer.from(name.endsWith(".gz") ? gunzipSync(bytes) : bytes)
      .toString()
      .trimEnd()
      .split("\n");
    return rows.map((row) =>
      Object.fromEntries(row.split(",").map((field, index) => [header.split(",")[index], field])),
    );
  };
  const files = stationFiles(clean, DEFAULT_STATION_SETTINGS);

  it("lists every epoch with the solution's numbers", () => {
    const rows = rowsOf(files, "epochs.csv");
    expect(rows).toHaveLength(144);
    expect(rows[1]).toMatchObject({
      time: "2024-03-01T00:05:00",
      x: clean.results.positionM[0].toFixed(4),
      clock_m: clean.results.clockM[1].toFixed(4),
      ztd_m: clean.results.zenithM.value[1].toFixed(4),
      gradient_east_m: clean.results.gradientEastM[1].toFixed(5),
    });
  });

  it("lists residuals that give the statistics of solution.json", () => {
    const { used, rms: rmsM } = clean.solution.signals.find(({ system, code }) => system === "G" && code === "L2W");
    const rows = rowsOf(files, "residuals.csv.gz").filter(
      (row) => row.satellite[0] === "G" && row.L2W_mm && !row.rejected.includes("L2W"),
    );
    expect(rows).toHaveLength(used);
    expect(rms(rows.map((row) => Number(row.L2W_mm))) / 1000).toBeCloseTo(rmsM, 4);
    expect(rowsOf(files, "tec.csv.gz").map((row) => Number(row.stec_tecu))[7]).toBeCloseTo(
      clean.residuals.slantTecu[7],
      2,
    );
  });

  it("leaves out the bulky files on request", () => {
    expect(files).toHaveLength(5);
    expect(stationFiles(clean, { outputs: [] }).map(({ name }) => name)).toEqual(["epochs.csv"]);
  });

  it("traces terms that add up to the computed observation", () => {
    const satellite = longestTrack(station.truth.file, "C").satellite;
    const { trace } = station.solve({ settings: { trace: { satellite, time: "06:00:00" } } });
    expect(Object.keys(trace.commonTermsM)).toEqual(
      expect.arrayContaining(["solidTide", "oceanLoading", "poleTide", "shapiro"]),
    );
    expect(trace.observations.length).toBeGreaterThanOrEqual(4);
    for (const { observedM, termsM, observedMinusComputedM } of trace.observations) {
      const computedM = [...Object.values(trace.commonTermsM), ...Object.values(termsM)].reduce(
        (sum, termM) => sum + termM,
      );
      expect(observedM - computedM).toBeCloseTo(observedMinusComputedM, 5);
    }
  });

  it("hands the network the accepted observations at 300 s, and reads them back", () => {
    const dense = simulatedStation({ systems: "G", hours: 2, intervalS: 30 }).solve();
    const contribution = makeContribution(dense);
    expect([...contribution.table.epochs.secondOfDay]).toEqual(Array.from({ length: 24 }, (_, epoch) => 300 * epoch));
    expect(contribution.table.observations.sigmaM.every((sigmaM) => sigmaM > 0 && sigmaM < 10)).toBe(true);
    expect(decodeContribution("c", encodeContribution(contribution))).toEqual(contribution);
  });
});
