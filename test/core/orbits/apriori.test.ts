import { describe, expect, it } from "vitest";
import { collectInto } from "../../../core/base/diagnostics.ts";
import { readNavigation } from "../../../core/formats/navigation.ts";
import { readSp3 } from "../../../core/formats/sp3.ts";
import { aprioriOrbits } from "../../../core/orbits/apriori.ts";
import { Arc } from "../../../core/orbits/arc.ts";
import { createEnvironment, fromDay } from "../../../core/orbits/environment.ts";
import { openData } from "../../../scripts/real-data.ts";
import { medianBySystem, orbitErrorsMm, tablesOf } from "../../../scripts/validation/orbits/data.ts";
import { circularArc, DAY, simpleTables, sp3Of } from "../../support/orbit-tables.ts";
import { describeWithData } from "../../support/real-data.ts";

function apriori(input) {
  const warnings = [];
  const result = aprioriOrbits({
    day: DAY,
    navigation: [],
    orbits: [],
    tables: simpleTables(),
    warn: collectInto(warnings),
    ...input,
  });
  return { ...result, warnings, codes: warnings.map(({ code }) => code) };
}
const heldEpochs = ({ positionM }) => positionM.filter(Number.isFinite).length / 3;

describe("a priori orbits", () => {
  const twoDays = createEnvironment(simpleTables(), DAY - 1, DAY);

  it("extrapolate the day before, in and out of eclipse season", () => {
    const arcs = [circularArc(twoDays, "G01", 0), circularArc(twoDays, "G02", 1)];
    const { sp3, codes } = apriori({ orbits: [sp3Of(arcs, DAY - 1)] });
    expect(codes).toEqual([]);
    expect(sp3.satellites.map(heldEpochs)).toEqual([289, 289]);
    expect(Math.max(...orbitErrorsMm(sp3, sp3Of(arcs, DAY)).values())).toBeLessThan(50);
  });

  it.each([
    [200, 0, 200],
    [60, 60, 288],
  ])("keep the longer side of a manoeuvre at epoch %i", (epoch, first, last) => {
    const arc = circularArc(fromDay(twoDays, DAY), "G01");
    // The orbit that meets the first one at that epoch, 5 cm/s faster.
    const node = 8 + 2 * epoch;
    const rest = {
      ...arc.environment,
      firstS: arc.environment.firstS + 150 * node,
      moments: arc.environment.moments.slice(node),
    };
    const state = arc.parametersAt(node);
    const after = new Arc(rest, "G01", state.with(4, state[4] + 500));
    const given = sp3Of([arc], DAY);
    for (let i = epoch; i < 289; i++) given.satellites[0].positionM.set(after.positionM(2 * (i - epoch)), 3 * i);

    const { sp3, model, warnings } = apriori({ orbits: [given] });
    expect(warnings[0]).toMatchObject({ code: "orbit-manoeuvre", message: expect.stringContaining("G01") });
    expect(Math.abs(model.arcs[0].spanS[0] - 300 * first)).toBeLessThanOrEqual(3600);
    expect(Math.abs(model.arcs[0].spanS[1] - 300 * last)).toBeLessThanOrEqual(3600);
    expect(orbitErrorsMm(sp3, given).get("G01")).toBeLessThan(3000);
  });

  it("continue the clocks of the day before, past a reset and a gap", () => {
    const given = sp3Of([circularArc(twoDays, "G01")], DAY - 1);
    const clockS = (epoch) => 1e-4 + 3e-9 * epoch + (epoch > 100 ? 1e-6 : 0);
    given.satellites[0].clockS = given.timeS.map((_, epoch) => (epoch > 280 ? Number.NaN : clockS(epoch)));
    expect(apriori({ orbits: [given] }).sp3.satellites[0].clockS[288]).toBeCloseTo(clockS(576), 12);
  });

  it("are held all day to the few decimetres that an extrapolation deserves", () => {
    const [{ parameters, conditions }] = apriori({ orbits: [sp3Of([circularArc(twoDays, "G01")], DAY - 1)] }).model
      .arcs;
    const arc = new Arc(fromDay(twoDays, DAY), "G01", parameters);
    const errorM = arc.partial(arc.environment.moments.length - 1, 0)[2] / conditions.at(-1)[0];
    expect(errorM).toBeGreaterThan(0.29);
    expect(errorM).toBeLessThan(1);
  });

  it("refuse a day with nothing to start from", () => {
    expect(() => apriori({})).toThrow(/No orbit could be fitted for 2024-03-01/);
  });
});

describeWithData("a priori orbits from real navigation files", () => {
  const product = (name) => openData(`mgex-2016-005/archive/products/${name}.gz`);
  const only = (pattern, name) => {
    const file = readNavigation(product(name));
    return { ...file, records: file.records.filter(({ satellite }) => pattern.test(satellite)) };
  };
  const truth = readSp3(product("gbm18782.sp3"));
  const day = { day: 57_392, tables: tablesOf(57_392) };

  it("bridge the gaps of two stations' files to a metre, past a wrong record", () => {
    const navigation = ["wuh20050.16p", "tlsg0050.16p"].map((name) => only(/^(G0|R0[1-3]|E1)/, name));
    const wrong = navigation[0].records.filter(({ satellite }) => satellite === "G05")[1];
    wrong.kepler.meanAnomalyRad += 1e-4;
    const { sp3, codes } = apriori({ ...day, navigation });
    const errorsMm = orbitErrorsMm(sp3, truth);
    expect(codes).toEqual([]);
    expect(new Set(sp3.satellites.map(heldEpochs))).toEqual(new Set([289]));
    for (const medianMm of [...Object.values(medianBySystem(errorsMm)), errorsMm.get("G05")])
      expect(medianMm).toBeLessThan(1000);
  });

  it("end where a satellite is set unhealthy for the rest of the day, but pass over a short outage", () => {
    const withOutage = (fromHour, untilHour) => {
      const navigation = ["wuh20050.16p", "tlsg0050.16p"].map((name) => only(/^G05/, name));
      for (const record of navigation.flatMap(({ records }) => records)) {
        const hour = (record.timeS - truth.timeS[0]) / 3600;
        if (hour > fromHour && hour < untilHour) record.health = 63;
      }
      return apriori({ ...day, navigation });
    };
    const ended = withOutage(13, 25);
    expect(ended.codes).toContain("orbit-manoeuvre");
    expect(ended.model.arcs[0].spanS[1]).toBeLessThanOrEqual(13 * 3600);
    expect(withOutage(11, 15).model.arcs[0].spanS).toEqual([0, 86_400]);
  });

  it("leave out, with a warning, the hours that a few records cannot vouch for", () => {
    const { sp3, warnings } = apriori({ ...day, navigation: [only(/^E22/, "wuh20050.16p")] });
    expect(warnings).toMatchObject([{ code: "apriori-orbit-gaps", message: expect.stringContaining("E22") }]);
    expect(heldEpochs(sp3.satellites[0])).toBeLessThan(150);
    expect(orbitErrorsMm(sp3, truth).get("E22")).toBeLessThan(3000);
  });
});
