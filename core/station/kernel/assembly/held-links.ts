// Links are modelled satellite by satellite, and the table wants them epoch by epoch. They are held here in between.
import { Bytes, Doubles, Ints } from "../../../base/assembly/portable";
import { SPEED_OF_LIGHT_M_S } from "../../../base/constants";
import { select } from "../../../base/select";
import {
  azimuthRad,
  channelOf,
  elevationRad,
  gradientMapping,
  lineOfSight,
  linkEpoch,
  linkSatellite,
  linkStart,
  observationStart,
  passOf,
  productSigmaM,
  wetMapping,
} from "./table";

/** Room for a `Link` and an `Observation` each, and how many links, observations and passes there are. */
declare const heldLinks: Bytes;
declare const heldObservations: Bytes;
export declare const heldCounts: Ints;
export const LINKS = 0;
export const OBSERVATIONS = 1;
export const PASSES = 2;

/** The table's columns that the adjustment does not read. */
declare const bodyDirection: Doubles;
declare const travelTimeS: Doubles;
declare const satelliteClockM: Doubles;
declare const aprioriTecu: Doubles;
declare const residualM: Doubles;
/** Per epoch that has links: which one of the receiver it is, and its clock. */
declare const keptEpoch: Ints;
declare const epochClockM: Doubles;
/** The held links in the table's order, and where those of each of the receiver's epochs end. */
declare const linkOrder: Ints;
declare const epochEnd: Ints;
declare const linkClocksM: Doubles;
/** The held passes in the table's order, and the place of each in it. */
declare const passOrder: Ints;
declare const passRank: Ints;

/** What the table has of one link. */
@unmanaged
export class Link {
  sightX: f64 = 0;
  sightY: f64 = 0;
  sightZ: f64 = 0;
  bodyX: f64 = 0;
  bodyY: f64 = 0;
  bodyZ: f64 = 0;
  elevationRad: f64 = 0;
  azimuthRad: f64 = 0;
  geometricM: f64 = 0;
  wetMapping: f64 = 0;
  gradientMapping: f64 = 0;
  satelliteClockM: f64 = 0;
  tecu: f64 = 0;
  productSigmaM: f64 = 0;
  epoch: i32 = 0;
  satellite: i32 = 0;
  firstObservation: i32 = 0;
  endObservation: i32 = 0;
}

export function heldLink(index: i32): Link {
  return changetype<Link>(changetype<usize>(heldLinks) + index * offsetof<Link>());
}

@unmanaged
class Observation {
  residualM: f64 = 0;
  channel: i32 = 0;
  pass: i32 = 0;
}

export function heldObservation(index: i32): Observation {
  return changetype<Observation>(changetype<usize>(heldObservations) + index * offsetof<Observation>());
}

function orderLinks(): void {
  for (let held = 0; held < linkOrder.length; held++) epochEnd[heldLink(held).epoch + 1] += 1;
  for (let epoch = 1; epoch < epochEnd.length; epoch++) epochEnd[epoch] += epochEnd[epoch - 1];
  for (let held = 0; held < linkOrder.length; held++) {
    const epoch = heldLink(held).epoch;
    linkOrder[epochEnd[epoch]] = held;
    epochEnd[epoch] += 1;
  }
}

function writeGeometry(row: i32, link: Link): void {
  lineOfSight[3 * row] = link.sightX;
  lineOfSight[3 * row + 1] = link.sightY;
  lineOfSight[3 * row + 2] = link.sightZ;
  bodyDirection[3 * row] = link.bodyX;
  bodyDirection[3 * row + 1] = link.bodyY;
  bodyDirection[3 * row + 2] = link.bodyZ;
  linkSatellite[row] = link.satellite;
  elevationRad[row] = link.elevationRad;
  azimuthRad[row] = link.azimuthRad;
  travelTimeS[row] = link.geometricM / SPEED_OF_LIGHT_M_S;
  wetMapping[row] = link.wetMapping;
  gradientMapping[row] = link.gradientMapping;
  satelliteClockM[row] = link.satelliteClockM;
  aprioriTecu[row] = link.tecu;
  productSigmaM[row] = link.productSigmaM;
}

/** The median of the first codes of the links in these rows. */
function findClockM(first: i32, end: i32): f64 {
  for (let row = first; row < end; row++)
    linkClocksM[row - first] = heldObservation(heldLink(linkOrder[row]).firstObservation).residualM;
  return select(linkClocksM, end - first, (end - first) >> 1);
}

/** Writes the table, with passes numbered in time order and each epoch's clock taken off. Returns the epochs that have links. */
export function writeTable(): i32 {
  let kept = 0;
  let o = 0;
  let passes = 0;
  orderLinks();
  passRank.fill(-1, passRank.length);
  for (let epoch = 0, row = 0; epoch < epochEnd.length - 1; epoch++) {
    if (row === epochEnd[epoch]) continue;
    const clockM = findClockM(row, epochEnd[epoch]);
    linkStart[kept] = row;
    for (; row < epochEnd[epoch]; row++) {
      const link = heldLink(linkOrder[row]);
      writeGeometry(row, link);
      linkEpoch[row] = kept;
      observationStart[row] = o;
      for (let held = link.firstObservation, end = link.endObservation; held < end; held++, o++) {
        const observation = heldObservation(held);
        const pass = observation.pass;
        if (pass >= 0 && passRank[pass] < 0) {
          passOrder[passes] = pass;
          passRank[pass] = passes++;
        }
        channelOf[o] = observation.channel;
        passOf[o] = pass < 0 ? pass : passRank[pass];
        residualM[o] = observation.residualM - clockM;
      }
    }
    keptEpoch[kept] = epoch;
    epochClockM[kept++] = clockM;
  }
  linkStart[kept] = linkOrder.length;
  observationStart[linkOrder.length] = o;
  return kept;
}
