import { describe, expect, it } from "vitest";
import { EARTH_GM_M3_S2, EARTH_ROTATION_RAD_S, RAD_PER_DEG } from "../../../../core/base/constants.ts";
import { dayFromCalendar, dayStartS } from "../../../../core/base/time.ts";
import { add, cross, dot, scale, unit } from "../../../../core/base/vector.ts";
import { readAntex } from "../../../../core/formats/antex.ts";
import { readOrbex } from "../../../../core/formats/orbex.ts";
import { createAttitude } from "../../../../core/models/attitude/index.ts";
import { wrapRad } from "../../../../core/models/attitude/turn.ts";
import { sunPositionM } from "../../../../core/models/sun-moon.ts";
import { openData } from "../../../../scripts/real-data.ts";
import { compareYaw } from "../../../../scripts/validation/models/attitude.ts";
import { describeWithData } from "../../../support/real-data.ts";
import { circularState, expectWithin } from "../support.ts";

const NOON = 1;
const MIDNIGHT = -1;
const RADIUS_M = { G: 26_560e3, R: 25_510e3, E: 29_600e3, C: 27_906e3, J: 42_164e3 };

/** A circular orbit that passes noon or midnight at 12 h with the given β, which stays nearly constant. */
function passage(block, vehicle, betaDeg, side, { day = dayFromCalendar(2016, 1, 5), orbex, radiusM } = {}) {
  radiusM ??= block.endsWith("I") ? RADIUS_M.J : RADIUS_M[vehicle[0]];
  const sun = unit(sunPositionM(dayStartS(day) + 43_200));
  const north = unit(cross(sun, sunPositionM(dayStartS(day) + 43_200 + 86_164.09)));
  const [sin, cos] = [Math.sin(betaDeg * RAD_PER_DEG), Math.cos(betaDeg * RAD_PER_DEG)];
  const normal = add(scale(north, cos), scale(sun, sin));
  const first = scale(add(scale(sun, cos), scale(north, -sin)), side);
  const stateAt = (t) => circularState(radiusM, first, cross(normal, first), t - 43_200);
  const orbit = { stateAt: (t, out) => out.set(stateAt(t)) ?? true };
  const attitude = createAttitude({ id: "X01", vehicle, block }, orbit, day, orbex);
  const rateRadS = Math.sqrt(EARTH_GM_M3_S2 / radiusM ** 3);
  const atSecond = (t) => {
    const [state, axes] = [stateAt(t), new Float64Array(9)];
    const { yawRad = Number.NaN, sigmaRad = 0 } = attitude.departure(t, state) ?? {};
    attitude.frame.writeAxes(yawRad, axes);
    const along = unit([
      state[3] - EARTH_ROTATION_RAD_S * state[1],
      state[4] + EARTH_ROTATION_RAD_S * state[0],
      state[5],
    ]);
    return { axes, state, sigmaRad, yawDeg: Math.atan2(-dot(axes.slice(3), along), dot(axes, along)) / RAD_PER_DEG };
  };
  return { atSecond, at: (angleDeg) => atSecond(43_200 + (angleDeg * RAD_PER_DEG) / rateRadS), day };
}

const wrapDeg = (angleDeg) => wrapRad(angleDeg * RAD_PER_DEG) / RAD_PER_DEG;

describe("yaw laws", () => {
  it("points z to the Earth, y across the Sun and x to its side", () => {
    const { atSecond, day } = passage("BLOCK IIF", "G063", 40, NOON);
    for (const t of [0, 30_000, 86_000]) {
      const { axes, state, sigmaRad } = atSecond(t);
      const z = unit(scale([...state], -1));
      const y = unit(cross(z, sunPositionM(dayStartS(day) + t)));
      expectWithin([...axes, sigmaRad], [cross(y, z), y, z, 0], 1e-4);
    }
  });

  // Orekit 13.1, which follows Kouba's eclips.f, at −12°, −6°, −1°, 1°, 4°, 8° and 12° along the orbit. The two differ
  // in small-angle forms and in the Sun's motion: 2° are 10 s of a turn, and 1 mm of wind-up.
  it.each([
    ["BLOCK IIA", "G023", 2, NOON, [-9.5, -18.5, -58.6, -85.9, -126.8, -165.9, -170.5]],
    ["BLOCK IIA", "G023", 3, MIDNIGHT, [-154.4, -72.5, -4.3, 23, 63.9, 118.5, 173]],
    ["BLOCK IIR-M", "G050", 1, NOON, [-4.8, -9.5, -44.6, -92.5, -164.3, -172.9, -175.2]],
    ["BLOCK IIR-A", "G043", -0.5, MIDNIGHT, [177.6, 175.2, 153.4, 105.6, 33.8, 3.6, 2.4]],
    ["BLOCK IIF", "G063", 1.5, NOON, [-7.2, -14.1, -50, -76.3, -115.8, -168.5, -172.8]],
    ["BLOCK IIF", "G063", -0.4, NOON, [1.9, 3.8, 14.3, -12, -51.5, -104.2, -156.8]],
    ["BLOCK IIF", "G063", -3, MIDNIGHT, [161.4, 125.7, 95.9, 84.1, 66.2, 42.4, 18.6]],
    ["GLONASS-M", "R730", 0.8, NOON, [-3.8, -7.6, -61.8, -118.2, -168.7, -174.3, -176.2]],
    ["GLONASS-M", "R730", -4, MIDNIGHT, [117.4, 16.5, 16.5, 16.5, 16.5, 16.5, 16.5]],
    ["GALILEO-1", "E101", 1, NOON, [-5.2, -15.4, -63.4, -116.6, -155.3, -169.7, -174.8]],
  ])("turns %s (%s) at β = %d° as Orekit does", (block, vehicle, betaDeg, side, expectedDeg) => {
    const { at } = passage(block, vehicle, betaDeg, side);
    const errorsDeg = [-12, -6, -1, 1, 4, 8, 12].map((angleDeg, i) => wrapDeg(at(angleDeg).yawDeg - expectedDeg[i]));
    expectWithin(errorsDeg, new Array(7).fill(0), 2);
  });

  // Kouba's eclips.f for G034 on 2015-02-09, every 12 minutes, as recorded in Orekit's test data. The radius gives the
  // orbital rate of that passage.
  it("spins Block IIA against the nominal sense when β is negative, as eclips.f does", () => {
    const { atSecond } = passage("BLOCK IIA", "G034", -1.507, MIDNIGHT, { radiusM: 26_290e3 });
    const errorsDeg = [209.6, 298.3, 27.1, 116].map((yawDeg, i) => wrapDeg(atSecond(41_940 + 720 * i).yawDeg - yawDeg));
    expectWithin(errorsDeg, [0, 0, 0, 0], 2);
  });

  it("takes Block III through noon at 0.1°/s, and back to nominal steering", () => {
    const { atSecond, at } = passage("BLOCK IIIA", "G074", 1, NOON);
    expectWithin((atSecond(43_190).yawDeg - atSecond(43_210).yawDeg) / 20, 0.1, 0.001);
    expectWithin([at(0).yawDeg, at(20).yawDeg], [-90, -177.08], 0.2);
  });

  // The laws exist to keep under a rate, here at the smallest β: for FOC (90° − 1.2°) × 2π / 5656 s, and so on.
  it.each([
    ["BLOCK IIA", "G023", 0.114],
    ["BLOCK IIR-B", "G061", 0.2],
    ["GLONASS-K1", "R802", 0.25],
    ["GALILEO-1", "E101", 0.203],
    ["GALILEO-2", "E210", 0.099],
    ["BEIDOU-3M-CAST", "C201", 0.179],
    ["BEIDOU-3I", "C220", 0.096],
    ["BEIDOU-3M-SECM", "C203", 0.148],
    ["QZSS-2I", "J002", 0.055],
  ])("turns %s (%s) without a jump, at up to %d°/s", (block, vehicle, maxRateDegS) => {
    for (const side of [NOON, MIDNIGHT]) {
      const { atSecond } = passage(block, vehicle, -0.2, side);
      const yawsDeg = Array.from({ length: 600 }, (_, i) => atSecond(37_200 + 20 * i).yawDeg);
      const ratesDegS = yawsDeg.slice(1).map((yawDeg, i) => Math.abs(wrapDeg(yawDeg - yawsDeg[i])) / 20);
      expectWithin(Math.max(...ratesDegS), maxRateDegS, 0.02 * maxRateDegS);
    }
  });

  it.each([
    ["BEIDOU-2G", "C003", 20, 2016, 0],
    ["BEIDOU-2M", "C012", 2, 2020, 0],
    ["BEIDOU-2M", "C012", 6, 2020, -90],
    ["BEIDOU-2I", "C005", 2, 2016, 0],
    ["BEIDOU-2I", "C005", 2, 2018, -90],
    ["QZSS", "J001", -15, 2016, 180],
    ["QZSS", "J001", -25, 2016, 90],
    ["QZSS-2G", "J003", 10, 2020, 0],
  ])("knows whether %s (%s) flies orbit-normal at β = %d° in %i", (block, vehicle, betaDeg, year, yawDeg) => {
    const { at } = passage(block, vehicle, betaDeg, NOON, { day: dayFromCalendar(year, 1, 5) });
    expectWithin(wrapDeg(at(0).yawDeg - yawDeg), 0, 0.1);
  });

  it.each([
    ["after the shadow of Block IIA", "BLOCK IIA", "G023", 3, MIDNIGHT, 20],
    ["in a reversed turn", "BLOCK IIF", "G063", -0.4, NOON, 4],
    ["when the sense of a turn is in doubt", "BLOCK IIR-M", "G050", 0.03, NOON, 2],
    ["near a switch of mode", "BEIDOU-2M", "C012", 4.1, NOON, 0],
    ["in the shadow, for a block without a law", "GLONASS", "R779", 8, MIDNIGHT, 3],
  ])("calls the yaw unknown %s", (_, block, vehicle, betaDeg, side, angleDeg) => {
    const { at } = passage(block, vehicle, betaDeg, side);
    expect(at(angleDeg).sigmaRad).toBe(1);
    expect(at(-80).sigmaRad).toBeLessThan(0.1);
  });

  it("prefers ORBEX, and returns to the model outside it", () => {
    const model = passage("BLOCK IIF", "G063", 40, NOON);
    const nodesS = [43_200, 44_100];
    // The model's axes, turned half round about z, as a quaternion.
    const quaternion = Float64Array.from(
      nodesS.flatMap((t) => {
        const m = model.atSecond(t).axes.map((value, i) => (i < 6 ? -value : value));
        const w = Math.sqrt(1 + m[0] + m[4] + m[8]) / 2;
        return [w, (m[7] - m[5]) / (4 * w), (m[2] - m[6]) / (4 * w), (m[3] - m[1]) / (4 * w)];
      }),
    );
    const timeS = Float64Array.from(nodesS, (t) => dayStartS(model.day) + t);
    const file = passage("BLOCK IIF", "G063", 40, NOON, {
      orbex: { satellites: [{ satellite: "X01", timeS, quaternion }] },
    });
    const differenceDeg = (t) => Math.abs(wrapDeg(file.atSecond(t).yawDeg - model.atSecond(t).yawDeg));
    expectWithin([43_000, 43_199.9, 43_700, 44_200].map(differenceDeg), [0, 180, 180, 0], 1e-6);
  });
});

describeWithData("yaw against CODE's ORBEX", () => {
  it("agrees within 4° and within its sigma, where nominal steering is 100° off", () => {
    const antex = readAntex(openData("bor1-2024-035/archive/products/igs20.atx.gz"));
    const yaws = compareYaw(readOrbex(openData("formats/orbex/cod22050.obx.gz")), antex);
    const known = yaws.filter((yaw) => yaw.sigmaRad < 1);
    expect(known.length).toBeGreaterThan(11_000);
    expect(Math.max(...known.map((yaw) => yaw.nominalDeg))).toBeGreaterThan(100);
    expect(Math.max(...known.map((yaw) => yaw.modelDeg))).toBeLessThan(4);
    expect(known.filter((yaw) => yaw.modelDeg > 1 + (2 * yaw.sigmaRad) / RAD_PER_DEG)).toEqual([]);
    expect(Math.max(...yaws.map((yaw) => yaw.tabulatedDeg))).toBeLessThan(1e-6);
  });
});
