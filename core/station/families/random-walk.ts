import type { Design } from "../adjustment/design.ts";

/**
 * A piecewise linear function of time whose nodes are tied as a random walk. A node becomes an unknown when an
 * observation first needs it, so use it in time order.
 */
export class RandomWalk {
  /** The unknown of each node, by the node's number from the start of the day. */
  readonly nodes = new Map<number, number>();
  /** After `moveTo`: the unknowns on either side, and the later one's share. With a share of 0 there is none: −1. */
  before = -1;
  after = -1;
  share = Number.NaN;
  private node = Number.NaN;
  private latest = -1;

  constructor(
    private readonly design: Design,
    private readonly name: string,
    readonly spacingS: number,
    private readonly sigmas: { start: number; perRootHour: number },
  ) {}

  moveTo(secondOfDay: number): void {
    const position = Math.max(0, secondOfDay / this.spacingS);
    const node = Math.floor(position);
    this.share = position - node;
    if (node !== this.node) {
      this.node = node;
      this.before = this.unknown(node);
      this.after = -1;
    }
    if (this.share > 0 && this.after < 0) this.after = this.unknown(node + 1);
  }

  /** At a time that `moveTo` has seen, for any quantity given per unknown. */
  interpolate(secondOfDay: number, ofUnknown: (parameter: number) => number): number {
    this.moveTo(secondOfDay);
    return (1 - this.share) * ofUnknown(this.before) + (this.share > 0 ? this.share * ofUnknown(this.after) : 0);
  }

  private unknown(node: number): number {
    let parameter = this.nodes.get(node);
    if (parameter !== undefined) return parameter;
    const from = this.nodes.get(this.latest);
    const sigma = from === undefined ? this.sigmas.start : Number.POSITIVE_INFINITY;
    parameter = this.design.addParameter(`${this.name} at ${node * this.spacingS} s`, sigma);
    if (from !== undefined) {
      const hours = ((node - this.latest) * this.spacingS) / 3600;
      this.design.ties.push({ from, to: parameter, sigma: this.sigmas.perRootHour * Math.sqrt(hours) });
    }
    this.nodes.set(node, parameter);
    this.latest = node;
    return parameter;
  }
}

/** Declares that the walk, times `partialOf`, lengthens the range of every link. */
export function addWalkToRanges(
  design: Design,
  walkOf: (link: number) => RandomWalk,
  partialOf: (link: number) => number,
) {
  const { links, epochs } = design.table;
  const count = links.epoch.length;
  const [before, after] = [0, 1].map(() => ({ parameter: new Int32Array(count), partial: new Float64Array(count) }));
  for (let link = 0; link < count; link++) {
    const walk = walkOf(link);
    walk.moveTo(epochs.secondOfDay[links.epoch[link]]);
    const partial = partialOf(link);
    before.parameter[link] = walk.before;
    before.partial[link] = partial * (1 - walk.share);
    after.parameter[link] = walk.after;
    after.partial[link] = partial * walk.share;
  }
  design.rangeColumns.push(before, after);
}
