import { RAD_PER_DEG } from "../../base/constants.ts";
import { toGeodetic } from "../../base/geodetic.ts";
import { type Day, dayStartS, SECONDS_PER_DAY } from "../../base/time.ts";
import { dot, unit, type Vec3 } from "../../base/vector.ts";
import { addGram, cholesky, matrix, solve, transposed } from "../../estimation/dense.ts";
import type { Ionex } from "../../formats/ionex.ts";
import { MEAN_EARTH_RADIUS_M, piercePoint, SHELL_HEIGHT_M } from "../../models/ionosphere/shell.ts";
import { harmonicIndex, schmidtFactor, solidHarmonics } from "../../models/spherical-harmonics.ts";
import type { StationResult } from "../station-result.ts";
import { forEachCalibrated, type Levels } from "./levels.ts";

const MIN_STATIONS = 30;
const MAX_DEGREE = 15;
/** A global map needs a station within this angle of nine tenths of the Earth. */
const REACH_RAD = 30 * RAD_PER_DEG;
const MIN_COVERAGE = 0.9;
const SPACING_S = 7200;
const CUTOFF_DEG = 15;
/** About this many samples go into the maps, however many stations there are. */
const SAMPLES = 50_000;
/** Of a sample, allowing for errors that its neighbours share; and of a coefficient of degree 1, falling with the degree. */
const SIGMA_TECU = { sample: 6, coefficient: 15 };
const GRID = {
  latitudeFirstDeg: 87.5,
  latitudeStepDeg: -2.5,
  latitudeCount: 71,
  longitudeFirstDeg: -180,
  longitudeStepDeg: 5,
  longitudeCount: 73,
};

const direction = (latitudeRad: number, longitudeRad: number): Vec3 => [
  Math.cos(latitudeRad) * Math.cos(longitudeRad),
  Math.cos(latitudeRad) * Math.sin(longitudeRad),
  Math.sin(latitudeRad),
];

/** The degree of the spherical harmonics that these stations support; undefined when they don't cover the globe. */
export function supportedDegree(positionsM: readonly Vec3[]): number | undefined {
  if (positionsM.length < MIN_STATIONS) return undefined;
  const ups = positionsM.map(unit);
  const count = 500;
  const probes = Array.from({ length: count }, (_, i) =>
    direction(Math.asin((2 * i + 1) / count - 1), i * Math.PI * (3 - Math.sqrt(5))),
  );
  const covered = probes.filter((probe) => ups.some((up) => dot(up, probe) >= Math.cos(REACH_RAD)));
  return covered.length < MIN_COVERAGE * count
    ? undefined
    : Math.min(MAX_DEGREE, Math.floor(1.1 * Math.sqrt(ups.length)));
}

/** Fills a row with the fully normalised harmonics of a direction, by degree. */
function harmonics(degree: number) {
  const size = harmonicIndex(degree, degree) + 1;
  const [cosines, sines, factors] = [0, 1, 2].map(() => new Float64Array(size));
  for (let n = 0; n <= degree; n++)
    for (let m = 0; m <= n; m++) factors[harmonicIndex(n, m)] = Math.sqrt(2 * n + 1) * schmidtFactor(n, m);
  return ([x, y, z]: Vec3, scale: number, out: Float64Array, at: number) => {
    solidHarmonics(x, y, z, degree, cosines, sines);
    for (let n = 0, i = 0; n <= degree; n++) {
      for (let m = 0; m <= n; m++, i++) {
        out[at++] = scale * factors[i] * cosines[i];
        if (m > 0) out[at++] = scale * factors[i] * sines[i];
      }
    }
  };
}

/**
 * Global maps of vertical TEC on a thin shell (Schaer 1999), from the stations' calibrated slant TEC. Each map is fitted
 * to the samples of the four hours around it, which are turned with the Sun.
 */
export function fitMaps(stations: readonly StationResult[], levels: Levels, day: Day, degree: number): Ionex {
  const total = stations.reduce((sum, { tec }) => tec.reduce((own, { samples }) => own + samples.length / 4, sum), 0);
  const stride = Math.ceil(total / SAMPLES);
  const samples: { secondOfDay: number; latitudeRad: number; longitudeRad: number; mapping: number; tecu: number }[] =
    [];
  let seen = 0;
  for (const station of stations) {
    const place = toGeodetic(station.positionM);
    forEachCalibrated(station, levels, (satellite, secondOfDay, azimuthRad, elevationRad, tecu) => {
      // The level of a GLONASS arc is uncertain by several TECU.
      if (satellite[0] === "R" || elevationRad < CUTOFF_DEG * RAD_PER_DEG || seen++ % stride !== 0) return;
      samples.push({ secondOfDay, tecu, ...piercePoint(place, azimuthRad, elevationRad) });
    });
  }

  const size = (degree + 1) ** 2;
  const fill = harmonics(degree);
  const cells = GRID.latitudeCount * GRID.longitudeCount;
  const grid = new Float64Array(cells * size);
  for (let cell = 0; cell < cells; cell++) {
    const latitudeDeg = GRID.latitudeFirstDeg + GRID.latitudeStepDeg * Math.floor(cell / GRID.longitudeCount);
    const longitudeDeg = GRID.longitudeFirstDeg + GRID.longitudeStepDeg * (cell % GRID.longitudeCount);
    fill(direction(latitudeDeg * RAD_PER_DEG, longitudeDeg * RAD_PER_DEG), 1, grid, cell * size);
  }

  const windows = Array.from({ length: SECONDS_PER_DAY / SPACING_S + 1 }, (_, map) => ({
    mapS: map * SPACING_S,
    near: samples.filter(({ secondOfDay }) => Math.abs(secondOfDay - map * SPACING_S) < SPACING_S),
  })).filter(({ near }) => near.length >= size);
  const tecu = new Float32Array(windows.length * cells);
  for (const [map, { mapS, near }] of windows.entries()) {
    const rows = new Float64Array(near.length * size);
    const coefficients = new Float64Array(size);
    for (const [i, sample] of near.entries()) {
      const lagS = sample.secondOfDay - mapS;
      const root = Math.sqrt(1 - Math.abs(lagS) / SPACING_S) / SIGMA_TECU.sample;
      fill(
        direction(sample.latitudeRad, sample.longitudeRad + (2 * Math.PI * lagS) / SECONDS_PER_DAY),
        root,
        rows,
        i * size,
      );
      for (let k = 0; k < size; k++) coefficients[k] += (rows[i * size + k] * root * sample.tecu) / sample.mapping;
    }
    const normals = matrix(new Float64Array(size * size), size, size);
    addGram(normals, transposed(matrix(rows, near.length, size)));
    for (let k = 0; k < size; k++)
      normals.data[k * (size + 1)] += Math.max(0.01, Math.floor(Math.sqrt(k))) ** 4 / SIGMA_TECU.coefficient ** 2;
    cholesky(normals);
    solve(normals, coefficients);
    for (let cell = 0; cell < cells; cell++) {
      let sum = 0;
      for (let k = 0; k < size; k++) sum += grid[cell * size + k] * coefficients[k];
      tecu[map * cells + cell] = Math.min(999, Math.max(0, sum));
    }
  }
  return {
    ...GRID,
    timeS: Float64Array.from(windows, ({ mapS }) => dayStartS(day) + mapS),
    heightM: SHELL_HEIGHT_M,
    baseRadiusM: MEAN_EARTH_RADIUS_M,
    tecu,
    biases: [],
    cutoffDeg: CUTOFF_DEG,
    description: [`Spherical harmonics to degree ${degree}, from the slant TEC of ${stations.length} stations.`],
  };
}
