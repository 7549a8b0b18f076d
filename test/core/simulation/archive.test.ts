import { describe, expect, it } from "vitest";
import { readCsv } from "../../../core/analysis/table.ts";
import { M_PER_NS, SPEED_OF_LIGHT_M_S } from "../../../core/base/constants.ts";
import { bandOf, carrierHz } from "../../../core/base/signals.ts";
import { median, rms } from "../../../core/base/statistics.ts";
import { formatTime } from "../../../core/base/time.ts";
import { readAntenna, readAntex, writeAntex } from "../../../core/formats/antex.ts";
import { readBiasSinex } from "../../../core/formats/bias-sinex.ts";
import { readErp } from "../../../core/formats/erp.ts";
import { readObservations } from "../../../core/formats/observations/index.ts";
import { readSp3 } from "../../../core/formats/sp3.ts";
import { recognise } from "../../../core/pipeline/archive/names.ts";
import { satelliteAntenna } from "../../../core/simulation/antennas.ts";
import { SLOTS } from "../../../core/simulation/constellation.ts";
import { createSimulation } from "../../../core/simulation/index.ts";
import { archiveOf, noWarning } from "../../support/simulated.ts";

const TINY = { stations: 2, systems: "G", hours: 2 };
const observationsOf = (archive, station) => {
  const path = archive.find(new RegExp(`obs/.*${station}`));
  return readObservations(path, archive.files.get(path), noWarning);
};

describe("a simulated archive", () => {
  it("is the same for the same seed, and differs for another", () => {
    const [first, again, other] = [1, 1, 2].map((seed) => archiveOf({ ...TINY, systems: "J", stations: 4, seed }));
    const differing = (archive) =>
      [...first.files].filter(([path, bytes]) => Buffer.compare(bytes, archive.files.get(path)));
    expect(differing(again)).toEqual([]);
    expect(differing(other).filter(([path]) => path.includes("/obs/")).length).toBeGreaterThan(0);
  });

  it("has only names that the pipeline knows", () => {
    const { files } = archiveOf({
      ...TINY,
      systems: "J",
      stations: 4,
      extras: ["navigation", "biases", "ionex", "frame"],
    });
    const kinds = [...files.keys()].filter((path) => path.startsWith("archive/")).map((path) => recognise(path)?.kind);
    expect([...new Set(kinds)].sort()).toEqual(
      "antex biases clocks ionex navigation observations ocean-loading orbits rotation sinex".split(" "),
    );
  });

  it("has wide lanes that are the true integers once the true biases are off, in all five systems", () => {
    // Satellite offsets that differ by band would show fivefold in a wide lane.
    const antennas = SLOTS.map(({ id }) => satelliteAntenna(1, id)).map((one) => ({
      ...one,
      patterns: one.patterns.slice(0, 1),
    }));
    const antex = readAntex({ name: "flat.atx", bytes: writeAntex(antennas, "FLAT"), warn: noWarning });
    const archive = archiveOf({ stations: 3, hours: 2, noise: 0, faults: 10, truth: { antex } });
    const { biases } = readBiasSinex(archive.open(/truth.*OSB/));
    const passes = readCsv(archive.open(/ambiguities/).bytes);
    const errors = {};
    for (const station of ["S001", "S002", "S003"]) {
      const file = observationsOf(archive, station);
      for (const { satellite, epoch, codes, values } of file.satellites) {
        const system = satellite[0];
        const phases = codes.filter((code) => code[0] === "L");
        const hz = (code) => carrierHz(system, bandOf(code), file.header.glonassChannels[satellite]);
        const pair = [
          phases.find((code) => hz(code) > 1.5e9),
          phases.find((code) => hz(code) < 1.3e9 && code[1] !== "5"),
        ];
        const [f1, f2] = pair.map(hz);
        const own = biases.filter((row) => satellite.startsWith(row.satellite) && ["", station].includes(row.station));
        const biasM = (code) =>
          own.filter((row) => row.code === code).reduce((sum, row) => sum + row.valueNs, 0) * M_PER_NS;
        const ownPasses = passes.filter((pass) => pass.station === station && pass.satellite === satellite);
        const misfits = Array.from(epoch, (index, at) => {
          const time = formatTime(file.originS, file.offsetS[index]);
          const integer = (code) => ownPasses.find((p) => p.code === code && p.from <= time && time <= p.until).cycles;
          const cycles = (code) =>
            values[codes.indexOf(code)][at] - (biasM(code) * hz(code)) / SPEED_OF_LIGHT_M_S - integer(code);
          const codeM = (code) => values[codes.indexOf(`C${code.slice(1)}`)][at] - biasM(`C${code.slice(1)}`);
          const narrowM = (f1 * codeM(pair[0]) + f2 * codeM(pair[1])) / (f1 + f2);
          return Math.abs(cycles(pair[0]) - cycles(pair[1]) - (narrowM * (f1 - f2)) / SPEED_OF_LIGHT_M_S);
        });
        errors[system] = [...(errors[system] ?? []), ...misfits];
      }
    }
    expect(Object.keys(errors).sort().join("")).toBe("CEGJR");
    // What remains is the receiver antennas' dependence on frequency, BeiDou-2's code variation, and the code outliers.
    for (const misfits of Object.values(errors)) {
      expect(median(misfits)).toBeLessThan(0.2);
      expect(misfits.filter((misfit) => misfit > 0.9).length / misfits.length).toBeLessThan(0.02);
    }
  });

  it("flags some slips and not others, and says which", () => {
    const archive = archiveOf({ ...TINY, stations: 1, hours: 12, signals: ["G1C", "G2W"], faults: 10 });
    const file = observationsOf(archive, "S001");
    const slips = readCsv(archive.open(/faults/).bytes).filter(({ kind }) => kind.endsWith("slip"));
    const flags = slips.map(({ satellite, band, time, kind }) => {
      const { epoch, codes, lli } = file.satellites.find((one) => one.satellite === satellite);
      const at = epoch.findIndex((index) => formatTime(file.originS, file.offsetS[index]) === time);
      return `${kind} ${lli[codes.findIndex((code) => code.startsWith(`L${band}`))][at]}`;
    });
    expect([...new Set(flags)].sort()).toEqual(["flagged-slip 1", "slip 0"]);
  });

  it("degrades the archive's orbits, pole and antennas by what was asked, and keeps the truth", () => {
    const antennaError = { satellite: "G05", offsetM: [0, 0, 0.1] };
    const archive = archiveOf({ ...TINY, orbitErrorM: 1, poleErrorMas: 2, antennaError });
    const both = (kind, read) =>
      ["archive", "truth"].map((folder) => read(archive.open(new RegExp(`^${folder}.*${kind}`))));
    const [published, truth] = both("SP3", readSp3);
    for (const [index, { positionM }] of truth.satellites.entries()) {
      const errorsM = positionM.map((valueM, i) => published.satellites[index].positionM[i] - valueM);
      expect(rms(errorsM) * Math.sqrt(3)).toBeCloseTo(1, 1);
    }
    const poles = both("ERP", (source) => readErp(source)[0].xPoleRad * 206_264_806);
    expect(poles[0] - poles[1]).toBeCloseTo(2, 2);
    const offsets = both("atx", (source) => {
      const antex = readAntex(source);
      return readAntenna(
        antex,
        antex.entries.find(({ serial }) => serial === "G05"),
      ).patterns[0].offsetM[2];
    });
    expect(offsets[1] - offsets[0]).toBeCloseTo(0.1, 5);
  });

  it.each([
    [{ stations: 0 }, /number of stations/],
    [{ intervalS: 7 }, /interval must divide a day/],
    [{ systems: "GX" }, /letters of GRECJ/],
    [{ systems: "G", signals: ["E1C"] }, /E1C is no signal/],
    [{ signals: ["G7Q"] }, /G7Q is no signal/],
    [{ noise: -1 }, /must not be negative/],
    [{ moving: { station: "S099", speedMPerS: 1 } }, /S099 is not among S001 to S008/],
    [{ biasStep: { station: "S001", day: 1, signal: "G2W", stepM: 1 } }, /no simulated day/],
    [{ biasStep: { station: "S002", day: 60_370, signal: "G2L", stepM: 1 } }, /S002 does not track G2L/],
    [{ systems: "G", antennaError: { satellite: "E01", offsetM: [0, 0, 1] } }, /E01 is not among/],
  ])("refuses %j", (options, message) => {
    expect(() => createSimulation(options)).toThrow(message);
  });
});
