import { describe, expect, it } from "vitest";
import { SPEED_OF_LIGHT_M_S } from "../../../core/base/constants.ts";
import { addTo, cyclesPerMetre, distanceMm, longestTrack, simulatedStation } from "./support.ts";

const options = { systems: "GE", hours: 3, intervalS: 30 };
const quiet = simulatedStation(options);
const clean = quiet.solve();
const SLIP_AT = 150;

/** The codes of a satellite's phases that start a pass at an epoch. */
function startingAt({ final }, id, epoch) {
  const { table } = final.estimate.design;
  const { first } = final.estimate.design.passSpans;
  const channels = table.passes
    .filter((_, pass) => first[pass] === epoch)
    .map(({ channel }) => table.channels[channel]);
  return channels
    .filter(({ satellite }) => table.satellites[satellite].id === id)
    .map(({ code }) => code[1])
    .sort()
    .join("");
}

function withSlip(station, cyclesByBand) {
  const edit = (file) =>
    addTo(longestTrack(file, "E"), (code, epoch) =>
      code[0] === "L" && epoch >= SLIP_AT ? (cyclesByBand[code[1]] ?? 0) : 0,
    );
  const result = station.solve({ edit });
  return { ...result, bands: startingAt(result, longestTrack(station.truth.file, "E").satellite, SLIP_AT) };
}

describe("cycle slips with no flag", () => {
  const allBands = longestTrack(quiet.truth.file, "E")
    .codes.filter((code) => code[0] === "L")
    .map((code) => code[1])
    .sort()
    .join("");

  it.each([
    ["one cycle on the first band", { 1: 1 }],
    ["one cycle on every band", { 1: 1, 5: 1, 6: 1, 7: 1, 8: 1 }],
    ["a pair that hides in the difference of the bands", { 1: 4, 5: 3, 7: 3, 8: 3 }],
  ])("finds %s", (_, cycles) => {
    const result = withSlip(quiet, cycles);
    expect(result.bands).toBe(allBands);
    expect(distanceMm(result, clean)).toBeLessThan(5);
  });

  it("breaks only the third band when that alone slips", () => {
    expect(withSlip(quiet, { 7: 1 }).bands).toBe("7");
  });

  it("finds them under an active ionosphere, and takes none of its ripples for one", () => {
    const active = simulatedStation({ ...options, ionosphere: "active" });
    expect(active.solve().solution.screening.passes).toBe(clean.solution.screening.passes);
    expect(withSlip(active, { 1: 1, 5: 1, 6: 1, 7: 1, 8: 1 }).bands).toBe(allBands);
    expect(withSlip(active, { 7: 1 }).bands).toBe("7");
  });
});

describe("loss-of-lock flags", () => {
  const flagAll = (file) => {
    for (const { epoch, lli } of file.satellites) for (const flags of lli) flags[epoch.indexOf(SLIP_AT)] = 1;
  };

  it("are overruled where the phase goes straight on, as in spliced files", () => {
    const { passes } = quiet.solve({ edit: flagAll }).solution.screening;
    expect(passes).toBeLessThan(1.1 * clean.solution.screening.passes);
  });

  it("stand where a second band cannot check them", () => {
    const settings = {
      signals: [
        ...new Set(
          quiet.truth.file.satellites.flatMap(({ satellite, codes }) =>
            codes.filter((code) => code[1] === "1").map((code) => satellite[0] + code.slice(1)),
          ),
        ),
      ],
    };
    const id = longestTrack(quiet.truth.file, "E").satellite;
    expect(startingAt(quiet.solve({ edit: flagAll, settings }), id, SLIP_AT)).toBe("1");
  });
});

describe("receiver clock steps of a millisecond", () => {
  it.each(["C", "L"])("leave passes whole when only the %s observations take them", (kind) => {
    const edit = (file) => {
      for (const track of file.satellites) {
        const perM = (code) => (kind === "L" ? cyclesPerMetre(file, track, code) : 1);
        addTo(track, (code, epoch) =>
          code[0] === kind && epoch >= SLIP_AT ? (perM(code) * SPEED_OF_LIGHT_M_S) / 1000 : 0,
        );
      }
      // The clock that steps the codes also stamps the epochs.
      if (kind === "C") file.offsetS = file.offsetS.map((offsetS, epoch) => offsetS + (epoch >= SLIP_AT ? 0.001 : 0));
    };
    const result = quiet.solve({ edit });
    expect(result.solution.screening).toEqual({ passes: clean.solution.screening.passes, clockSteps: 1 });
    expect(distanceMm(result, clean)).toBeLessThan(0.2);
  });
});

describe("outliers", () => {
  const rejectedOf = ({ solution }, system, kind) =>
    solution.signals
      .filter((one) => one.system === system && one.code[0] === kind)
      .reduce((sum, one) => sum + one.rejected, 0);

  it.each([
    ["C", 20],
    ["C", 50_000],
    ["L", 3],
  ])("of kind %s and size %d are rejected, counted and harmless", (kind, size) => {
    const edit = (file) => {
      const track = longestTrack(file, "G");
      const [, code] = track.codes.filter((one) => one[0] === kind);
      addTo(track, (one, epoch) => (one === code && [100, 150, 200].includes(epoch) ? size : 0));
    };
    const result = quiet.solve({ edit });
    expect(rejectedOf(result, "G", kind)).toBeGreaterThanOrEqual(rejectedOf(clean, "G", kind) + 3);
    expect(result.solution.screening.passes).toBe(clean.solution.screening.passes);
    expect(distanceMm(result, clean)).toBeLessThan(0.5);
  });

  it("drops a third band that does not track, and keeps the satellite", () => {
    const edit = (file) =>
      addTo(longestTrack(file, "E"), (code, epoch) => (code.startsWith("L7") ? 40 * Math.sin(epoch * epoch) : 0));
    const result = quiet.solve({ edit });
    expect(result.solution.screening.passes).toBe(clean.solution.screening.passes - 1);
    expect(distanceMm(result, clean)).toBeLessThan(1);
  });

  it("leaves out a satellite that is kilometres from its orbit, and says so", () => {
    const edit = (file) => {
      const track = longestTrack(file, "G");
      addTo(track, (code, epoch) => (3000 + epoch) * (code[0] === "L" ? cyclesPerMetre(file, track, code) : 1));
    };
    const result = quiet.solve({ edit });
    expect(result.warning("satellite-astray")).toContain(longestTrack(quiet.truth.file, "G").satellite);
    expect(clean.warning("satellite-astray")).toBeUndefined();
    expect(distanceMm(result, clean)).toBeLessThan(5);
  });

  it("weights a satellite with a bad clock down", () => {
    const edit = (file) => {
      const track = longestTrack(file, "G");
      addTo(
        track,
        (code, epoch) => 0.1 * Math.sin(epoch / 8) * (code[0] === "L" ? cyclesPerMetre(file, track, code) : 1),
      );
    };
    const result = quiet.solve({ edit });
    const [worst] = result.solution.satellites.toSorted((a, b) => b.rangeSigma - a.rangeSigma);
    expect(worst.satellite).toBe(longestTrack(quiet.truth.file, "G").satellite);
    expect(worst.rangeSigma).toBeGreaterThan(0.04);
    expect(distanceMm(result, clean)).toBeLessThan(5);
  });
});
