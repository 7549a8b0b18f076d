import type { Day } from "../base/time.ts";
import { subtract, type Vec3 } from "../base/vector.ts";
import { packContainer, unpackContainer } from "../formats/container.ts";
import type { Equipment } from "../formats/observations/index.ts";
import { nearestToGrid } from "./epoch-grid.ts";
import type { LinkTable } from "./link-table.ts";
import { epochPositionsM } from "./outputs/epoch-positions.ts";
import type { StationResult } from "./solve.ts";

const KIND = "station-contribution";
const VERSION = 1;
const INTERVAL_S = 300;

/**
 * What the network stage needs of a station: its screened, linearised and weighted observations at 300 s, free of any
 * bias and datum. They are smaller than the normal equations of a day's ambiguities, and serve every network setup.
 */
export interface Contribution {
  station: string;
  day: Day;
  domes: string;
  equipment: Equipment;
  kinematic: boolean;
  /** The station's own solution for the marker, and the point of linearisation of the table. */
  positionM: Vec3;
  /** Of that solution, 3 × 3. */
  covarianceM2: number[];
  /** Per epoch: the zenith delay that the computed values include. They include no gradients. */
  zenithAprioriM: Float64Array;
  /** The name of the troposphere model. */
  mapping: string;
  table: LinkTable;
}

export function makeContribution(result: StationResult): Contribution {
  const { solution, site, results } = result;
  const { estimate } = result.raw;
  const rejected = estimate.kernel.view("rejected");
  const { epochs, links, observations, satellites, channels, passes } = estimate.design.table;
  const positionsM = epochPositionsM(result);
  const kept = { epochs: [] as number[], links: [] as number[], observations: [] as number[] };
  const [linkStart, observationStart] = [[0], [0]];
  const residualM: number[] = [];
  const passOf = new Map<number, number>([[-1, -1]]);

  for (const epoch of nearestToGrid(epochs.secondOfDay, INTERVAL_S)) {
    const [x, y, z] = subtract(positionsM[epoch], epochs.markerM[epoch]);
    for (let link = epochs.linkStart[epoch]; link < epochs.linkStart[epoch + 1]; link++) {
      const sight = links.lineOfSight;
      const nearerM = x * sight[3 * link] + y * sight[3 * link + 1] + z * sight[3 * link + 2];
      for (let o = links.observationStart[link]; o < links.observationStart[link + 1]; o++) {
        if (rejected[o] || observations.excluded[o]) continue;
        if (!passOf.has(observations.pass[o])) passOf.set(observations.pass[o], passOf.size - 1);
        kept.observations.push(o);
        residualM.push(observations.residualM[o] + nearerM);
      }
      if (kept.observations.length === observationStart.at(-1)) continue;
      kept.links.push(link);
      observationStart.push(kept.observations.length);
    }
    if (kept.links.length === linkStart.at(-1)) continue;
    kept.epochs.push(epoch);
    linkStart.push(kept.links.length);
  }

  const pick = (column: Float64Array, rows: number[], width = 1) => {
    const picked = new Float64Array(rows.length * width);
    for (let i = 0; i < picked.length; i++) picked[i] = column[rows[Math.floor(i / width)] * width + (i % width)];
    return picked;
  };
  const sigmas = (weights: Float64Array, rows: number[]) => pick(weights, rows).map((weight) => 1 / Math.sqrt(weight));
  const { calibration: _, match: __, ...equipment } = site.setupAt(43_200);
  return {
    station: solution.station,
    day: result.day,
    domes: solution.domes,
    equipment,
    kinematic: results.motionEnuM !== undefined,
    positionM: results.positionM,
    covarianceM2: solution.covariance.flat(),
    zenithAprioriM: pick(epochs.zenithAprioriM, kept.epochs),
    mapping: site.troposphere.name,
    table: {
      satellites,
      channels: channels.map(({ satellite, code, frequencyHz }) => ({ satellite, code, frequencyHz })),
      passes: [...passOf.keys()].slice(1).map((pass) => passes[pass]),
      epochs: {
        secondOfDay: pick(epochs.secondOfDay, kept.epochs),
        clockM: pick(epochs.clockM, kept.epochs),
        linkStart: Int32Array.from(linkStart),
      },
      links: {
        satellite: Int32Array.from(kept.links, (link) => links.satellite[link]),
        observationStart: Int32Array.from(observationStart),
        lineOfSight: pick(links.lineOfSight, kept.links, 3),
        bodyDirection: pick(links.bodyDirection, kept.links, 3),
        elevationRad: pick(links.elevationRad, kept.links),
        azimuthRad: pick(links.azimuthRad, kept.links),
        travelTimeS: pick(links.travelTimeS, kept.links),
        wetMapping: pick(links.wetMapping, kept.links),
        gradientMapping: pick(links.gradientMapping, kept.links),
        satelliteClockM: pick(links.satelliteClockM, kept.links),
        rangeSigmaM: sigmas(estimate.kernel.view("rangePriorWeight"), kept.links),
      },
      observations: {
        channel: Int32Array.from(kept.observations, (o) => observations.channel[o]),
        pass: Int32Array.from(kept.observations, (o) => passOf.get(observations.pass[o]) as number),
        residualM: Float64Array.from(residualM),
        sigmaM: sigmas(estimate.kernel.view("weight"), kept.observations),
      },
    },
  };
}

export const encodeContribution = (contribution: Contribution): Uint8Array =>
  packContainer(KIND, VERSION, contribution);

export const decodeContribution = (name: string, bytes: Uint8Array): Contribution =>
  unpackContainer<Contribution>(KIND, VERSION, name, bytes);
