import { describe, expect, it } from "vitest";
import { rms } from "../../../core/base/statistics.ts";
import { dayOf, dayStartS } from "../../../core/base/time.ts";
import { readSp3 } from "../../../core/formats/sp3.ts";
import { createOrbitTracks } from "../../../core/models/orbit-interpolation.ts";
import { openData } from "../../../scripts/real-data.ts";
import { orbitErrorsMm } from "../../../scripts/validation/models/interpolation.ts";
import { describeWithData } from "../../support/real-data.ts";
import { circularState, expectWithin } from "./support.ts";

const DAY = 57_392;
const truth = (t) => circularState(26_560e3, [1, 0, 0], [0, 0.6, 0.8], t);

function orbitFile(days = 0, shiftM = 0) {
  const timeS = Float64Array.from({ length: 96 }, (_, i) => dayStartS(DAY + days) + 900 * i);
  const positionM = Float64Array.from(
    [...timeS].flatMap((t) => [...truth(t - dayStartS(DAY)).slice(0, 3)]),
    (m) => m + shiftM,
  );
  return { intervalS: 900, timeS, satellites: [{ satellite: "C61", positionM, flags: new Uint8Array(96) }] };
}

function coverage(files, timesS) {
  const track = createOrbitTracks(files, DAY).get("C61");
  return timesS.map((t) => track.stateAt(t, new Float64Array(6)));
}

describe("orbit interpolation", () => {
  it("gives position and velocity", () => {
    const track = createOrbitTracks([orbitFile()], DAY).get("C61");
    const state = new Float64Array(6);
    for (const t of [40_000.5, 9000, 70_123]) {
      track.stateAt(t, state);
      expectWithin([...state], [...truth(t)], 3e-4);
    }
    track.stateAt(-0.08, state);
    expectWithin([...state], [...truth(-0.08)], 5e-4);
  });

  it("reaches one second beyond its nodes, whatever the day before holds", () => {
    const timesS = [-1.1, -0.9, 85_500.9, 85_501.1, Number.NaN];
    expect(coverage([orbitFile(), orbitFile(-1)], timesS)).toEqual([false, true, true, false, false]);
  });

  it("goes on to midnight only where the next day confirms it, and takes nothing else from that day", () => {
    expect(coverage([orbitFile(), orbitFile(1, 0.1)], [86_370, 86_402])).toEqual([true, false]);
    expect(coverage([orbitFile(), orbitFile(1, 5)], [86_370, 85_500.5])).toEqual([false, true]);
    const [near, far] = [0, 0.2].map((shiftM) => {
      const state = new Float64Array(6);
      createOrbitTracks([orbitFile(), orbitFile(1, shiftM)], DAY)
        .get("C61")
        .stateAt(86_000, state);
      return state;
    });
    expect(near).toEqual(far);
  });

  it("leaves a gap at a missing position, and drops an arc that is too short", () => {
    const file = orbitFile();
    for (const node of [40, 44]) file.satellites[0].positionM.fill(Number.NaN, 3 * node, 3 * node + 3);
    const timesS = [38.5, 39, 39.5, 40.5, 42.5, 44.5, 45 - 1e-4].map((node) => 900 * node);
    expect(coverage([file], timesS)).toEqual([true, true, false, false, false, false, true]);
  });

  it("does not interpolate across a manoeuvre", () => {
    const file = orbitFile();
    file.satellites[0].flags[50] = 1;
    file.satellites[0].positionM.set(orbitFile(0, 1000).satellites[0].positionM.subarray(150), 150);
    expect(coverage([file], [49.5 * 900, 50.5 * 900])).toEqual([false, true]);
    const state = new Float64Array(6);
    createOrbitTracks([file], DAY)
      .get("C61")
      .stateAt(48.5 * 900, state);
    // This orbit lacks the Earth's oblateness, which the guide expects.
    expectWithin([...state], [...truth(48.5 * 900)], 0.02);
  });

  it("has no track for a satellite without positions", () => {
    const file = orbitFile();
    file.satellites[0].positionM.fill(Number.NaN);
    expect(createOrbitTracks([file], DAY).size).toBe(0);
  });
});

describeWithData("orbit interpolation of real files thinned to 15 minutes", () => {
  // The files round each coordinate to 1 mm, which alone gives 0.7 mm in 3D.
  it("is good to the rounding, also at the ends and on eccentric orbits", () => {
    const errors = orbitErrorsMm(
      readSp3(openData("bor1-2024-035/archive/products/GRG0MGXFIN_20240350000_01D_05M_ORB.SP3.gz")),
    );
    expect(rms(errors.inner)).toBeLessThan(1);
    expect(rms(errors.ends)).toBeLessThan(2);
    expect(rms(errors.eccentric)).toBeLessThan(2);
  });

  it("continues to midnight better than the days' arcs agree there", () => {
    const [own, next] = [1, 2].map((day) => readSp3(openData(`mgex-2016-005/archive/products/gbm1878${day}.sp3.gz`)));
    const { continued } = orbitErrorsMm(own, next);
    expect(continued.length).toBeGreaterThan(130);
    expect(rms(continued)).toBeLessThan(15);
  });

  it("meets the next day's IGS orbit within the usual jump", () => {
    const [own, next] = [0, 1].map((day) => readSp3(openData(`igs-2011-282/archive/products/igs1657${day}.sp3.gz`)));
    const tracks = createOrbitTracks([own, next], dayOf(own.timeS[0]));
    const state = new Float64Array(6);
    const jumpsM = next.satellites.map(({ satellite, positionM }) =>
      tracks.get(satellite).stateAt(86_400, state)
        ? Math.hypot(...[0, 1, 2].map((i) => state[i] - positionM[i]))
        : Number.NaN,
    );
    expect(rms(jumpsM)).toBeLessThan(0.1);
  });
});
