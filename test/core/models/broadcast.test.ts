import { describe, expect, it } from "vitest";
import { SPEED_OF_LIGHT_M_S } from "../../../core/base/constants.ts";
import { collectInto } from "../../../core/base/diagnostics.ts";
import { median, rms } from "../../../core/base/statistics.ts";
import { dayOf, dayStartS } from "../../../core/base/time.ts";
import { norm, subtract } from "../../../core/base/vector.ts";
import { readNavigation } from "../../../core/formats/navigation.ts";
import { readSp3 } from "../../../core/formats/sp3.ts";
import { broadcastPositionM, ephemerisTimeS, recordsBySatellite } from "../../../core/models/broadcast.ts";
import { broadcastClocks } from "../../../core/orbits/broadcast-clocks.ts";
import { openData } from "../../../scripts/real-data.ts";
import { medianBySystem } from "../../../scripts/validation/orbits/data.ts";
import { describeWithData } from "../../support/real-data.ts";
import { noWarning } from "../../support/simulated.ts";

describeWithData("broadcast orbits and clocks against final ones", () => {
  it.each([
    [
      "CEGJR",
      ["esbc-2020-177/archive/products/ESBC00DNK_R_20201770000_01D_MN.rnx.gz"],
      "esbc-2020-177/reference/COD0MGXFIN_20201770000_01D_05M_ORB.SP3.gz",
    ],
    [
      "CEGR",
      ["wuh2", "tlsg"].map((site) => `mgex-2016-005/archive/products/${site}0050.16p.gz`),
      "mgex-2016-005/archive/products/gbm18782.sp3.gz",
    ],
  ])("agree for %s", (systems, paths, reference) => {
    const files = paths.map((path) => readNavigation(openData(path)));
    const { timeS, satellites } = readSp3(openData(reference));
    const records = recordsBySatellite(files, timeS[0], timeS.at(-1));
    const clocks = broadcastClocks(files, dayOf(timeS[0]), noWarning).satellites;
    const [orbitsM, clocksM] = [new Map(), new Map()];
    for (const { satellite, positionM, clockS } of satellites.filter((one) => records.has(one.satellite))) {
      const distancesM = [...timeS].flatMap((time, i) => {
        const record = records.get(satellite).find((one) => Math.abs(ephemerisTimeS(one) - time) <= 900);
        return record ? [norm(subtract(broadcastPositionM(record, time), positionM.subarray(3 * i)))] : [];
      });
      const own = clocks.find(({ name }) => name === satellite).clockS;
      const differencesM = clockS.map((value, i) => (own[i] - value) * SPEED_OF_LIGHT_M_S).filter(Number.isFinite);
      orbitsM.set(satellite, rms(distancesM.filter(Number.isFinite)));
      clocksM.set(satellite, rms(differencesM, median(differencesM)));
      // Among them is the geostationary C05. The offset is that between the systems' time scales.
      expect(orbitsM.get(satellite), satellite).toBeLessThan(12);
      expect(Math.abs(median(differencesM)), satellite).toBeLessThan(15);
    }
    expect(Object.keys(medianBySystem(orbitsM)).join("")).toBe(systems);
    // Broadcast positions are those of the antenna, 1 to 3 m from the centre of mass.
    for (const errorM of Object.values(medianBySystem(orbitsM))) expect(errorM).toBeLessThan(3.5);
    for (const errorM of Object.values(medianBySystem(clocksM))) expect(errorM).toBeLessThan(1);
  });

  it("agree between the civil and the legacy message", () => {
    const { records } = readNavigation(openData("formats/rinex-nav/Example_GPS_Rinex400.n"));
    const [civil, legacy] = [records.find(({ message }) => message === "CNAV"), records[1]];
    expect(
      norm(subtract(broadcastPositionM(civil, legacy.timeS), broadcastPositionM(legacy, legacy.timeS))),
    ).toBeLessThan(3);
  });
});

describe("broadcast clocks", () => {
  const DAY = 60_370;
  const record = (hour, errorS = 0, health = 0) => ({
    satellite: "R01",
    message: "FDMA",
    timeS: dayStartS(DAY) + 3600 * hour,
    clock: [1e-4 + 3.6e-9 * hour + errorS, 0, 0],
    health,
  });
  function errorsS(records) {
    const warnings = [];
    const [{ clockS }] = broadcastClocks([{ records }], DAY, collectInto(warnings)).satellites;
    return { errors: clockS.map((value, i) => value - 1e-4 - 3e-10 * i), codes: warnings.map(({ code }) => code) };
  }

  it("run through gaps and past wrong and unhealthy records, whatever rate is broadcast", () => {
    const { errors, codes } = errorsS([
      record(4),
      record(5),
      record(6, 1e-5),
      record(7),
      record(8),
      record(10, 2e-8, 1),
      record(19),
      record(20),
    ]);
    expect(errors).toHaveLength(289);
    expect(rms(errors)).toBeLessThan(1e-13);
    expect(codes).toEqual([]);
  });

  it("step at a reset, with a warning", () => {
    const { errors, codes } = errorsS([record(2), record(6), record(14, 1e-3), record(18, 1e-3)]);
    expect([errors[118], errors[122]].map((errorS) => Math.round(errorS * 1e9) + 0)).toEqual([0, 1e6]);
    expect(codes).toEqual(["broadcast-clock-jump"]);
  });
});
