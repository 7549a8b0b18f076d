import type { Design, Weights } from "./design.ts";

/** Room for every code and phase that RINEX can name for one satellite. */
export const MAX_LINK_OBSERVATIONS = 256;

/**
 * One link's observations with its two own unknowns, the slant TEC and the range error. Eliminating the TEC leaves one
 * estimate of the range, whatever the number of signals. One instance is loaded with link after link.
 */
export class LinkFit {
  count = 0;
  readonly weight = new Float64Array(MAX_LINK_OBSERVATIONS);
  readonly valueM = new Float64Array(MAX_LINK_OBSERVATIONS);
  readonly delayMPerTecu = new Float64Array(MAX_LINK_OBSERVATIONS);
  rangePriorWeight = Number.NaN;
  tecPriorWeight = Number.NaN;
  /** The weight of the TEC and its estimate, if the range were known to be zero. */
  tecWeight = Number.NaN;
  tecAtZeroRange = Number.NaN;
  /** How much TEC mimics a metre of range. */
  tecuPerRangeM = Number.NaN;
  /** The weight of the range after eliminating the TEC, and that weight times the range's estimate. */
  rangeWeight = Number.NaN;
  weightedRangeM = Number.NaN;
  private readonly channelDelay: Float64Array;

  constructor(private readonly design: Design) {
    this.channelDelay = Float64Array.from(design.table.channels, (channel) => channel.ionosphereMPerTecu);
  }

  load(link: number, valuesM: Float64Array, weights: Weights): void {
    const { links, observations } = this.design.table;
    const start = links.observationStart[link];
    const count = links.observationStart[link + 1] - start;
    const { weight, valueM, delayMPerTecu, channelDelay } = this;
    for (let i = 0; i < count; i++) {
      weight[i] = weights.observation[start + i];
      valueM[i] = valuesM[start + i];
      delayMPerTecu[i] = channelDelay[observations.channel[start + i]];
    }
    this.count = count;
    this.rangePriorWeight = weights.range[link];
    this.tecPriorWeight = this.design.tecPriorWeight[link];
    this.reduce();
  }

  /** Call again after changing weights. */
  reduce(): void {
    const { weight, valueM, delayMPerTecu } = this;
    let ones = 0;
    let mixed = 0;
    let delays = this.tecPriorWeight;
    let onesRight = 0;
    let delaysRight = 0;
    for (let i = 0; i < this.count; i++) {
      const weightedDelay = weight[i] * delayMPerTecu[i];
      ones += weight[i];
      mixed += weightedDelay;
      delays += weightedDelay * delayMPerTecu[i];
      onesRight += weight[i] * valueM[i];
      delaysRight += weightedDelay * valueM[i];
    }
    this.tecWeight = delays;
    this.tecAtZeroRange = delaysRight / delays;
    this.tecuPerRangeM = mixed / delays;
    this.rangeWeight = Math.max(0, ones - this.tecuPerRangeM * mixed);
    this.weightedRangeM = onesRight - this.tecuPerRangeM * delaysRight;
  }

  /** The share of the range's weight that is left for the geometry, after the link's own range error. */
  get geometryShare(): number {
    return this.rangePriorWeight / (this.rangeWeight + this.rangePriorWeight);
  }

  get rangeErrorM(): number {
    return this.weightedRangeM / (this.rangeWeight + this.rangePriorWeight);
  }

  get tecu(): number {
    return this.tecAtZeroRange - this.tecuPerRangeM * this.rangeErrorM;
  }

  /** The derivative of the range's weighted estimate by observation `i`. */
  rangeGain(i: number): number {
    return this.weight[i] * (1 - this.tecuPerRangeM * this.delayMPerTecu[i]);
  }

  /** What is left of observation `i` after the link's TEC and range error. */
  residualM(i: number): number {
    return this.valueM[i] - this.rangeErrorM - this.delayMPerTecu[i] * this.tecu;
  }

  /** How much of an error in observation `i` shows in its residual: 0 to 1. */
  redundancy(i: number): number {
    const toRange = 1 - this.tecuPerRangeM * this.delayMPerTecu[i];
    const rangePart = (toRange * toRange) / (this.rangeWeight + this.rangePriorWeight);
    return 1 - this.weight[i] * (rangePart + (this.delayMPerTecu[i] * this.delayMPerTecu[i]) / this.tecWeight);
  }
}
