import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { EARTH_GM_M3_S2, EARTH_ROTATION_RAD_S, RAD_PER_DEG, SPEED_OF_LIGHT_M_S } from "../../../core/base/constants.ts";
import { localFrame, toGeodetic } from "../../../core/base/geodetic.ts";
import { carrierHz } from "../../../core/base/signals.ts";
import { mean } from "../../../core/base/statistics.ts";
import { dayOf, fromCalendar } from "../../../core/base/time.ts";
import { cross, dot, norm, scale, subtract, unit } from "../../../core/base/vector.ts";
import { readObservations } from "../../../core/formats/observations/index.ts";
import { readSp3 } from "../../../core/formats/sp3.ts";
import { beidouCodeVariationM } from "../../../core/models/beidou-code.ts";
import { createOrbitTracks } from "../../../core/models/orbit-interpolation.ts";
import { periodicRelativityM, shapiroDelayM } from "../../../core/models/relativity.ts";
import { sunPositionM } from "../../../core/models/sun-moon.ts";
import { windUpCycles } from "../../../core/models/wind-up.ts";
import { openData } from "../../../scripts/real-data.ts";
import { dataPath, describeWithData } from "../../support/real-data.ts";
import { expectWithin } from "./support.ts";

const receiverM = [4027881.6, 306998.5, 4919498.9];

// CSSRlib 1.2.1, windupcorr and shapiro. Its receiver dipole points east, a quarter of a cycle from ours.
// It uses a Sun of its own; a thousandth of a cycle is 0.2 mm.
it.each([
  [[15e6, -12e6, 18.3e6], -0.234162, 0.0136158544],
  [[21e6, 16e6, 2.9e6], -0.338413, 0.0155518417],
  [[-3e6, 12e6, 23.5e6], -0.250285, 0.0153919848],
])("matches CSSRlib's wind-up and Shapiro delay toward %j", (satelliteM, cycles, shapiroM) => {
  const z = unit(scale(satelliteM, -1));
  const y = unit(cross(z, sunPositionM(fromCalendar(2016, 1, 5, 12))));
  const lineM = subtract(satelliteM, receiverM);
  const { north, east } = localFrame(toGeodetic(receiverM));
  const windUp = (previous) => windUpCycles([...cross(y, z), ...y, ...z], north, east, unit(lineM), previous);
  expectWithin([windUp(-0.5), windUp(6.4)], [cycles - 0.25, cycles + 6.75], 1e-3);
  expectWithin(shapiroDelayM(norm(satelliteM), norm(receiverM), norm(lineM)), shapiroM, 1e-9);
});

// IS-GPS-200, 20.3.3.3.3.1: the clock gains F e √A sin E, which shortens the range.
it("matches the Keplerian form of the relativistic clock term", () => {
  const [a, e, anomalyRad] = [26_560e3, 0.02, 1];
  const rateRadS = Math.sqrt(EARTH_GM_M3_S2 / a ** 3) / (1 - e * Math.cos(anomalyRad));
  const b = a * Math.sqrt(1 - e * e);
  const [x, y] = [a * (Math.cos(anomalyRad) - e), b * Math.sin(anomalyRad)];
  const [vx, vy] = [-a * Math.sin(anomalyRad) * rateRadS, b * Math.cos(anomalyRad) * rateRadS];
  const state = [x, y, 0, vx + EARTH_ROTATION_RAD_S * y, vy - EARTH_ROTATION_RAD_S * x, 0];
  const clockS = -4.442807633e-10 * e * Math.sqrt(a) * Math.sin(anomalyRad);
  expectWithin(periodicRelativityM(state), -clockS * SPEED_OF_LIGHT_M_S, 1e-5);
});

it("has Wanninger and Beer's variations, for BeiDou-2 in inclined orbits only", () => {
  const at = (block, band, elevationDeg) => beidouCodeVariationM(block, band, elevationDeg * RAD_PER_DEG);
  expectWithin([at("BEIDOU-2M", 2, 90), at("BEIDOU-2M", 6, 65), at("BEIDOU-2I", 7, 0)], [-1.05, -0.205, 0.71], 1e-9);
  expect([at("BEIDOU-2G", 2, 30), at("BEIDOU-3M-CAST", 2, 30), at("BEIDOU-2M", 5, 30)]).toEqual([0, 0, 0]);
});

describeWithData("BeiDou-2 code of a real station", () => {
  it("loses its dependence on elevation", () => {
    const bytes = readFileSync(dataPath("mgex-2016-005/archive/obs/brux0050.16o.Z"));
    const file = readObservations("brux", bytes, () => {}, { systems: "C", kinds: "CL" });
    const orbits = createOrbitTracks(
      [readSp3(openData("mgex-2016-005/archive/products/gbm18782.sp3.gz"))],
      dayOf(file.originS),
    );
    const { up } = localFrame(toGeodetic(receiverM));
    const [b1M, b2M] = [2, 7].map((band) => SPEED_OF_LIGHT_M_S / carrierHz("C", band));
    const state = new Float64Array(6);

    // Code less its ionosphere and range, both from phase, in the one pass of each satellite that rises above 70°.
    const steps = ["C11", "C12", "C14"].flatMap((id) => {
      const { epoch, codes, values } = file.satellites.find((series) => series.satellite === id);
      const [code, phase1, phase2] = ["C2I", "L2I", "L7I"].map((name) => values[codes.indexOf(name)]);
      const rows = [...epoch].flatMap((index, i) => {
        if (!orbits.get(id).stateAt(file.offsetS[index], state)) return [];
        const elevationRad = Math.asin(dot(up, unit(subtract(state, receiverM))));
        const rawM = code[i] - phase1[i] * b1M - (2 * (phase1[i] * b1M - phase2[i] * b2M)) / ((b2M / b1M) ** 2 - 1);
        const correctedM = rawM - beidouCodeVariationM("BEIDOU-2M", 2, elevationRad);
        return Number.isNaN(rawM)
          ? []
          : { timeS: file.offsetS[index], elevationDeg: elevationRad / RAD_PER_DEG, rawM, correctedM };
      });
      const high = rows.filter((row) => row.elevationDeg > 70);
      const low = rows.filter(
        (row) => Math.abs(row.elevationDeg - 35) < 10 && Math.abs(row.timeS - high[0]?.timeS) < 10_800,
      );
      const step = (key) => mean(high.map((row) => row[key])) - mean(low.map((row) => row[key]));
      return high.length > 0 ? { rawM: step("rawM"), correctedM: step("correctedM") } : [];
    });
    expect(mean(steps.map((step) => step.rawM))).toBeLessThan(-0.8);
    expectWithin(mean(steps.map((step) => step.correctedM)), 0, 0.2);
  });
});
