import { pick } from "../base/columns.ts";
import type { Day } from "../base/time.ts";
import { subtract, type Vec3 } from "../base/vector.ts";
import { packContainer, unpackContainer } from "../formats/container.ts";
import type { Equipment } from "../formats/observations/index.ts";
import { nearestToGrid } from "./epoch-grid.ts";
import { KeptRows, pickIndices, renumber, shiftResiduals, sigmas } from "./kept-rows.ts";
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
  const { epochs, links, observations, satellites, channels, passes } = estimate.design.table;
  const kept = new KeptRows(estimate.design.table, estimate.kernel.view("rejected"));
  for (const epoch of nearestToGrid(epochs.secondOfDay, INTERVAL_S)) kept.addEpoch(epoch);

  const positionsM = epochPositionsM(result);
  const lineOfSight = pick(links.lineOfSight, kept.links, 3);
  const residualM = pick(observations.residualM, kept.observations);
  for (const [row, epoch] of kept.epochs.entries()) {
    shiftResiduals(kept, row, subtract(positionsM[epoch], epochs.markerM[epoch]), lineOfSight, residualM);
  }
  const pass = pickIndices(observations.pass, kept.observations);
  const keptPasses = renumber(pass, passes.length);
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
      passes: keptPasses.map((old) => passes[old]),
      epochs: {
        secondOfDay: pick(epochs.secondOfDay, kept.epochs),
        clockM: pick(epochs.clockM, kept.epochs),
        linkStart: new Int32Array(kept.linkStart),
      },
      links: {
        satellite: pickIndices(links.satellite, kept.links),
        observationStart: new Int32Array(kept.observationStart),
        lineOfSight,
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
        channel: pickIndices(observations.channel, kept.observations),
        pass,
        residualM,
        sigmaM: sigmas(estimate.kernel.view("weight"), kept.observations),
      },
    },
  };
}

export const encodeContribution = (contribution: Contribution): Uint8Array =>
  packContainer(KIND, VERSION, contribution);

export const decodeContribution = (name: string, bytes: Uint8Array): Contribution =>
  unpackContainer<Contribution>(KIND, VERSION, name, bytes);
