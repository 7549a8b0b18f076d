import { beforeAll, describe, expect, it } from "vitest";
import { M_PER_NS, SPEED_OF_LIGHT_M_S } from "../../../core/base/constants.ts";
import { rms } from "../../../core/base/statistics.ts";
import { add, norm, subtract } from "../../../core/base/vector.ts";
import { cholesky, matrix } from "../../../core/estimation/dense.ts";
import { readBiasSinex } from "../../../core/formats/bias-sinex.ts";
import { readClocks } from "../../../core/formats/rinex-clock.ts";
import { readSinex } from "../../../core/formats/sinex/index.ts";
import { readTroposphereSinex } from "../../../core/formats/troposphere-sinex.ts";
import { openSource } from "../../../core/formats/unpack.ts";
import { adjustCore } from "../../../core/network/core.ts";
import { minus, Pair } from "../../../core/network/fixing/lanes.ts";
import { networkTasks } from "../../../core/network/index.ts";
import { trueBiases } from "../../../core/simulation/biases.ts";
import { ionosphereMaps } from "../../../core/simulation/ionosphere.ts";
import { trueFrame } from "../../../core/simulation/truth.ts";
import {
  countWrongIntegers,
  networkInput,
  runNetwork,
  simulateNetwork,
} from "../../../scripts/validation/network/simulated.ts";

const SIGNALS = ["G1C", "G1W", "G2W", "G5Q", "G5X", "E1C", "E1X", "E5Q", "E5X"];
const fail = (_, cause) => expect.fail(cause);
const open = ({ files }, kind) => {
  const { name, bytes } = files.find((file) => file.name.includes(kind));
  return openSource(name, bytes, fail);
};
const spread = (values) => rms(values, values.reduce((a, b) => a + b) / values.length);
const codes = ({ warnings }) => warnings.map(({ code }) => code);

describe("a simulated regional network", () => {
  let network = { contributions: [] };
  beforeAll(() => {
    network = simulateNetwork({ stations: 7, systems: "GE", signals: SIGNALS, hours: 8, radiusKm: 1500 });
  });
  const solve = (settings, changes = {}) => runNetwork({ ...networkInput(network, settings), ...changes });
  const errorsM = ({ solution }) =>
    solution.stations.map(({ position: { x, y, z } }, index) =>
      norm(subtract([x, y, z], network.stations[index].markerM)),
    );
  const truth = () => trueBiases(network.simulation.settings, network.sky, network.simulation.sites);
  const withProducts = (changes) => ({ products: { ...network.products, ...changes } });

  /** Of C1C − C2W, for the satellites that were well observed. */
  function biasErrorsNs({ solution }) {
    const difference = (rows, id) => {
      const [first, second] = ["C1C", "C2W"].map((code) =>
        rows.find((row) => row.satellite === id && row.code === code),
      );
      return first.valueNs - second.valueNs;
    };
    const ids = solution.satellites.filter(({ satellite, links }) => satellite[0] === "G" && links > 150);
    const rows = truth().biases;
    return ids.map(({ satellite }) => difference(solution.biases.satellites, satellite) - difference(rows, satellite));
  }

  it("recovers coordinates, troposphere and code biases, and writes what it reports", async () => {
    const result = await solve();
    const { solution } = result;
    expect(rms(errorsM(result))).toBeLessThan(0.006);
    expect(spread(biasErrorsNs(result))).toBeLessThan(0.4);
    expect(solution.statistics.varianceFactor).toBeCloseTo(1, 0);

    const sinex = readSinex(open(result, "SOL.SNX"));
    expect(sinex.coordinates[3].positionM[1]).toBeCloseTo(solution.stations[3].position.y, 5);
    expect(sinex.covarianceM2[0] / solution.stations[0].covariance[0]).toBeCloseTo(1, 6);

    const { biases, clockReferences } = readBiasSinex(open(result, "OSB.BIA"));
    expect(biases).toHaveLength(solution.biases.satellites.length + solution.biases.receivers.length);
    expect(clockReferences.G).toEqual(["C1W", "C2W"]);
    const ofSatellites = (code) =>
      biases.filter((row) => !row.station && row.satellite[0] === "G" && row.code === code);
    for (const first of ofSatellites("C1W")) {
      const second = ofSatellites("C2W").find(({ satellite }) => satellite === first.satellite);
      expect(154 ** 2 * first.valueNs - 120 ** 2 * second.valueNs).toBeCloseTo(0, 0);
    }
    for (const code of ["C1C", "C2W", "C5Q"])
      expect(ofSatellites(code).reduce((sum, row) => sum + row.valueNs, 0)).toBeCloseTo(0, 2);

    const [zenith] = readTroposphereSinex(open(result, "TRO.TRO")).stations;
    const { epochs } = network.sky.observe(network.simulation.sites[0]);
    const trueM = epochs.map(({ receiver }) => receiver.zenithHydrostaticM + receiver.zenithWetM);
    expect(rms(zenith.zenithM.map((valueM, epoch) => valueM - trueM[epoch]))).toBeLessThan(0.005);
  });

  it("does not depend on the order of the stations", async () => {
    const contributions = network.contributions.slice(0, 3);
    const [forward, backward] = [contributions, contributions.toReversed()].map((list) =>
      networkInput({ ...network, contributions: list }),
    );
    expect(await runNetwork(backward)).toEqual(await runNetwork(forward));
  });

  it("sets the TEC level by IONEX, by a priori biases or by convention", async () => {
    const ionex = ionosphereMaps(network.sky.ionosphere, network.products.day);
    const mapped = await solve({ ionosphere: "ionex" }, withProducts({ ionex }));
    expect(spread(biasErrorsNs(mapped))).toBeLessThan(0.4);
    for (const { ionexDifferenceM } of mapped.solution.stations)
      expect(Math.abs(ionexDifferenceM.mean)).toBeLessThan(0.2);

    const constrained = await solve(
      { setup: "raw-constrained", ionosphere: "free" },
      withProducts({ ionex, biases: [truth()] }),
    );
    expect(constrained.solution.ionosphere.source).toBe("biases");
    expect(rms(biasErrorsNs(constrained))).toBeLessThan(0.2);
    for (const { ionexDifferenceM } of constrained.solution.stations)
      expect(Math.abs(ionexDifferenceM.mean)).toBeLessThan(0.3);

    const free = await solve({ ionosphere: "free" });
    expect(free.solution.biases.satellites.filter(({ code, valueNs }) => code === "C2W" && valueNs !== 0)).toEqual([]);
    expect(free.solution.stations.map(({ position }) => position)).toEqual(
      mapped.solution.stations.map(({ position }) => position),
    );
  });

  it.each(["iono-free", "raw-zero"])("gives as good coordinates with the setup %s", async (setup) => {
    expect(rms(errorsM(await solve({ setup })))).toBeLessThan(0.007);
  });

  it("fixes nearly all double differences, none wrongly, and no half cycle that is not flagged", () => {
    const spoilt = structuredClone(network.contributions[2]);
    const { pass, residualM, channel } = spoilt.table.observations;
    const isL1 = (o) => pass[o] >= 0 && spoilt.table.channels[channel[o]].code === "L1C";
    const victim = pass.find((own, o) => isL1(o) && pass.filter((other) => other === own).length > 30);
    for (let o = 0; o < pass.length; o++) if (pass[o] === victim) residualM[o] += 0.095;

    const { sites, joint } = adjustCore(
      networkInput(network, { ambiguities: "fixed" }),
      network.contributions.with(2, spoilt),
    );
    const { fixes, counts } = joint.fixing.network;
    for (const system of "GE") expect(counts[system].fixed / counts[system].candidates).toBeGreaterThan(0.93);
    const passesOf = (name) => network.stations.find(({ contribution }) => contribution.station === name).passes;
    const { checked, wrong } = countWrongIntegers(sites, fixes, passesOf);
    expect(checked).toBeGreaterThanOrEqual(counts.G.fixed + counts.E.fixed);
    expect(wrong).toEqual([]);
    // Each simulated receiver has its own code offset between the systems.
    expect(joint.fixing.crossSystem.candidates).toBeGreaterThan(0);
    expect(joint.fixing.crossSystem.fixed).toBe(0);
    const { arc } = sites[2].signals.find((signal) => signal.pass === victim);
    expect(fixes.get("S003")[arc]).toBeUndefined();

    fixes.get("S001").findLast((fix) => fix && joint.fixing.network.views[fix.node].length > 4).cycles[0]++;
    expect(countWrongIntegers(sites, fixes, passesOf).wrong.length).toBeGreaterThan(0);
  });

  it("fixes across systems between receivers that are alike", async () => {
    const rows = truth().biases;
    const contributions = structuredClone(network.contributions);
    for (const { station, table } of contributions) {
      const delaysM = table.channels.map(({ satellite, code }) => {
        const own = rows.find(
          (row) => row.station === station && row.satellite === table.satellites[satellite].id[0] && row.code === code,
        );
        return code[0] === "C" ? own.valueNs * M_PER_NS : 0;
      });
      for (const [o, channel] of table.observations.channel.entries())
        table.observations.residualM[o] -= delaysM[channel];
    }
    const result = await runNetwork(
      networkInput({ ...network, contributions }, { ambiguities: "fixed", ionosphere: "free" }),
    );
    const { candidates, fixed } = result.solution.ambiguities.crossSystem;
    expect(fixed).toBeGreaterThanOrEqual(Math.max(2, candidates / 2));
    expect(rms(errorsM(result))).toBeLessThan(0.005);
  });

  it("estimates clocks and phase biases from a core, and attaches the other stations in tasks of their own", async () => {
    // The stations are made to have run on clocks that are off by up to a metre.
    const offM = (id, secondOfDay) => Math.sin(Number(id.slice(1)) * (1 + Math.round(secondOfDay) / 5000));
    const contributions = structuredClone(network.contributions);
    for (const { epochs, links, observations, satellites } of contributions.map(({ table }) => table)) {
      for (const [epoch, second] of epochs.secondOfDay.entries()) {
        for (let link = epochs.linkStart[epoch]; link < epochs.linkStart[epoch + 1]; link++) {
          const { id } = satellites[links.satellite[link]];
          for (let o = links.observationStart[link]; o < links.observationStart[link + 1]; o++)
            observations.residualM[o] += offM(id, second);
        }
      }
    }
    const trueClocks = network.products.clocks;
    const satellites = trueClocks.satellites.map((series) => ({
      ...series,
      clockS: series.clockS.map(
        (clockS, i) => clockS + offM(series.name, series.timeS[i] % 86_400) / SPEED_OF_LIGHT_M_S,
      ),
    }));
    const input = networkInput(
      { ...withProducts({ clocks: { ...trueClocks, satellites } }), contributions },
      { estimate: ["clocks"], ambiguities: "fixed", coreStations: 5 },
    );
    const result = await runNetwork({ ...input, frame: trueFrame(network.simulation, input.day) });
    expect([await networkTasks(input, 1), await networkTasks(input, 2)]).toEqual([["attach-0"], ["combine"]]);
    const attached = result.solution.stations.filter(({ role }) => role === "attached");
    expect(attached).toHaveLength(2);
    for (const { passes } of attached) expect(passes.fixed / passes.total).toBeGreaterThan(0.7);
    expect(rms(errorsM(result))).toBeLessThan(0.004);

    // Between two satellites, clocks and biases together must be true up to whole cycles.
    const clocks = readClocks(open(result, "CLK.CLK"));
    expect(clocks.receivers).toHaveLength(7);
    const timeS = trueClocks.satellites[0].timeS[0] + 4 * 3600;
    const lanes = (rows, series) => {
      const [l1, l2, c1, c2] = ["L1C", "L2W", "C1W", "C2W"].map(
        (code) => rows.find((row) => row.satellite === series.name && row.code === code).valueNs * M_PER_NS,
      );
      const clockM = series.clockS[series.timeS.indexOf(timeS)] * SPEED_OF_LIGHT_M_S;
      return {
        rangeM: (154 ** 2 * l1 - 120 ** 2 * l2) / (154 ** 2 - 120 ** 2) - clockM,
        wideM: (154 * l1 - 120 * l2) / (154 - 120) - (154 * c1 + 120 * c2) / (154 + 120),
      };
    };
    const near = [-3600, 3600].map((offsetS) => timeS + offsetS);
    const [first, ...others] = clocks.satellites
      .filter((series) => series.name[0] === "G" && near.every((time) => series.timeS.includes(time)))
      .map((series) => {
        const trueSeries = trueClocks.satellites.find(({ name }) => name === series.name);
        return minus(lanes(result.solution.biases.satellites, series), lanes(truth().biases, trueSeries));
      });
    const pair = new Pair(1575.42e6, 1227.6e6);
    const rests = others.map((other) => pair.less(minus(other, first), pair.round(minus(other, first))));
    expect(rests.length).toBeGreaterThan(3);
    expect(rms(rests.map(({ wideM }) => wideM / pair.wideLaneM))).toBeLessThan(0.1);
    expect(rms(rests.map(({ rangeM }) => rangeM / pair.narrowLaneM))).toBeLessThan(0.15);
  });

  it("aligns to a shifted frame without its one bad station, and reports the transformation", async () => {
    const frame = trueFrame(network.simulation, network.products.day);
    const shiftM = [0.3, -0.2, 0.1];
    for (const site of frame.coordinates) site.positionM = add(site.positionM, shiftM);
    frame.coordinates[4].positionM = add(frame.coordinates[4].positionM, [0.1, 0.1, 0]);
    const result = await solve({ setup: "iono-free" }, { frame });
    const { helmert } = result.solution.datum;
    expect(helmert.stations.filter(({ accepted }) => !accepted).map(({ station }) => station)).toEqual(["S005"]);
    expect(codes(result)).toEqual(["network-frame-outlier"]);
    expect(norm(subtract(helmert.translationM, shiftM))).toBeLessThan(0.03);
    for (const errorM of errorsM(result)) expect(errorM).toBeCloseTo(norm(shiftM), 1.7);
    expect(cholesky(matrix(readSinex(open(result, "SOL.SNX")).covarianceM2, 21))).toBe(-1);
  });

  it("copes with one station, and says what it lacks", async () => {
    const one = (settings, changes) => solve(settings, { stations: ["S001"], ...changes });
    const frame = { ...trueFrame(network.simulation, network.products.day), coordinates: [] };
    const result = await one({ ionosphere: "ionex", setup: "raw-constrained", ambiguities: "fixed" }, { frame });
    expect(codes(result)).toEqual([
      "network-no-apriori-biases",
      "network-no-ionex",
      "network-biases-omitted",
      "network-frame-unused",
      "network-nothing-fixed",
    ]);
    for (const { sigmaNs } of result.solution.biases.satellites) expect(sigmaNs).toBeLessThan(5);
    expect(result.solution.ambiguities).toMatchObject({ candidates: 0, fixed: 0 });
    expect(errorsM(result)[0]).toBeLessThan(0.01);
    await expect(one({ estimate: ["clocks"] })).rejects.toMatchObject({ code: "network-too-small" });
  });

  it("keeps the own solution of a single-frequency station", async () => {
    const contribution = structuredClone(network.contributions[0]);
    const { channels, observations } = contribution.table;
    for (const [o, channel] of observations.channel.entries())
      if (channels[channel].code[1] !== "1") observations.sigmaM[o] = Number.POSITIVE_INFINITY;
    const result = await runNetwork(networkInput({ ...network, contributions: [contribution] }));
    expect(codes(result)).toEqual(["network-station-alone"]);
    expect(Object.values(result.solution.stations[0].position)).toEqual(contribution.positionM);
    expect(result.files.map(({ name }) => name.slice(-10))).toEqual(["SOL.SNX.gz"]);
  });
});
