import { describe, expect, it } from "vitest";
import { SPEED_OF_LIGHT_M_S } from "../../../core/base/constants.ts";
import { dayStartS } from "../../../core/base/time.ts";
import { dot, unit } from "../../../core/base/vector.ts";
import { readSp3 } from "../../../core/formats/sp3.ts";
import { CLOCK_STEP_S, translationFromClocks } from "../../../core/network/clock-translation.ts";
import { openData } from "../../../scripts/real-data.ts";
import { describeWithData } from "../../support/real-data.ts";

const SHIFT_M = [0.2, -0.3, 0.15];

/** A centre's real clocks, as a network that is off by `SHIFT_M` would have estimated them. */
function shiftedClocks(path, day) {
  const { timeS, satellites } = readSp3(openData(path));
  const stretch = ({ positionM, clockS }) =>
    [...timeS].flatMap((time, i) => {
      const secondOfDay = time - dayStartS(day);
      const lineOfSight = unit([...positionM.subarray(3 * i, 3 * i + 3)]);
      const clockM = clockS[i] * SPEED_OF_LIGHT_M_S - dot(lineOfSight, SHIFT_M);
      return secondOfDay % CLOCK_STEP_S === 0 && Number.isFinite(clockM) ? { secondOfDay, clockM, lineOfSight } : [];
    });
  return new Map(satellites.map((own) => [own.satellite, [stretch(own)]]));
}

function expectShift({ errorM, covarianceM2 }) {
  for (const axis of [0, 1, 2]) {
    const sigmaM = Math.sqrt(covarianceM2[4 * axis]);
    expect(sigmaM).toBeLessThan(0.025);
    expect(Math.abs(errorM[axis] - SHIFT_M[axis])).toBeLessThan(3 * sigmaM);
  }
}

describeWithData("the translation that real satellite clocks show", () => {
  const ESBC = ["esbc-2020-177/archive/products/GRG0MGXFIN_20201770000_01D_15M_ORB.SP3.gz", 59_025];

  it.each([
    ["igs-2011-282/archive/products/igs16571.sp3.gz", 55_844],
    ESBC,
    ["bor1-2024-035/archive/products/GRG0MGXFIN_20240350000_01D_05M_ORB.SP3.gz", 60_344],
  ])("is the true one within its sigmas, in %s", (path, day) => {
    expectShift(translationFromClocks(shiftedClocks(path, day)));
  });

  it("withstands a jump of one clock, and one of the time scale", () => {
    const clocks = shiftedClocks(...ESBC);
    for (const [satellite, [samples]] of clocks) {
      for (const sample of samples) {
        if (sample.secondOfDay > 30_000) sample.clockM += 50;
        if (sample.secondOfDay > 50_000 && satellite === "E01") sample.clockM += 20;
      }
    }
    expectShift(translationFromClocks(clocks));
  });
});

describe("the translation from clocks", () => {
  it("is not estimated from short stretches", () => {
    const samples = [0, 900, 1800].map((secondOfDay) => ({ secondOfDay, clockM: 0, lineOfSight: [0, 0, 1] }));
    expect(translationFromClocks(new Map([["G01", [samples]]]))).toBeUndefined();
  });
});
