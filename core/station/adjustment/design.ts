import type { PassSpans } from "../screening/short-passes.ts";
import type { StationTable } from "../station-table.ts";
import type { Partials } from "./partials.ts";

/** A prior of 1,000 TECU, which only keeps a link of one observation regular. */
const FREE_TEC_WEIGHT = 1e-6;

/** A piecewise linear function of time: the unknown at each multiple of `spacingS`, or −1 where none is needed. */
export interface Course {
  spacingS: number;
  nodes: readonly number[];
}

/** One unknown for the whole day, or a course of them. */
export type Source = number | Course;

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
  /** What acts on all signals of a link alike: a source per satellite, and a partial per link. */
  readonly rangeColumns: { sources: (Source | undefined)[]; partial: Float64Array }[] = [];
  /** Per channel: what acts on its observations alone, and the a priori value that is taken off them. */
  readonly signalTerms: { source: Source; partial: number }[][];
  readonly aprioriM: Float64Array;
  /** Per pass, the unknown that is added to its observations. */
  readonly unknownOfPass: number[] = [];
  /** Families that depend on the passes add what brings them up to date after screening has split some. */
  readonly onPassesSplit: (() => void)[] = [];
  /** Per link: an a priori slant TEC, and its weight. */
  readonly tecPrior: Float64Array;
  readonly tecPriorWeight: Float64Array;

  constructor(
    readonly table: StationTable,
    public passSpans: PassSpans,
    readonly partials: Partials,
  ) {
    this.signalTerms = table.channels.map(() => []);
    this.aprioriM = new Float64Array(table.channels.length);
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

  addRangeColumn(partial: Float64Array, sourceOf: (satellite: number) => Source | undefined): void {
    this.rangeColumns.push({ partial, sources: this.table.satellites.map((_, satellite) => sourceOf(satellite)) });
  }
}
