import { ZerodiffError } from "../../base/diagnostics.ts";
import { systemOf } from "../../base/signals.ts";
import type { Vec3 } from "../../base/vector.ts";
import { cholesky, invert, matrix, solve } from "../../estimation/dense.ts";
import { type Antenna, type AntennaPattern, writeAntex } from "../../formats/antex.ts";
import { packContainer, unpackContainer } from "../../formats/container.ts";
import { calibrationFor } from "../../models/antenna.ts";
import type { Estimate } from "../family.ts";
import { type AntennaLayout, firstOfBand, nadirShapes, parametersOf, shapeAt } from "./layout.ts";

/** Beside the network's solution.json. */
export const ANTENNA_NORMALS = "antenna-normals.bin";
const KIND = "antenna-normals";
const VERSION = 1;

/** What the observations say about one antenna, with every other parameter eliminated and its own priors taken out. */
interface AntennaNormals {
  layout: AntennaLayout;
  normals: Float64Array;
  rightSide: Float64Array;
}

function addPriors(normals: Float64Array, layout: AntennaLayout, sign: number): void {
  const parameters = parametersOf(layout);
  for (const [k, { sigma }] of parameters.entries()) normals[k * parameters.length + k] += sign / sigma ** 2;
}

/**
 * The adjustment may scale a covariance as a whole, priors included, and they would then not cancel. The scale shows
 * where only the priors act: in moving the shared offset one way and every band's the other.
 */
function priorScale(layout: AntennaLayout, normals: Float64Array): number {
  const parameters = parametersOf(layout);
  const unobservable = [[0, 1], ...layout.bands.map((_, rank) => [firstOfBand(rank), -1])];
  let [found, expected] = [0, 0];
  for (const [i, a] of unobservable) {
    expected += 1 / parameters[i].sigma ** 2;
    for (const [j, b] of unobservable) found += a * b * normals[i * parameters.length + j];
  }
  return found / expected;
}

/** Correlations between satellites are dropped, so that a day takes 200 kB and days of any constellation add up. */
export function packDay(model: string, estimates: { layout: AntennaLayout; estimate: Estimate }[]): Uint8Array {
  const antennas = estimates.flatMap(({ layout, estimate }): AntennaNormals[] => {
    const factor = matrix(estimate.covariance.slice(), estimate.values.length);
    if (cholesky(factor) >= 0) return [];
    const rightSide = estimate.values.slice();
    solve(factor, rightSide);
    invert(factor);
    const scale = priorScale(layout, factor.data);
    const normals = factor.data.map((value) => value / scale);
    addPriors(normals, layout, -1);
    return [{ layout, normals, rightSide: rightSide.map((value) => value / scale) }];
  });
  return packContainer(KIND, VERSION, { model, antennas });
}

function correctedAntenna({ antenna, bands, maxNadirDeg }: AntennaLayout, values: Float64Array): Antenna {
  const system = systemOf(antenna.serial);
  const shapes = nadirShapes(maxNadirDeg);
  const patterns = bands.flatMap((band, rank): AntennaPattern[] => {
    const own = values.subarray(firstOfBand(rank));
    const used = calibrationFor(antenna, system, band).band;
    const changeM = (node: number) => {
      const nadirDeg = antenna.zenithFirstDeg + (node % antenna.zenithCount) * antenna.zenithStepDeg;
      return shapes.reduce((sum, shape, k) => sum + own[3 + k] * shapeAt(shape, nadirDeg), 0);
    };
    const corrected = (patternM: Float64Array) => patternM.map((value, node) => value + changeM(node));
    return antenna.patterns
      .filter((pattern) => pattern.band === used)
      .map(({ offsetM, meanM, gridM }) => {
        const [x, y, z] = offsetM.map((value, axis) => value + values[axis] + own[axis]);
        return {
          band: `${system}0${band}`,
          offsetM: [x, y, z] as Vec3,
          meanM: corrected(meanM),
          gridM: gridM && corrected(gridM),
        };
      });
  });
  return { ...antenna, patterns: patterns.sort((a, b) => (a.band < b.band ? -1 : 1)) };
}

const calibrationKey = ({ antenna, bands, maxNadirDeg }: AntennaLayout) =>
  JSON.stringify([antenna.patterns, bands, maxNadirDeg]);

/** Adds up the days' normal equations by space vehicle, in memory that does not grow with the days. */
export class AntennaStack {
  private model = "";
  private readonly vehicles = new Map<string, AntennaNormals & { entries: Map<string, Antenna> }>();

  /** Returns the day's number of antennas. Throws, and adds nothing, if their a priori calibrations have changed. */
  add(name: string, bytes: Uint8Array): number {
    const day = unpackContainer<{ model: string; antennas: AntennaNormals[] }>(KIND, VERSION, name, bytes);
    const vehicleOf = ({ antenna }: AntennaLayout) => antenna.vehicle || `${antenna.serial} ${antenna.validFromS}`;
    for (const { layout } of day.antennas) {
      const earlier = this.vehicles.get(vehicleOf(layout))?.layout;
      if (!earlier || calibrationKey(earlier) === calibrationKey(layout)) continue;
      throw new ZerodiffError("antenna-stack-mixed", `the a priori antenna of ${layout.antenna.serial} has changed`, {
        file: name,
      });
    }
    this.model ||= day.model;
    for (const { layout, normals, rightSide } of day.antennas) {
      const sum = this.vehicles.get(vehicleOf(layout));
      const added = (values: Float64Array, to?: Float64Array) => values.map((value, i) => value + (to?.[i] ?? 0));
      // A vehicle has one entry for each time that it was given a number.
      const entries = (sum?.entries ?? new Map()).set(
        `${layout.antenna.serial} ${layout.antenna.validFromS}`,
        layout.antenna,
      );
      this.vehicles.set(vehicleOf(layout), {
        layout,
        entries,
        normals: added(normals, sum?.normals),
        rightSide: added(rightSide, sum?.rightSide),
      });
    }
    return day.antennas.length;
  }

  /** The a priori calibrations plus the corrections of all days, as an ANTEX file of satellite antennas. */
  antex(): Uint8Array {
    const antennas = [...this.vehicles.values()].flatMap(({ layout, entries, normals, rightSide }) => {
      const factor = matrix(normals.slice(), rightSide.length);
      addPriors(factor.data, layout, 1);
      cholesky(factor, { onDefect: () => undefined });
      const values = rightSide.slice();
      solve(factor, values);
      return [...entries.values()].map((antenna) => correctedAntenna({ ...layout, antenna }, values));
    });
    antennas.sort((a, b) => a.serial.localeCompare(b.serial, "en") || a.validFromS - b.validFromS);
    return writeAntex(antennas, this.model);
  }
}
