import { RAD_PER_DEG } from "../../base/constants.ts";
import { CLOCK_BANDS, carrierHz, type SatelliteId, systemOf } from "../../base/signals.ts";
import { rounded } from "../../base/statistics.ts";
import { dayStartS } from "../../base/time.ts";
import type { Antex } from "../../formats/antex.ts";
import { calibrationFor, findSatelliteAntenna } from "../../models/antenna.ts";
import type { Estimate, Family } from "../family.ts";
import type { AprioriArc, OrbitModel } from "../model.ts";
import { type AntennaLayout, firstOfBand, nadirShapes, parametersOf, shapeAt } from "./layout.ts";
import { ANTENNA_NORMALS, packDay } from "./stack.ts";

const GEOSYNCHRONOUS_FROM_M = 3.5e7;
const DATUM_SIGMA_M = 0.001;

function layoutOf(
  { satellite, parameters: [x, y, z] }: AprioriArc,
  antex: Antex,
  noonS: number,
): AntennaLayout | undefined {
  const antenna = findSatelliteAntenna(antex, satellite, noonS);
  if (!antenna) return undefined;
  const system = systemOf(satellite);
  const calibrated = antenna.patterns
    .map(({ band }) => Number(band.slice(1)))
    .filter((band) => carrierHz(system, band) > 0);
  // Older ANTEX files lack L5, although the satellite sends it.
  const bands = new Set([...CLOCK_BANDS[system], ...calibrated, ...(/^BLOCK (IIF|III)/.test(antenna.type) ? [5] : [])]);
  return { antenna, bands: [...bands], maxNadirDeg: Math.hypot(x, y, z) > GEOSYNCHRONOUS_FROM_M ? 9 : 14 };
}

/** The day's correction to one axis of the offset that the clock bands' ionosphere-free combination sees. */
function combinedOffsetM(satellite: SatelliteId, { values, covariance }: Estimate, axis: number) {
  const [first, second] = CLOCK_BANDS[systemOf(satellite)].map((band) => carrierHz(systemOf(satellite), band) ** 2);
  const terms = [
    [axis, 1],
    [firstOfBand(0) + axis, first / (first - second)],
    [firstOfBand(1) + axis, -second / (first - second)],
  ];
  let [value, variance] = [0, 0];
  for (const [i, a] of terms) {
    value += a * values[i];
    for (const [j, b] of terms) variance += a * b * covariance[i * values.length + j];
  }
  return { value: rounded(value, 4), sigma: rounded(Math.sqrt(variance), 4) };
}

/** Corrections to the offsets and nadir patterns of the satellites' antennas, per band (thesis, section 5.1). */
export function antennaFamily({ day, arcs }: OrbitModel, antex: Antex) {
  const parameters: Family["parameters"] = [];
  const entries = new Map<
    SatelliteId,
    { layout: AntennaLayout; first: number; count: number; shapes: Float64Array[]; ranks: number[] }
  >();
  // A common change along z is a change of the network's scale, so each system's mean stays that of the ANTEX file.
  const datum = new Map<string, number[]>();
  for (const arc of arcs) {
    const layout = layoutOf(arc, antex, dayStartS(day + 0.5));
    if (!layout) continue;
    const own = parametersOf(layout);
    entries.set(arc.satellite, {
      layout,
      first: parameters.length,
      count: own.length,
      shapes: nadirShapes(layout.maxNadirDeg),
      ranks: [],
    });
    for (const { name, sigma } of own) {
      const group = arc.satellite[0] + name;
      if (name.endsWith("offset z")) datum.set(group, [...(datum.get(group) ?? []), parameters.length]);
      parameters.push({ name: `${arc.satellite} ${name}`, sigma });
    }
  }

  const family: Family = {
    name: "satellite antennas",
    parameters,
    constraints: [...datum.values()].map((indices) => ({
      indices,
      coefficients: indices.map(() => 1),
      sigma: DATUM_SIGMA_M,
    })),
    rangePartials({ satellite, bodyDirection }, add) {
      const entry = entries.get(satellite);
      for (let axis = 0; entry && axis < 3; axis++) add(entry.first + axis, -bodyDirection[axis]);
    },
    bandPartials({ satellite, bodyDirection }, band, add) {
      const entry = entries.get(satellite);
      if (!entry) return;
      const { antenna, bands } = entry.layout;
      // A band without a calibration of its own goes with the one that stands in for it.
      entry.ranks[band] ??= bands.includes(band)
        ? bands.indexOf(band)
        : Math.max(0, bands.indexOf(Number(calibrationFor(antenna, systemOf(satellite), band).band.slice(1))));
      const rank = entry.ranks[band];
      const first = entry.first + firstOfBand(rank);
      const nadirDeg = Math.acos(Math.min(1, bodyDirection[2])) / RAD_PER_DEG;
      for (let axis = 0; axis < 3; axis++) add(first + axis, -bodyDirection[axis]);
      for (let k = 0; k < entry.shapes.length; k++) add(first + 3 + k, shapeAt(entry.shapes[k], nadirDeg));
    },
  };

  /** Only satellites with a sound orbit are kept. */
  function finish({ values, covariance }: Estimate, sound: SatelliteId[]) {
    const kept = [...entries].filter(([satellite]) => sound.includes(satellite));
    const blocks = kept.map(([satellite, { layout, first, count }]) => {
      const element = (at: number) =>
        covariance[(first + Math.floor(at / count)) * values.length + first + (at % count)];
      const estimate = {
        values: values.slice(first, first + count),
        covariance: Float64Array.from({ length: count * count }, (_, at) => element(at)),
      };
      return { satellite, layout, estimate };
    });
    return {
      file: { name: ANTENNA_NORMALS, bytes: packDay(antex.model, blocks) },
      summary: blocks.map(({ satellite, layout, estimate }) => ({
        satellite,
        vehicle: layout.antenna.vehicle,
        offsetM: [0, 1, 2].map((axis) => combinedOffsetM(satellite, estimate, axis)),
      })),
    };
  }
  return { family, finish };
}
