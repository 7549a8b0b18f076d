import { RAD_PER_DEG } from "../../base/constants.ts";
import { rms } from "../../base/statistics.ts";
import type { Antenna } from "../../formats/antex.ts";

/**
 * A satellite's parameters, in metres: an offset that all bands share, then for each band its own further offset and
 * the amplitudes of its pattern's shapes. Two bands and a free ionosphere show only one combination of the two.
 */
export interface AntennaLayout {
  /** The a priori calibration. */
  antenna: Antenna;
  bands: number[];
  /** That of the Earth's limb. */
  maxNadirDeg: number;
}

const SHAPE_POWERS = [1, 3, 4, 5, 6];
const PER_BAND = 3 + SHAPE_POWERS.length;
const SHARED_SIGMA_M = 0.3;
const BAND_SIGMA_M = 0.03;
const SHAPE_SIGMA_M = 0.001;

export const firstOfBand = (rank: number): number => 3 + rank * PER_BAND;

export function parametersOf({ bands }: AntennaLayout): { name: string; sigma: number }[] {
  const offset = (prefix: string, sigma: number) =>
    [..."xyz"].map((axis) => ({ name: `${prefix}offset ${axis}`, sigma }));
  const ofBand = (band: number) => [
    ...offset(`band ${band} `, BAND_SIGMA_M),
    ...SHAPE_POWERS.map((_, shape) => ({ name: `band ${band} pattern ${shape + 1}`, sigma: SHAPE_SIGMA_M })),
  ];
  return [...offset("", SHARED_SIGMA_M), ...bands.flatMap(ofBand)];
}

/**
 * Polynomials in the nadir angle with an RMS of 1, at whole degrees. They are orthogonal to a constant, which the clock
 * would absorb, and to the cosine, which is the offset along z: the same separation as in the IGS's calibrations.
 */
export function nadirShapes(maxNadirDeg: number): Float64Array[] {
  const degrees = Float64Array.from({ length: maxNadirDeg + 1 }, (_, degree) => degree);
  const shapes = [
    degrees.map(() => 1),
    degrees.map((degree) => Math.cos(degree * RAD_PER_DEG)),
    ...SHAPE_POWERS.map((power) => degrees.map((degree) => (degree / maxNadirDeg) ** power)),
  ];
  for (const [rank, shape] of shapes.entries()) {
    for (const earlier of shapes.slice(0, rank)) {
      const shared = shape.reduce((sum, value, i) => sum + value * earlier[i], 0) / shape.length;
      shape.set(shape.map((value, i) => value - shared * earlier[i]));
    }
    const size = rms(shape);
    shape.set(shape.map((value) => value / size));
  }
  return shapes.slice(2);
}

/** Linear between whole degrees, and constant beyond the limb. */
export function shapeAt(shape: Float64Array, nadirDeg: number): number {
  const below = Math.floor(nadirDeg);
  if (below >= shape.length - 1) return shape[shape.length - 1];
  return shape[below] + (nadirDeg - below) * (shape[below + 1] - shape[below]);
}
