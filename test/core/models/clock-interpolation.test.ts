import { describe, expect, it } from "vitest";
import { median } from "../../../core/base/statistics.ts";
import { dayStartS } from "../../../core/base/time.ts";
import { readClocks } from "../../../core/formats/rinex-clock.ts";
import { createClockTracks } from "../../../core/models/clock-interpolation.ts";
import { openData } from "../../../scripts/real-data.ts";
import { clockSigmaRatios } from "../../../scripts/validation/models/interpolation.ts";
import { describeWithData } from "../../support/real-data.ts";
import { expectWithin } from "./support.ts";

const DAY = 57_392;
const drifting = (t) => 1e-4 + 1e-11 * t;
const nodesOf = (stepS) => Array.from({ length: 86_400 / stepS }, (_, i) => i * stepS);
const series = (name, nodesS, clock = drifting) => ({
  name,
  timeS: Float64Array.from(nodesS, (t) => dayStartS(DAY) + t),
  clockS: Float64Array.from(nodesS, clock),
});
const trackOf = (...satellites) => createClockTracks({ satellites }, DAY).tracks.get("G01");
const coverage = (track, timesS) => timesS.map((t) => !Number.isNaN(track.offsetS(t)));

describe("clock interpolation", () => {
  it("is linear, and reaches one second beyond the day's own nodes", () => {
    const track = trackOf(series("G01", [-300, ...nodesOf(300)]));
    expectWithin(
      [-0.08, 1234].map((t) => track.offsetS(t)),
      [-0.08, 1234].map(drifting),
      1e-18,
    );
    expect(coverage(track, [-1.1, 86_100.9, 86_101.1])).toEqual([false, true, false]);
  });

  it("leaves a gap at a missing record, but serves a signal sent just before the next", () => {
    const track = trackOf(series("G01", nodesOf(30).toSpliced(10, 1)));
    expect(coverage(track, [270, 285, 300, 329.92])).toEqual([true, false, false, true]);
  });

  it("keeps a satellite that is tabulated more coarsely than the rest", () => {
    const satellites = [series("G01", nodesOf(300)), series("G02", nodesOf(30)), series("G03", nodesOf(30))];
    const { intervalS, tracks } = createClockTracks({ satellites }, DAY);
    expect([intervalS, ...coverage(tracks.get("G01"), [150])]).toEqual([30, true]);
  });

  it("does not interpolate across a jump, flagged or not", () => {
    const jumping = trackOf(series("G01", nodesOf(300), (t) => drifting(t) + (t > 3100 ? 1e-7 : 0)));
    expect(coverage(jumping, [2850, 3150, 3450])).toEqual([true, false, true]);
    expectWithin(jumping.offsetS(3299.92), drifting(3299.92) + 1e-7, 1e-18);

    const { timeS, clockS } = series("G01", nodesOf(900));
    clockS[20] = Number.NaN;
    const flags = new Uint8Array(96).fill(2, 5, 6);
    const track = createClockTracks(
      { intervalS: 900, timeS, satellites: [{ satellite: "G01", clockS, flags }] },
      DAY,
    ).tracks.get("G01");
    expect(
      coverage(
        track,
        [3.5, 4.5, 5.5, 19.5, 20.5, 21.5].map((node) => 900 * node),
      ),
    ).toEqual([true, false, true, false, false, true]);
  });

  it("counts a clock's own roughness, not that of the reference clock", () => {
    const rough = (t) => drifting(t) + 1e-10 * Math.sin(t * t);
    const others = (clock) => [2, 3, 4, 5, 6].map((prn) => series(`G0${prn}`, nodesOf(300), clock));
    const own = trackOf(series("G01", nodesOf(300), rough), ...others(drifting));
    expect(own.interpolationSigmaM(300)).toBe(0);
    expect(own.interpolationSigmaM(450)).toBeGreaterThan(0.01);
    expect(trackOf(series("G01", nodesOf(300), rough), ...others(rough)).interpolationSigmaM(450)).toBe(0);
  });
});

describeWithData("real clocks thinned from 30 to 300 s", () => {
  it("scatter as their sigma says", () => {
    const path = "esbc-2020-177/archive/products/GRG0MGXFIN_20201770000_01D_30S_CLK.CLK.gz";
    const ratios = clockSigmaRatios(readClocks(openData(path)));
    expectWithin(median(ratios), 1, 0.25);
    expect(Math.max(...ratios)).toBeLessThan(2);
  });
});
