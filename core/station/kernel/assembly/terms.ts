// The design of core/station/adjustment/design.ts, and the partials of one link that follow from it.
import { Doubles, Ints } from "../../../base/assembly/portable";
import {
  channelOf,
  delayMPerTecu,
  excluded,
  linkCount,
  linkEpoch,
  linkSatellite,
  observationStart,
  observedM,
  passOf,
  satelliteCount,
  secondOfDay,
} from "./table";

export declare const unknownCount: i32;
export declare const epochColumnCount: i32;
/** Per epoch column and link. */
export declare const epochPartials: Doubles;
export declare const epochPriorWeight: Doubles;
export declare const tecPrior: Doubles;
export declare const tecPriorWeight: Doubles;
declare const aprioriM: Doubles;
export declare const unknownOfPass: Ints;

export declare const rangeColumnCount: i32;
/** Per range column and link. */
declare const rangePartials: Doubles;
/** Sources: one per range column and satellite, then those of each channel, from `signalSourceStart`. */
export declare const signalSourceStart: Ints;
declare const sourcePartial: Doubles;
/** That of a constant, or −1. */
declare const sourceUnknown: Ints;
/** Of a course: the spacing of its nodes, and where they start in `unknownOfNode`. That is −1 for no course. */
declare const sourceSpacingS: Doubles;
export declare const sourceNodes: Ints;
declare const unknownOfNode: Ints;

/** After `listTerms`: first the terms that all signals share, then those of each observation in turn. */
export declare const termUnknown: Ints;
export declare const termPartial: Doubles;
export declare const termObservation: Ints;
export let termCount = 0;
export let rangeTermCount = 0;

function addTerm(at: i32, unknown: i32, partial: f64, observation: i32): i32 {
  termUnknown[at] = unknown;
  termPartial[at] = partial;
  termObservation[at] = observation;
  return at + 1;
}

export function addSource(at: i32, source: i32, timeS: f64, partial: f64, observation: i32): i32 {
  const unknown = sourceUnknown[source];
  if (unknown >= 0) return addTerm(at, unknown, partial, observation);
  if (sourceNodes[source] < 0) return at;
  const position = timeS > 0 ? timeS / sourceSpacingS[source] : 0;
  const share = position - floor(position);
  const node = sourceNodes[source] + i32(position);
  const next = addTerm(at, unknownOfNode[node], partial * (1 - share), observation);
  return share > 0 ? addTerm(next, unknownOfNode[node + 1], partial * share, observation) : next;
}

/** Lists the partials of a link by the unknowns that outlive its epoch. */
export function listTerms(link: i32): void {
  const timeS = secondOfDay[linkEpoch[link]];
  let count = 0;
  for (let column = 0; column < rangeColumnCount; column++) {
    const source = column * satelliteCount + linkSatellite[link];
    count = inline.always(addSource(count, source, timeS, rangePartials[column * linkCount + link], -1));
  }
  rangeTermCount = count;
  for (let o = observationStart[link], end = observationStart[link + 1]; o < end; o++) {
    if (excluded[o]) continue;
    if (passOf[o] >= 0) count = addTerm(count, unknownOfPass[passOf[o]], 1, o);
    const channel = channelOf[o];
    for (let source = signalSourceStart[channel]; source < signalSourceStart[channel + 1]; source++) {
      count = inline.always(addSource(count, source, timeS, sourcePartial[source], o));
    }
  }
  termCount = count;
}

export function subtractApriori(): void {
  for (let link = 0; link < linkCount; link++) {
    for (let o = observationStart[link]; o < observationStart[link + 1]; o++) {
      observedM[o] -= aprioriM[channelOf[o]] + delayMPerTecu[channelOf[o]] * tecPrior[link];
    }
  }
}
