import type { StationTable } from "../station-table.ts";

/** The most unknowns that one observation has apart from those of its link. */
export const SIGNAL_SLOTS = 3;
/** A prior of 1,000 TECU, which only keeps a link of one observation regular. */
const FREE_TEC_WEIGHT = 1e-6;

/**
 * The unknowns of an adjustment and their partials, as the parameter families declare them. Every unknown is a
 * correction with a prior of zero. Each link also has a slant TEC and a range error, which the solver owns.
 */
export class Design {
  readonly names: string[] = [];
  readonly priorSigmas: number[] = [];
  /** Constraints on the difference of two unknowns. */
  readonly ties: { from: number; to: number; sigma: number }[] = [];
  /** Unknowns that are new at each epoch, with a partial per link. */
  readonly epochColumns: { partial: Float64Array; priorSigma: number }[] = [];
  /** Per link, one unknown (or −1) that acts on all its signals alike. */
  readonly rangeColumns: { parameter: Int32Array; partial: Float64Array }[] = [];
  /** Families that depend on the passes add what brings them up to date after screening has split some. */
  readonly onPassesSplit: (() => void)[] = [];
  readonly signalCount: Uint8Array;
  readonly signalParameter: Int32Array;
  readonly signalPartial: Float32Array;
  /** The table's residuals, less the a priori values that families apply. */
  readonly observedM: Float64Array;
  /** Per link: the a priori slant TEC among those values, and its weight. */
  readonly tecPrior: Float64Array;
  readonly tecPriorWeight: Float64Array;

  constructor(readonly table: StationTable) {
    const count = table.observations.residualM.length;
    this.signalCount = new Uint8Array(count);
    this.signalParameter = new Int32Array(count * SIGNAL_SLOTS);
    this.signalPartial = new Float32Array(count * SIGNAL_SLOTS);
    this.observedM = table.observations.residualM.slice();
    this.tecPrior = new Float64Array(table.links.epoch.length);
    this.tecPriorWeight = new Float64Array(table.links.epoch.length).fill(FREE_TEC_WEIGHT);
  }

  addParameter(name: string, priorSigma: number): number {
    this.priorSigmas.push(priorSigma);
    return this.names.push(name) - 1;
  }

  addEpochColumn(partial: Float64Array, priorSigma: number): number {
    return this.epochColumns.push({ partial, priorSigma }) - 1;
  }

  /** Returns the term's index in `signalParameter`. */
  addSignalTerm(observation: number, parameter: number, partial: number): number {
    if (this.signalCount[observation] === SIGNAL_SLOTS)
      throw new RangeError(`No slot left for ${this.names[parameter]}`);
    const slot = observation * SIGNAL_SLOTS + this.signalCount[observation]++;
    this.signalParameter[slot] = parameter;
    this.signalPartial[slot] = partial;
    return slot;
  }
}

export interface Weights {
  /** Per observation, in 1/m². */
  observation: Float64Array;
  /** Per link: of the prior on the error that all its signals share. */
  range: Float64Array;
}
