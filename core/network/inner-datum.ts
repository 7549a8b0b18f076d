import type { SatelliteId } from "../base/signals.ts";
import { add, type Vec3 } from "../base/vector.ts";
import { cholesky, matrix, solveLower } from "../estimation/dense.ts";
import { helmertPartials } from "../estimation/helmert.ts";
import type { Sinex } from "../formats/sinex/index.ts";
import type { Adjustment } from "./adjustment/adjustment.ts";
import { single } from "./adjustment/unknowns.ts";
import { CLOCK_STEP_S, type ClockSample, translationFromClocks } from "./clock-translation.ts";
import { epochIndices, satelliteClockName } from "./families/clocks.ts";
import { addFamilyConstraints } from "./families/global.ts";
import { positionName } from "./families/position.ts";
import { agreeing, type FramePoint, framePoints } from "./frame.ts";
import type { NetworkModel } from "./model.ts";
import type { Site } from "./site.ts";

const SIGMA_M = 0.0001;
/** Free clocks cost a remote station most of its strength, so each is also drawn toward its solution on precise ones. */
const MIN_OWN_SIGMA_M = 0.002;
const MIN_ORBIT_STATIONS = 3;
/** Multipath and weather last for hours, so real errors are this much larger than the adjustment's sigmas. */
const REAL_PER_FORMAL_SIGMA = 2.5;

/** What holds the network in place when the satellite clocks no longer do. */
export interface InnerDatum {
  /**
   * `own`: the stations' own solutions on precise clocks. `clocks`: the held orbits, and the stability of the satellite
   * clocks. `none`: the orbits alone.
   */
  source: "frame" | "own" | "clocks" | "none";
  points: FramePoint[];
}

/** With `adjustment`, stations are judged against the frame by its coordinates rather than by their own. */
export function chooseDatum(
  model: NetworkModel,
  sites: readonly Site[],
  frame?: Sinex,
  adjustment?: Adjustment,
): InnerDatum {
  const stations = sites
    .filter(({ contribution }) => !contribution.kinematic)
    .map((site) => ({
      station: site.name,
      positionM: adjustment ? adjustedPositionM(site, adjustment) : site.contribution.positionM,
    }));
  const points = framePoints(frame, sites[0].contribution.day, stations);
  if (points.length >= (model.extension ? MIN_ORBIT_STATIONS : 1)) return { source: "frame", points: agreeing(points) };
  if (model.extension || !model.preciseClocks || stations.length === 0) return { source: "none", points: [] };
  return { source: "own", points: stations.map((station) => ({ ...station, frameM: station.positionM })) };
}

export function adjustedPositionM({ name, contribution }: Site, { unknowns, values }: Adjustment): Vec3 {
  const at = unknowns.find(positionName(name));
  return at === undefined
    ? contribution.positionM
    : add(contribution.positionM, [values[at], values[at + 1], values[at + 2]]);
}

/**
 * No net translation against the points, and no net rotation when orbits are estimated. With no points, the orbit
 * families' own conditions orient the network.
 */
export function constrainToDatum(
  { unknowns, designs }: Adjustment,
  { source, points }: InnerDatum,
  { extension }: NetworkModel,
): void {
  if (points.length === 0) {
    for (const { name, orientation } of extension?.families ?? []) addFamilyConstraints(unknowns, name, orientation);
    return;
  }
  if (source === "own") {
    for (const { site } of designs) {
      const first = unknowns.find(positionName(site.name));
      for (let axis = 0; first !== undefined && axis < 3; axis++) {
        const ownM = Math.sqrt(site.contribution.covarianceM2[4 * axis]) / REAL_PER_FORMAL_SIGMA;
        unknowns.constraints.push({ ...single(first + axis), value: 0, sigma: Math.max(MIN_OWN_SIGMA_M, ownM) });
      }
    }
  }
  const linearisedM = new Map(designs.map(({ site }) => [site.name, site.contribution.positionM]));
  for (let parameter = 0; parameter < (extension ? 6 : 3); parameter++) {
    const [indices, coefficients]: number[][] = [[], []];
    let value = 0;
    for (const { station, frameM } of points) {
      for (const [axis, row] of helmertPartials(frameM).entries()) {
        indices.push((unknowns.find(positionName(station)) as number) + axis);
        coefficients.push(row[parameter] / points.length);
        value += (row[parameter] * (frameM[axis] - (linearisedM.get(station) as Vec3)[axis])) / points.length;
      }
    }
    unknowns.constraints.push({ indices, coefficients, value, sigma: SIGMA_M });
  }
}

/**
 * Adds what the estimated clocks show of the network's translation to a solved adjustment, as three observations of
 * the stations' mean position. False when they show nothing.
 */
export function constrainToClocks(adjustment: Adjustment, { epochs }: NetworkModel): boolean {
  const { unknowns, values, designs } = adjustment;
  const firsts = designs.flatMap(({ site }) => unknowns.find(positionName(site.name)) ?? []);
  const translation = firsts.length > 0 ? translationFromClocks(clockSamples(adjustment, epochs)) : undefined;
  if (!translation) return false;
  const root = matrix(translation.covarianceM2, 3);
  if (cholesky(root) >= 0) return false;
  const whitening = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
  solveLower(root, matrix(whitening, 3));
  const indices = firsts.flatMap((first) => [first, first + 1, first + 2]);
  for (let row = 0; row < 3; row++) {
    const coefficients = indices.map((_, i) => whitening[3 * row + (i % 3)] / firsts.length);
    const value = indices.reduce((sum, at, i) => sum + coefficients[i] * (values[at] - translation.errorM[i % 3]), 0);
    unknowns.constraints.push({ indices, coefficients, value, sigma: 1 / REAL_PER_FORMAL_SIGMA });
  }
  return true;
}

/**
 * The clocks that at least two stations see, at epochs a step apart. Only the change of the line of sight along arcs
 * reaches a clock: where a station joins, its ambiguity takes up the difference.
 */
function clockSamples({ unknowns, values, designs }: Adjustment, epochs: readonly number[]) {
  const sums = new Map<SatelliteId, { clockM: number; stations: number; turn: number[]; turns: number }[]>();
  for (const { site } of designs) {
    const { lineOfSight, satelliteClockM } = site.contribution.table.links;
    const indices = epochIndices(site, epochs);
    for (const { satellite, links } of site.arcs) {
      const first = unknowns.find(satelliteClockName(satellite)) as number;
      const own = sums.get(satellite) ?? [];
      sums.set(satellite, own);
      for (const [i, link] of links.entries()) {
        const epoch = indices[site.epochOf[link]];
        own[epoch] ??= {
          clockM: satelliteClockM[link] + values[first + epoch],
          stations: 0,
          turn: [0, 0, 0],
          turns: 0,
        };
        own[epoch].stations++;
        if (i === 0 || indices[site.epochOf[links[i - 1]]] !== epoch - 1) continue;
        own[epoch].turns++;
        for (let axis = 0; axis < 3; axis++)
          own[epoch].turn[axis] += lineOfSight[3 * link + axis] - lineOfSight[3 * links[i - 1] + axis];
      }
    }
  }
  const stretches = new Map<SatelliteId, ClockSample[][]>();
  for (const [satellite, own] of sums) {
    const runs: ClockSample[][] = [];
    let lineOfSight = [0, 0, 0];
    own.forEach(({ clockM, stations, turn, turns }, epoch) => {
      if (turns === 0) runs.push([]);
      else lineOfSight = lineOfSight.map((component, axis) => component + turn[axis] / turns);
      if (stations > 1 && epochs[epoch] % CLOCK_STEP_S === 0)
        runs[runs.length - 1].push({ secondOfDay: epochs[epoch], clockM, lineOfSight });
    });
    stretches.set(satellite, runs);
  }
  return stretches;
}
