import { pick } from "../base/columns.ts";
import type { Bias } from "./bias-sinex.ts";
import { P1_P2_CODES } from "./code-dcb.ts";
import { hasLabel, labelReader } from "./product/labels.ts";
import { ascendingOrder, ProductLines, parseCalendar, parseSatellite } from "./product/reading.ts";
import type { Source } from "./source.ts";

export { writeIonex } from "./writers/ionex.ts";

export interface Ionex {
  /** As in the file. The format's UT is within 20 s of GPS time, which no map resolves. */
  timeS: Float64Array;
  heightM: number;
  baseRadiusM: number;
  latitudeFirstDeg: number;
  latitudeStepDeg: number;
  latitudeCount: number;
  longitudeFirstDeg: number;
  longitudeStepDeg: number;
  longitudeCount: number;
  /** By map, latitude and longitude. */
  tecu: Float32Array;
  rmsTecu?: Float32Array;
  biases: Bias[];
  /** Written, not read. */
  description?: string[];
  cutoffDeg?: number;
}

type Grid = Omit<Ionex, "timeS" | "tecu" | "rmsTecu" | "biases">;

const LABELS = (
  "IONEX VERSION / TYPE,PGM / RUN BY / DATE,DESCRIPTION,COMMENT,EPOCH OF FIRST MAP,EPOCH OF LAST MAP,INTERVAL," +
  "# OF MAPS IN FILE,MAPPING FUNCTION,ELEVATION CUTOFF,OBSERVABLES USED,# OF STATIONS,# OF SATELLITES,BASE RADIUS," +
  "MAP DIMENSION,HGT1 / HGT2 / DHGT,LAT1 / LAT2 / DLAT,LON1 / LON2 / DLON,EXPONENT,START OF AUX DATA," +
  "PRN / BIAS / RMS,STATION / BIAS / RMS,END OF AUX DATA,END OF HEADER,START OF TEC MAP,START OF RMS MAP," +
  "START OF HEIGHT MAP,EPOCH OF CURRENT MAP,LAT/LON1/LON2/DLON/H,END OF TEC MAP,END OF RMS MAP,END OF HEIGHT MAP," +
  "END OF FILE"
).split(",");

/** Reads two-dimensional IONEX 1.0 and 1.1 (Schaer, Gurtner and Feltens 1998). */
export function readIonex(source: Source): Ionex {
  const lines = new ProductLines(source, "IONEX", /^ *1\.\d+ +I/i);
  const label = labelReader(lines, LABELS);
  const { grid, biases, statedMaps, exponent } = readHeader(lines, label);
  const size = grid.latitudeCount * grid.longitudeCount;
  const maps = { TEC: new Map<number, Float32Array>(), RMS: new Map<number, Float32Array>() };
  const unit = { exponent };
  let ended = false;
  let started = 0;
  while (lines.nextFilled()) {
    const name = hasLabel(lines) ? label() : "";
    ended ||= name === "END OF FILE";
    if (name === "EXPONENT") unit.exponent = lines.number(0, 6);
    if (name !== "START OF TEC MAP" && name !== "START OF RMS MAP") continue;
    lines.checkCount("map values", ++started * size, 40_000_000);
    const map = readMap(lines, label, grid, unit);
    if (map) maps[name === "START OF TEC MAP" ? "TEC" : "RMS"].set(map.timeS, map.tecu);
    else if (lines.isTerminated) lines.skip("a map is incomplete or unreadable");
  }
  lines.finish(maps.TEC.size);
  const counts = `${maps.TEC.size} maps where the header states ${statedMaps}`;
  if (!ended) lines.warnCut(`with ${counts}`);
  else if (maps.TEC.size !== statedMaps) source.warn("product-header", `the file holds ${counts}`);

  const times = [...maps.TEC.keys()];
  const timeS = pick(times, ascendingOrder(times));
  const stack = (byTime: Map<number, Float32Array>) => {
    const values = new Float32Array(timeS.length * size).fill(Number.NaN);
    for (const [index, time] of timeS.entries()) values.set(byTime.get(time) ?? [], index * size);
    return values;
  };
  return {
    ...grid,
    timeS,
    tecu: stack(maps.TEC),
    rmsTecu: maps.RMS.size > 0 ? stack(maps.RMS) : undefined,
    biases: biases.map((bias) => ({ ...bias, fromS: timeS[0], untilS: timeS[timeS.length - 1] })),
  };
}

function readHeader(lines: ProductLines, label: () => string) {
  const fields = new Map<string, readonly number[]>();
  const biases: Omit<Bias, "fromS" | "untilS">[] = [];
  while (!fields.has("END OF HEADER")) {
    if (!lines.nextFilled()) throw lines.malformed("the file ends before END OF HEADER");
    const name = label();
    if (name.endsWith("BIAS / RMS")) {
      const bias = readBias(lines, name.startsWith("STATION"));
      if (bias) biases.push(bias);
      else lines.skip("a code bias is unreadable, or of unknown signals");
    } else fields.set(name, /\d \/ D/.test(name) ? lines.vector(2, 6) : [lines.number(0, 10)]);
  }
  const essential = (name: string) => {
    const values = fields.get(name);
    if (!values || values.some(Number.isNaN)) throw lines.malformed(`the header has no valid ${name}`);
    return values;
  };
  const axis = (name: string) => {
    const [firstDeg, lastDeg, stepDeg] = essential(name);
    const count = Math.round((lastDeg - firstDeg) / stepDeg) + 1;
    if (!(count >= 1 && Number.isFinite(count))) throw lines.malformed(`the header has no valid ${name}`);
    return [firstDeg, stepDeg, count];
  };
  const [heightKm, topKm] = essential("HGT1 / HGT2 / DHGT");
  if (topKm !== heightKm) throw lines.error("unsupported-product", "the maps are three-dimensional");
  const [latitudeFirstDeg, latitudeStepDeg, latitudeCount] = axis("LAT1 / LAT2 / DLAT");
  const [longitudeFirstDeg, longitudeStepDeg, longitudeCount] = axis("LON1 / LON2 / DLON");
  const statedMaps = fields.get("# OF MAPS IN FILE")?.[0];
  lines.checkCount("map values", latitudeCount * longitudeCount * (statedMaps || 1));
  const grid: Grid = {
    heightM: heightKm * 1000,
    baseRadiusM: essential("BASE RADIUS")[0] * 1000,
    ...{ latitudeFirstDeg, latitudeStepDeg, latitudeCount, longitudeFirstDeg, longitudeStepDeg, longitudeCount },
  };
  return { grid, biases, statedMaps, exponent: fields.has("EXPONENT") ? essential("EXPONENT")[0] : -1 };
}

function readBias(lines: ProductLines, isStation: boolean): Omit<Bias, "fromS" | "untilS"> | undefined {
  const satellite = isStation ? lines.word(3, 4) || "G" : parseSatellite(lines.text(3, 6));
  const codes = satellite && P1_P2_CODES[satellite[0]];
  const [valueNs, sigmaNs] = lines.vector(isStation ? 26 : 6, 10);
  if (!satellite || !codes || Number.isNaN(valueNs)) return undefined;
  const station = isStation ? lines.word(6, 10) : "";
  return {
    kind: "DSB",
    satellite,
    vehicle: "",
    station,
    code: codes[0],
    code2: codes[1],
    valueNs,
    sigmaNs: sigmaNs || 0,
  };
}

/** Undefined for a damaged map. An exponent holds until the next one, also in later maps. */
function readMap(lines: ProductLines, label: () => string, grid: Grid, unit: { exponent: number }) {
  const { latitudeCount, longitudeCount } = grid;
  const tecu = new Float32Array(latitudeCount * longitudeCount);
  let timeS = Number.NaN;
  let row = 0;
  while (row < latitudeCount) {
    if (!lines.nextFilled() || !hasLabel(lines)) return undefined;
    const name = label();
    if (name === "EPOCH OF CURRENT MAP") timeS = parseCalendar(lines.words(0, 43));
    else if (name === "EXPONENT") unit.exponent = lines.number(0, 6);
    else if (name === "LAT/LON1/LON2/DLON/H") {
      const offDeg = lines.number(2, 8) - grid.latitudeFirstDeg - row * grid.latitudeStepDeg;
      const isOnGrid = Math.abs(offDeg) < 0.06 && lines.number(8, 14) === grid.longitudeFirstDeg;
      if (!isOnGrid || !(Math.abs(unit.exponent) < 10)) return undefined;
      const factor = 10 ** unit.exponent;
      for (let index = 0; index < longitudeCount; index++) {
        const column = (index % 16) * 5;
        if (column === 0 && !lines.nextFilled()) return undefined;
        const value = lines.number(column, column + 5);
        if (Number.isNaN(value) || lines.length < column + 5) return undefined;
        tecu[row * longitudeCount + index] = value === 9999 ? Number.NaN : value * factor;
      }
      row++;
    } else if (name !== "COMMENT") return undefined;
  }
  return Number.isNaN(timeS) ? undefined : { timeS, tecu };
}
