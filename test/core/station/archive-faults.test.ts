import { describe, expect, it } from "vitest";
import { SPEED_OF_LIGHT_M_S } from "../../../core/base/constants.ts";
import { dayStartS } from "../../../core/base/time.ts";
import { solveStation } from "../../../core/station/solve.ts";
import { addTo, cyclesPerMetre, distanceMm, longestTrack, simulatedStation } from "./support.ts";

const station = simulatedStation({ systems: "GRE", hours: 8 });
const { products } = station.day;
const [equipment] = station.truth.file.header.equipment;
const clean = station.solve();
const withHeader = (changes) => (file) => Object.assign(file.header, changes);
const withEquipment = (changes) => withHeader({ equipment: [{ ...equipment, ...changes }] });
const refusal = (changes) => {
  try {
    station.solve(changes);
  } catch (error) {
    return error.toDiagnostic();
  }
};

describe("antennas", () => {
  it("records an exact calibration, and falls back on radome NONE with a warning", () => {
    expect(clean.solution.equipment[0].calibration).toBe("exact");
    const { type } = products.antex.entries.find(({ radome }) => radome === "NONE");
    const result = station.solve({ edit: withEquipment({ antenna: type, radome: "ODDD" }) });
    expect(result.solution.equipment[0].calibration).toBe("radome-none");
    expect(result.warning("radome-unknown")).toContain(`"${type} ODDD"`);
  });

  it("rejects an unknown antenna, naming file, cause and remedy", () => {
    expect(refusal({ edit: withEquipment({ antenna: "NO_SUCH" }) })).toEqual({
      code: "antenna-unknown",
      message: expect.stringMatching(/^s001\.rnx: .*no calibration of "NO_SUCH .*Supply a newer ANTEX/),
    });
  });

  it("leaves out a satellite that has none, and says so", () => {
    const id = longestTrack(station.truth.file, "G").satellite;
    const antex = { ...products.antex, entries: products.antex.entries.filter(({ serial }) => serial !== id) };
    const result = station.solve({ products: { antex } });
    expect(result.warning("satellite-without-antenna")).toContain(id);
    expect(result.solution.satellites.map(({ satellite }) => satellite)).not.toContain(id);
  });

  it("follows a change of antenna height within the file", () => {
    const [east, north, up] = equipment.eccentricityEnuM;
    const raised = {
      ...equipment,
      fromS: dayStartS(products.day) + 4 * 3600,
      eccentricityEnuM: [east, north, up + 0.2],
    };
    const metadata = [{ ...raised, station: "S001", domes: "", untilS: Number.POSITIVE_INFINITY }];
    const { results, solution } = station.solve({ products: { equipment: metadata }, settings: { kinematic: true } });
    expect(solution.equipment.map(({ eccentricity }) => eccentricity.up)).toEqual([up, up + 0.2]);
    const heights = results.motionEnuM[2].value;
    expect(heights[30] - heights[70]).toBeCloseTo(0.2, 1);
  });
});

describe("headers", () => {
  it.each([[[0, 0, 0]], [[-4e6, 3e6, -4e6]]])("needs no position from the header: %j", (approximatePositionM) => {
    expect(distanceMm(station.solve({ edit: withHeader({ approximatePositionM }) }), clean)).toBe(0);
  });

  it("lets site metadata overrule a wrong height, and reports the conflict", () => {
    const edit = withEquipment({ eccentricityEnuM: [0, 0, 9] });
    const row = {
      station: "S001",
      domes: "",
      fromS: 0,
      untilS: Number.POSITIVE_INFINITY,
      eccentricityEnuM: equipment.eccentricityEnuM,
    };
    const result = station.solve({ edit, products: { equipment: [row] } });
    expect(distanceMm(result, clean)).toBe(0);
    expect(result.warning("site-metadata-conflict")).toMatch(/where the header has 0 \/ 0 \/ 9/);
  });

  it("ignores the metadata of another site with the same code", () => {
    const row = {
      station: "S001",
      domes: "20002M001",
      fromS: 0,
      untilS: Number.POSITIVE_INFINITY,
      eccentricityEnuM: [0, 0, 9],
    };
    const result = station.solve({ edit: withHeader({ markerNumber: "10001M001" }), products: { equipment: [row] } });
    expect(distanceMm(result, clean)).toBe(0);
  });

  it("reports a marker name that is not the file's", () => {
    expect(station.solve({ edit: withHeader({ markerName: "ELSE" }) }).warning("marker-name-conflict")).toContain(
      '"ELSE"',
    );
  });
});

describe("GLONASS channels", () => {
  const noTable = { glonassChannels: {} };

  it("come from the navigation file, or from the data", () => {
    expect(distanceMm(station.solve({ edit: withHeader(noTable) }), clean)).toBe(0);
    expect(distanceMm(station.solve({ edit: withHeader(noTable), products: noTable }), clean)).toBeLessThan(0.3);
  });

  it("follow the data against a wrong header", () => {
    const id = longestTrack(station.truth.file, "R").satellite;
    const result = station.solve({
      edit: (file) => (file.header.glonassChannels[id] = file.header.glonassChannels[id] === 0 ? 1 : 0),
    });
    expect(result.warning("glonass-channel-conflict")).toContain(id);
    expect(distanceMm(result, clean)).toBe(0);
  });

  it("are reported missing when nothing gives them", () => {
    const id = longestTrack(station.truth.file, "R").satellite;
    const edit = (file) => {
      for (const values of longestTrack(file, "R").values) values.fill(Number.NaN, 3);
      file.header.glonassChannels = {};
    };
    expect(station.solve({ edit, products: noTable }).warning("glonass-channel-unknown")).toContain(id);
  });
});

describe("thin data", () => {
  it("gives a single frequency a solution with a sigma to match", () => {
    const { errorMm, solution } = station.solve({ settings: { signals: ["G1C"] } });
    const sigmaMm = 1000 * Math.hypot(...Object.values(solution.sigma));
    expect(sigmaMm).toBeGreaterThan(10 * 1000 * clean.solution.sigma.east);
    expect(errorMm).toBeLessThan(3 * sigmaMm);
  });

  it("does the same for one hour", () => {
    const { errorMm, solution } = simulatedStation({ systems: "G", hours: 1, intervalS: 30 }).solve();
    const sigmaMm = 1000 * Math.hypot(...Object.values(solution.sigma));
    expect(sigmaMm).toBeGreaterThan(5);
    expect(errorMm).toBeLessThan(3 * sigmaMm);
  });

  it("rejects three satellites", () => {
    expect(refusal({ edit: (file) => file.satellites.splice(3) })).toMatchObject({ code: "too-few-observations" });
  });

  it("rejects observations that do not fit the products", () => {
    const edit = (file) => {
      file.offsetS = file.offsetS.map((offsetS) => offsetS + 3600);
    };
    expect(refusal({ edit })).toMatchObject({ code: "no-code-solution" });
  });

  it("extrapolates no clock, and says what it left out", () => {
    const id = longestTrack(station.truth.file, "G").satellite;
    const { epoch } = longestTrack(station.truth.file, "G");
    const lastS = dayStartS(products.day) + 300 * epoch[20];
    const satellites = products.clocks.satellites.map((series) => {
      const count = series.name === id ? series.timeS.findLastIndex((timeS) => timeS <= lastS) + 1 : undefined;
      return { ...series, timeS: series.timeS.slice(0, count), clockS: series.clockS.slice(0, count) };
    });
    const result = station.solve({ products: { clocks: { ...products.clocks, satellites } } });
    expect(result.warning("product-gap")).toContain(`${id} (${epoch.length - 21})`);
  });

  it("goes on without an unreadable part of the day", () => {
    const input = station.input();
    input.files.push({ name: "s001-empty.rnx", bytes: new Uint8Array() });
    expect(distanceMm(solveStation(input), clean)).toBe(0);
    expect(input.warnings.filter(({ message }) => message.startsWith("s001-empty.rnx: "))).toHaveLength(1);
  });
});

it("models an epoch at its true tag, off the grid", () => {
  // A clock 188 ms ahead: the tags, codes and phases all say so.
  const edit = (file) => {
    file.offsetS = file.offsetS.map((offsetS) => offsetS + 0.188);
    for (const track of file.satellites) {
      addTo(track, (code) => 0.188 * SPEED_OF_LIGHT_M_S * (code[0] === "L" ? cyclesPerMetre(file, track, code) : 1));
    }
  };
  expect(distanceMm(station.solve({ edit }), clean)).toBeLessThan(0.3);
});
