import type { SatelliteId } from "../../base/signals.ts";
import type { FamilyFactory } from "../adjustment/design.ts";
import type { Site } from "../site.ts";

const RECEIVER_SIGMA_M = 10_000;
/** Far looser than any broadcast clock. It only sets each epoch's time scale: the mean correction is zero. */
const SATELLITE_SIGMA_M = 30;

export const receiverClockName = (station: string): string => `${station} clock`;
export const satelliteClockName = (satellite: SatelliteId): string => `${satellite} satellite clock`;

export const receiverClock: FamilyFactory = ({ name, contribution, epochOf }, unknowns) => {
  const count = contribution.table.epochs.secondOfDay.length;
  const first = unknowns.declare(receiverClockName(name), { scope: "epoch", sigma: RECEIVER_SIGMA_M, count });
  return { range: (link, add) => add(first + epochOf[link], 1) };
};

/** The whole seconds of the day at which any of the sites observes. */
export function commonEpochs(sites: readonly Site[]): number[] {
  const seconds = sites.flatMap(({ contribution }) => Array.from(contribution.table.epochs.secondOfDay, Math.round));
  return [...new Set(seconds)].sort((a, b) => a - b);
}

/** Per epoch of the site, its index among `epochs`; −1 when it has none. */
export function epochIndices({ contribution }: Site, epochs: readonly number[]): Int32Array {
  const indexOf = new Map(epochs.map((second, index) => [second, index]));
  return Int32Array.from(contribution.table.epochs.secondOfDay, (second) => indexOf.get(Math.round(second)) ?? -1);
}

/** Corrections to the clocks that the stations were computed with, in metres. */
export const satelliteClocks =
  (epochs: readonly number[]): FamilyFactory =>
  (site, unknowns) => {
    const declaration = { scope: "clock", sigma: SATELLITE_SIGMA_M, count: epochs.length, shared: true } as const;
    const first = site.arcs.map(({ satellite }) => unknowns.declare(satelliteClockName(satellite), declaration));
    const indices = epochIndices(site, epochs);
    return { range: (link, add) => add(first[site.arcOf[link]] + indices[site.epochOf[link]], -1) };
  };
