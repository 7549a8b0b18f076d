// One link's observations with its two own unknowns, the slant TEC and the range error. Eliminating the TEC leaves one
// estimate of the range, whatever the number of signals. The variables hold the link that was fitted last.
import { Doubles, square } from "../../../base/assembly/portable";
import { channelOf, delayMPerTecu, observationStart } from "./table";
import { tecPriorWeight } from "./terms";

/** Per observation, in 1/m². */
export declare const weight: Doubles;
/** Per link: of the prior on the error that all its signals share. */
export declare const rangePriorWeight: Doubles;

/** The weight of the range after eliminating the TEC, and that weight times the range's estimate. */
export let rangeWeight: f64 = 0;
export let weightedRangeM: f64 = 0;
/** The share of the range's weight that is left for the geometry, after the link's own range error. */
export let geometryShare: f64 = 0;
export let rangeErrorM: f64 = 0;
export let rangeVariance: f64 = 0;
export let tecu: f64 = 0;
/** If the range were known. */
export let tecVariance: f64 = 0;
/** How much TEC mimics a metre of range. */
let tecuPerRangeM: f64 = 0;

export function delayOf(o: i32): f64 {
  return delayMPerTecu[channelOf[o]];
}

export function fitLink(link: i32, valuesM: Doubles): void {
  let ones: f64 = 0;
  let mixed: f64 = 0;
  let delays = tecPriorWeight[link];
  let onesRight: f64 = 0;
  let delaysRight: f64 = 0;
  for (let o = observationStart[link], end = observationStart[link + 1]; o < end; o++) {
    const own = weight[o];
    const delay = delayOf(o);
    ones += own;
    mixed += own * delay;
    delays += own * delay * delay;
    onesRight += own * valuesM[o];
    delaysRight += own * delay * valuesM[o];
  }
  tecVariance = 1 / delays;
  tecuPerRangeM = mixed / delays;
  rangeWeight = max(0, ones - tecuPerRangeM * mixed);
  weightedRangeM = onesRight - tecuPerRangeM * delaysRight;
  rangeVariance = 1 / (rangeWeight + rangePriorWeight[link]);
  geometryShare = rangePriorWeight[link] * rangeVariance;
  rangeErrorM = weightedRangeM * rangeVariance;
  tecu = delaysRight * tecVariance - tecuPerRangeM * rangeErrorM;
}

/** The derivative of the range's weighted estimate by an observation. */
export function rangeGain(o: i32): f64 {
  return weight[o] * (1 - tecuPerRangeM * delayOf(o));
}

/** What is left of an observation after the link's TEC and range error. */
export function leftM(o: i32, valuesM: Doubles): f64 {
  return valuesM[o] - rangeErrorM - delayOf(o) * tecu;
}

/** How much of an error in an observation shows in its residual: 0 to 1. */
export function redundancy(o: i32): f64 {
  const delay = delayOf(o);
  return 1 - weight[o] * (square(1 - tecuPerRangeM * delay) * rangeVariance + delay * delay * tecVariance);
}
