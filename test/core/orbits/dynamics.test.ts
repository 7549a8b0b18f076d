import { describe, expect, it } from "vitest";
import { EARTH_GM_M3_S2 } from "../../../core/base/constants.ts";
import { norm, scale, subtract } from "../../../core/base/vector.ts";
import { readSp3 } from "../../../core/formats/sp3.ts";
import { sumSurfaceHarmonics } from "../../../core/models/spherical-harmonics.ts";
import { integrate } from "../../../core/orbits/adams.ts";
import { Arc } from "../../../core/orbits/arc.ts";
import { createEnvironment } from "../../../core/orbits/environment.ts";
import { fieldAt } from "../../../core/orbits/forces/field-tides.ts";
import { createGeopotential, normalisation } from "../../../core/orbits/forces/geopotential.ts";
import { sunlight } from "../../../core/orbits/forces/shadow.ts";
import { openData } from "../../../scripts/real-data.ts";
import { medianBySystem, tablesOf } from "../../../scripts/validation/orbits/data.ts";
import { fitDay } from "../../../scripts/validation/orbits/dynamics.ts";
import { circularArc, DAY, simpleTables } from "../../support/orbit-tables.ts";
import { describeWithData } from "../../support/real-data.ts";

describe("integration", () => {
  // The second is the orbit of Galileo E14, the most eccentric of all navigation satellites.
  it.each([0.01, 0.16])("returns a Kepler orbit of eccentricity %f to its perigee within 1 mm", (eccentricity) => {
    const steps = 310;
    const axisM = Math.cbrt(EARTH_GM_M3_S2 * ((steps * 150) / (2 * Math.PI)) ** 2);
    const perigeeM = axisM * (1 - eccentricity);
    const start = Float64Array.of(perigeeM, 0, 0, Math.sqrt((EARTH_GM_M3_S2 * (1 + eccentricity)) / perigeeM));
    const states = integrate(start, 150, 2 * steps + 1, (_, [x, y, vx, vy], out) => {
      const pull = -EARTH_GM_M3_S2 / Math.hypot(x, y) ** 3;
      out.set([vx, vy, pull * x, pull * y]);
    });
    expect(Math.hypot(states.at(-4) - perigeeM, states.at(-3))).toBeLessThan(1e-3);
  });

  it("gives the partials that changing each parameter does, through the shadow", () => {
    const environment = createEnvironment(simpleTables(), DAY);
    const arc = circularArc(environment, "G01", 0.1);
    const end = environment.moments.length - 1;
    for (const k of arc.parameters.keys()) {
      const moved = new Arc(environment, "G01", arc.parameters.with(k, arc.parameters[k] + 10));
      const difference = scale(subtract(moved.positionM(end), arc.positionM(end)), 0.1);
      expect(norm(subtract(difference, arc.partial(end, k)))).toBeLessThan(1e-4 * Math.max(1, norm(difference)));
    }
  });
});

describe("forces", () => {
  it("gives the gradient of the potential", () => {
    const { gravity } = simpleTables();
    const rows = Array.from(gravity.cosines, (_, i) => [1e-3 * Math.sin(i + 1), 1e-3 * Math.cos(3 * i)]);
    const potential = ([x, y, z]) => {
      const r = Math.hypot(x, y, z);
      const damped = rows.map((row, i) =>
        row.map((c) => c * (gravity.radiusM / r) ** Math.floor((Math.sqrt(8 * i + 1) - 1) / 2)),
      );
      return (
        (gravity.gmM3S2 / r) *
        sumSurfaceHarmonics(damped, { latitudeRad: Math.asin(z / r), longitudeRad: Math.atan2(y, x) }, "full")[0]
      );
    };
    const [cosines, sines] = [0, 1].map((column) => normalisation(12).map((factor, i) => factor * rows[i][column]));
    const at = [4e6, -5e6, 3e6];
    for (const [axis, value] of createGeopotential(gravity)({ cosines, sines }, at).entries()) {
      expect(value).toBeCloseTo(
        (potential(at.with(axis, at[axis] + 1)) - potential(at.with(axis, at[axis] - 1))) / 2,
        8,
      );
    }
  });

  it("takes away the Sun for as long as the Earth's width is crossed, wherever the steps fall", () => {
    const [sunM, moonM, radiusM, speedMS] = [[1.496e11, 0, 0], [0, 3.8e8, 0], 26_560e3, 3874];
    for (const offsetS of [0, 40, 95]) {
      let darkS = 0;
      for (let timeS = offsetS - 3000; timeS < 3000; timeS += 150) {
        const [cos, sin] = [Math.cos((timeS * speedMS) / radiusM), Math.sin((timeS * speedMS) / radiusM)];
        darkS +=
          150 * (1 - sunlight([-radiusM * cos, radiusM * sin, 0], [speedMS * sin, speedMS * cos, 0], sunM, moonM, 150));
      }
      const halfAngleRad = Math.asin(6_378_137 / radiusM) + 6_378_137 / sunM[0];
      expect(Math.abs(darkS - (2 * halfAngleRad * radiusM) / speedMS)).toBeLessThan(1);
    }
  });

  it("corrects the Love number for K1 as the example in the IERS Conventions, section 6.2.1", () => {
    const [tables, angleRad] = [simpleTables(), 0.7];
    const moment = {
      timeS: 1e9,
      doodsonRad: [angleRad, 0, 0, 0, 0, 0],
      orientation: tables.earthRotation[0],
      sunAndMoon: [],
    };
    const k1 = { multipliers: [1, 1, 0, 0, 0, 0], values: [470.9, -30.2] };
    const [plain, corrected] = [[], [k1]].map((solidTides) => fieldAt({ ...tables, solidTides }, moment));
    const [cos, sin] = [Math.cos(angleRad), Math.sin(angleRad)];
    expect(1e12 * (corrected.cosines[4] - plain.cosines[4])).toBeCloseTo(470.9 * sin - 30.2 * cos, 6);
    expect(1e12 * (corrected.sines[4] - plain.sines[4])).toBeCloseTo(470.9 * cos + 30.2 * sin, 6);
  });

  it("is shaded by the Moon", () => {
    expect(sunlight([0, 26_560e3, 0], [0, 0, 1], [1.496e11, 0, 0], [3.6e8, 26_500e3, 0], 150)).toBe(0);
  });
});

describeWithData("the dynamics fitted to 24 h of final orbits", () => {
  it.each([
    "mgex-2016-005/archive/products/gbm18782.sp3.gz",
    "bor1-2024-035/archive/products/GRG0MGXFIN_20240350000_01D_05M_ORB.SP3.gz",
  ])("follow GPS in %s to a median of 15 mm", (path) => {
    const { errorsMm } = fitDay(readSp3(openData(path)), { pattern: /^G/ });
    expect(errorsMm.size).toBeGreaterThanOrEqual(30);
    expect(medianBySystem(errorsMm).G).toBeLessThanOrEqual(15);
  });

  it("are worse without ocean tides or subdaily rotation, so these have the right sign and size", () => {
    const sp3 = readSp3(openData("mgex-2016-005/reference/igs18782.sp3.gz"));
    const meanMm = (change) => {
      const { errorsMm } = fitDay(sp3, { pattern: /^G0/, tables: { ...tablesOf(57_392), ...change } });
      return [...errorsMm.values()].reduce((sum, errorMm) => sum + errorMm) / errorsMm.size;
    };
    const fullMm = meanMm({});
    for (const change of [{ oceanTides: [] }, { subdaily: { pole: [], ut1: [] } }]) {
      expect(meanMm(change), Object.keys(change)[0]).toBeGreaterThan(1.03 * fullMm);
    }
  });

  it("follow Galileo better with ECOM2", () => {
    const sp3 = readSp3(openData("bor1-2024-035/reference/COD0OPSFIN_20240350000_01D_05M_ORB.SP3.gz"));
    const [ecom, ecom2] = ["ecom", "ecom2"].map(
      (radiation) => medianBySystem(fitDay(sp3, { pattern: /^E1/, radiation }).errorsMm).E,
    );
    expect(ecom2).toBeLessThan(0.7 * ecom);
  });
});
