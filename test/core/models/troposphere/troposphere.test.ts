import { beforeAll, describe, expect, it } from "vitest";
import { RAD_PER_DEG } from "../../../../core/base/constants.ts";
import { mean, rms } from "../../../../core/base/statistics.ts";
import { dayFromCalendar, dayStartS, toMjd } from "../../../../core/base/time.ts";
import { readGpt3 } from "../../../../core/formats/tables/gpt3.ts";
import { readOrography, readVmfGrid } from "../../../../core/formats/tables/vmf.ts";
import { gpt, gptState } from "../../../../core/models/troposphere/gpt.ts";
import { gpt3State } from "../../../../core/models/troposphere/gpt3.ts";
import { createTroposphere } from "../../../../core/models/troposphere/index.ts";
import {
  gradientMapping,
  hydrostaticMapping,
  wetMapping,
} from "../../../../core/models/troposphere/mapping-functions.ts";
import { vmfState } from "../../../../core/models/troposphere/vmf-grid.ts";
import { hydrostaticMPerHpa } from "../../../../core/models/troposphere/zenith-delay.ts";
import { openData } from "../../../../scripts/real-data.ts";
import { describeWithData } from "../../../support/real-data.ts";
import { expectWithin, place } from "../support.ts";

/** The site, date and elevation of the IERS test cases. */
const greenBank = (heightM) => ({ latitudeRad: 0.6708665767, longitudeRad: -1.393397187, heightM });
const DAY = 55_055;
const SIN_ELEVATION = Math.cos(1.278564131);

const mapping = ({ hydrostatic, wet }, sinElevation, heightM) => ({
  hydrostatic: hydrostaticMapping(sinElevation, hydrostatic, heightM),
  wet: wetMapping(sinElevation, wet),
});

function build(site, day, tables) {
  const warnings = [];
  return { model: createTroposphere(site, day, tables, (code) => warnings.push(code)), warnings };
}

describe("built-in troposphere", () => {
  it("matches the IERS test case of GPT", () => {
    const { pressureHpa, temperatureC } = gpt(greenBank(812.546), DAY);
    expectWithin([pressureHpa, temperatureC], [918.071063875736, 19.3191418101288], 1e-10);
  });

  it("matches the IERS test case of GMF", () => {
    // The model is evaluated at noon, and the case is at midnight.
    const { model, warnings } = build(greenBank(844.715), DAY - 0.5, {});
    const { hydrostatic, wet } = mapping(model.at(0), SIN_ELEVATION, 844.715);
    expectWithin([hydrostatic, wet], [3.42524551933914, 3.44958911618242], 1e-12);
    expect([model.name, warnings]).toEqual(["GPT/GMF", []]);
  });

  it("maps gradients by 1 / (sin e tan e + 0.0032)", () => {
    expectWithin([gradientMapping(Math.sin(5 * RAD_PER_DEG)), gradientMapping(1)], [92.3776, 0], 1e-3);
  });

  it("stays finite at any height", () => {
    for (const heightM of [-6e6, 9e3, 1e5]) {
      const { zenithHydrostaticM, zenithWetM } = gptState(greenBank(heightM), DAY);
      expect(zenithHydrostaticM + zenithWetM).toBeLessThan(3.5);
    }
  });
});

describe("VMF grids", () => {
  /** The same values everywhere, with a wet delay that grows by 1 cm a step. */
  const gridAt = (step, kind = "VMF1") => ({
    ...{ northDeg: 45, latitudeStepDeg: 90, rows: 2, westDeg: 0, longitudeStepDeg: 180, columns: 2, width: 4 },
    values: new Float32Array(16).map((_, i) => [0.00127683, 0.00060955, 2.3, 0.1 + 0.01 * step][i % 4]),
    kind,
    timeS: dayStartS(DAY) + 15 + 21_600 * step,
  });
  const vmf = [3, 0, 4, 1, 2].map((step) => gridAt(step));
  const orography = { rows: 2, columns: 2, heightM: new Float32Array(4) };

  it("matches the IERS test case of VMF1_HT, within the single precision of a grid", () => {
    const { model, warnings } = build(greenBank(824.17), DAY, { vmf, orography });
    const { hydrostatic, wet } = mapping(model.at(15), SIN_ELEVATION, 824.17);
    expectWithin([hydrostatic, wet], [3.42508808797257, 3.44829971469257], 1e-8);
    expect([model.name, warnings]).toEqual(["VMF1 grid", []]);
  });

  it("is linear in time, and brings the delays to the site's height", () => {
    expectWithin(build(greenBank(0), DAY, { vmf, orography }).model.at(9 * 3600 + 15).zenithWetM, 0.115, 1e-7);
    const { model } = build(greenBank(2000), DAY, { vmf, orography });
    // The standard atmosphere has 795.0 hPa at 2 km, and gravity is weaker there.
    expectWithin(
      [model.at(15).zenithHydrostaticM, model.at(15).zenithWetM],
      [(2.3 * 795 * 1.00056) / 1013.25, 0.1 / Math.E],
      2e-3,
    );
  });

  it.each([
    ["a gap", { vmf: vmf.slice(1), orography }, "GPT/GMF", ["vmf-incomplete"]],
    ["another day", { vmf: [gridAt(40)], orography }, "GPT/GMF", ["vmf-incomplete"]],
    ["mixed kinds", { vmf: [...vmf.slice(1), gridAt(3, "VMF3")], orography }, "GPT/GMF", ["vmf-incomplete"]],
    ["no grid at 24 h", { vmf: vmf.toSpliced(2, 1), orography }, "VMF1 grid", ["vmf-incomplete"]],
    ["no orography", { vmf }, "GPT/VMF1 grid", ["vmf-no-orography"]],
    ["another grid's orography", { vmf, orography: { ...orography, rows: 3 } }, "GPT/VMF1 grid", ["vmf-no-orography"]],
    [
      "both kinds",
      { vmf: [...vmf, ...[0, 1, 2, 3, 4].map((step) => gridAt(step, "VMF3"))], orography },
      "VMF3 grid",
      [],
    ],
  ])("says what it uses given %s", (_, tables, name, codes) => {
    const { model, warnings } = build(greenBank(0), DAY, tables);
    expect([model.name, warnings]).toEqual([name, codes]);
    expectWithin(model.at(86_399).zenithHydrostaticM, 2.3, 0.03);
  });
});

describeWithData("troposphere from real tables", () => {
  const tables = {};
  beforeAll(() => {
    tables.gpt3 = readGpt3(openData("tables/gpt3_5.grd.gz"));
  });
  const lattice = [-50, -30, -10, 10, 30, 50].flatMap((latitude) =>
    Array.from({ length: 18 }, (_, i) => place(latitude + 1, 20 * i - 177, 300)),
  );

  // Orekit 13.1: GlobalPressureTemperature3 and ViennaThree at 5°, at noon. Its mapping has no height correction.
  it.each([
    [place(50.8, 4.36, 158), [2016, 1, 5], 1002.65037, [10.1513154, 10.796847]],
    [place(-21.2, 55.57, 1558), [2020, 6, 25], 852.97752, [10.1039018, 10.8229422]],
    [place(65.6, -16.9, 370), [2024, 10, 1], 969.77995, [10.1476808, 10.7737485]],
  ])("matches Orekit's GPT3 and VMF3", (site, date, pressureHpa, expected) => {
    const { model } = build(site, dayFromCalendar(...date), tables);
    const atZeroHeight = build({ ...site, heightM: 0 }, dayFromCalendar(...date), tables).model;
    const { hydrostatic, wet } = mapping(atZeroHeight.at(0), Math.sin(5 * RAD_PER_DEG), 0);
    expect(model.name).toBe("GPT3/VMF3");
    expectWithin(model.at(0).zenithHydrostaticM / hydrostaticMPerHpa(site), pressureHpa, 0.01);
    // That is 0.1 mm of a delay of 23 m.
    expectWithin([hydrostatic, wet], expected, 5e-5);
  });

  // Weather scatters about climate by some 10 hPa, or 2 cm, and by 5 cm of wet delay, but has no large bias.
  it("gives the delays of a real VMF1 grid, at one height, that the climate models expect", () => {
    const grid = readVmfGrid(openData("tables/VMFG_20181119.H18.gz"));
    const orography = readOrography(openData("tables/orography_ell.gz"));
    const differencesM = (climate, key) =>
      lattice.map((site) => vmfState(grid, site, orography)[key] - climate(site, toMjd(grid.timeS))[key]);
    for (const climate of [gptState, (site, mjd) => gpt3State(tables.gpt3, site, mjd)]) {
      expect(rms(differencesM(climate, "zenithHydrostaticM"))).toBeLessThan(0.025);
      expectWithin(mean(differencesM(climate, "zenithHydrostaticM")), 0, 0.004);
      expectWithin(mean(differencesM(climate, "zenithWetM")), 0, 0.03);
    }
  });

  it("finds the coefficients of a real VMF3 grid near those of GPT3, which is their mean", () => {
    const grid = readVmfGrid(openData("tables/VMF3_20181125.H00.gz"));
    const ratios = lattice.map(
      (site) => vmfState(grid, site).hydrostatic[0] / gpt3State(tables.gpt3, site, toMjd(grid.timeS)).hydrostatic[0],
    );
    expect(rms(ratios, 1)).toBeLessThan(0.01);
  });
});
