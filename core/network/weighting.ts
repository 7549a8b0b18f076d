import type { SatelliteId, System } from "../base/signals.ts";
import type { Adjustment } from "./adjustment/adjustment.ts";
import { linkEstimates } from "./adjustment/links.ts";
import { epochIndices } from "./families/clocks.ts";
import type { Site } from "./site.ts";

const START_M = { satellite: 0.003, station: 0.002 };
const FLOOR_M = { satellite: 0.001, station: 0.0005 };
/**
 * The errors of held orbits and antenna offsets last for hours. Ambiguities and coordinates absorb them, so residuals
 * hardly show them, and in a sparse network they shift all stations by centimetres. This much more error per link
 * leaves the coordinates to the systems with the best orbits.
 */
const HELD_ORBIT_SIGMA_M: Record<System, number> = { G: 0, R: 0.1, E: 0.003, C: 0.1, J: 0.1 };
/** Residuals beyond this many sigmas lose weight, with the fourth power of the excess. */
const OUTLIER_SIGMAS = 4;
/** A link whose variance has grown by more than this counts as unused. */
const REJECTED_INFLATION = 100;
const MAX_VARIANCE_M2 = 100;
/** The share of the redundancy that ambiguities and troposphere leave. */
const SLOW_SHARE = 0.85;
/** Below this redundancy a residual says nothing of its link. */
const MIN_REDUNDANCY = 0.03;
const PRIOR_COUNT = 20;
const ROUNDS = 5;

class Component {
  squares = 0;
  redundancy = 0;

  constructor(public varianceM2: number) {}

  update(floorM: number): void {
    const ratio = (this.squares + PRIOR_COUNT) / (this.redundancy + PRIOR_COUNT);
    this.varianceM2 = Math.max(floorM ** 2, this.varianceM2 * ratio);
    [this.squares, this.redundancy] = [0, 0];
  }
}

/**
 * The range error of a link when satellite clocks are estimated, so that the product's errors no longer count: a part
 * per satellite, for orbit and antenna, and a part per station that grows toward the horizon. Both are estimated from
 * the residuals (Förstner 1979), so a badly modelled satellite or station weighs itself down.
 */
export class RangeWeighting {
  private readonly satellites = new Map<SatelliteId, Component>();
  private readonly stations = new Map<string, Component>();
  private readonly rejected = new Map<string, number>();

  /** With `heldM2`, the satellites' parts are given, and their clocks are taken as known. */
  constructor(
    private readonly epochs: readonly number[],
    private readonly orbitsHeld: boolean,
    private readonly heldM2?: Record<SatelliteId, number>,
  ) {}

  get satelliteM2(): Record<SatelliteId, number> {
    return Object.fromEntries([...this.satellites].map(([id, { varianceM2 }]) => [id, varianceM2]));
  }

  rejectedLinks(site: Site): number {
    return this.rejected.get(site.name) ?? 0;
  }

  start(site: Site): void {
    const station = new Component(START_M.station ** 2);
    this.stations.set(site.name, station);
    const lastingM2 = this.lastingM2(site);
    for (const { satellite: id, system, links } of site.arcs) {
      const satellite = this.satellites.get(id) ?? new Component(this.heldM2?.[id] ?? START_M.satellite ** 2);
      this.satellites.set(id, satellite);
      for (const link of links)
        site.rangeVarianceM2[link] = satellite.varianceM2 + station.varianceM2 * slant(site, link) + lastingM2(system);
    }
  }

  /** Estimates the variances from the adjustment's residuals, and weighs outliers down. */
  learn(adjustment: Adjustment): void {
    const samples = this.samples(adjustment);
    for (let round = 0; round < ROUNDS; round++) {
      for (const { site, station, squaresM2, noiseM2, redundancy } of samples) {
        for (const arc of site.arcs) {
          const satellite = this.satellites.get(arc.satellite) as Component;
          for (const link of arc.links) {
            const stationM2 = station.varianceM2 * slant(site, link);
            const weight = 1 / (satellite.varianceM2 + stationM2 + noiseM2[link]);
            const square = Math.min(squaresM2[link] * weight, OUTLIER_SIGMAS ** 2 * redundancy[link]);
            satellite.squares += satellite.varianceM2 * weight * square;
            satellite.redundancy += satellite.varianceM2 * weight * redundancy[link];
            station.squares += stationM2 * weight * square;
            station.redundancy += stationM2 * weight * redundancy[link];
          }
        }
        station.update(FLOOR_M.station);
      }
      if (!this.heldM2) for (const satellite of this.satellites.values()) satellite.update(FLOOR_M.satellite);
    }

    for (const { site, station, squaresM2, noiseM2, redundancy } of samples) {
      const lastingM2 = this.lastingM2(site);
      let rejected = 0;
      for (const arc of site.arcs) {
        const satellite = this.satellites.get(arc.satellite) as Component;
        for (const link of arc.links) {
          const varianceM2 = satellite.varianceM2 + station.varianceM2 * slant(site, link) + noiseM2[link];
          const excess =
            squaresM2[link] / (varianceM2 * Math.max(redundancy[link], MIN_REDUNDANCY) * OUTLIER_SIGMAS ** 2);
          const inflation = Math.max(1, excess * excess);
          site.rangeVarianceM2[link] = Math.min(
            MAX_VARIANCE_M2,
            (varianceM2 + lastingM2(arc.system)) * inflation - noiseM2[link],
          );
          if (inflation > REJECTED_INFLATION) rejected++;
        }
      }
      this.rejected.set(site.name, rejected);
    }
  }

  private lastingM2({ arcs }: Site): (system: System) => number {
    const applies = this.orbitsHeld && arcs.some(({ system }) => system === "G" || system === "E");
    return (system) => (applies ? HELD_ORBIT_SIGMA_M[system] ** 2 : 0);
  }

  /** Each link's squared residual, and its redundancy as the two clocks that it shares leave it. */
  private samples({ designs, values }: Adjustment) {
    const ofSatellite = new Map([...this.satellites.keys()].map((id) => [id, new Float64Array(this.epochs.length)]));
    const parts = designs.map((design) => {
      const { site } = design;
      const { rangeResidualM, noiseM2 } = linkEstimates(design, values);
      const weights = noiseM2.map((varianceM2, link) => 1 / (varianceM2 + site.rangeVarianceM2[link]));
      const indices = epochIndices(site, this.epochs);
      const ofEpoch = new Float64Array(indices.length);
      for (const { satellite, links } of site.arcs) {
        const sums = ofSatellite.get(satellite) as Float64Array;
        for (const link of links) {
          sums[indices[site.epochOf[link]]] += weights[link];
          ofEpoch[site.epochOf[link]] += weights[link];
        }
      }
      return { site, squaresM2: rangeResidualM.map((residualM) => residualM ** 2), noiseM2, weights, indices, ofEpoch };
    });
    return parts.map(({ site, squaresM2, noiseM2, weights, indices, ofEpoch }) => {
      const redundancy = new Float64Array(weights.length);
      for (const { satellite, links } of site.arcs) {
        const sums = ofSatellite.get(satellite) as Float64Array;
        for (const link of links) {
          const epoch = site.epochOf[link];
          const satelliteShare = this.heldM2 ? 0 : weights[link] / sums[indices[epoch]];
          redundancy[link] = SLOW_SHARE * (1 - satelliteShare) * (1 - weights[link] / ofEpoch[epoch]);
        }
      }
      return { site, station: this.stations.get(site.name) as Component, squaresM2, noiseM2, redundancy };
    });
  }
}

const slant = (site: Site, link: number) => site.contribution.table.links.wetMapping[link] ** 2;
