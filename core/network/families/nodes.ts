import type { Unknowns } from "../adjustment/unknowns.ts";
import type { AddPartial } from "../extension.ts";

interface Walk {
  /** Of each node on its own. */
  sigma: number;
  firstSigma?: number;
  perRootHour: number;
  shared?: boolean;
}

/** A piecewise linear function of the time of day, whose nodes follow a random walk. */
export class Nodes {
  readonly count: number;
  readonly first: number;
  readonly fromS: number;

  constructor(
    unknowns: Unknowns,
    name: string,
    [fromS, untilS]: readonly [number, number],
    readonly spacingS: number,
    { sigma, firstSigma = sigma, perRootHour, shared }: Walk,
  ) {
    this.fromS = Math.floor(Math.round(fromS) / spacingS) * spacingS;
    this.count = Math.max(2, Math.ceil((Math.round(untilS) - this.fromS) / spacingS) + 1);
    const isNew = unknowns.find(name) === undefined;
    const sigmas = Array.from({ length: this.count }, (_, node) => (node === 0 ? firstSigma : sigma));
    this.first = unknowns.declare(name, { sigma: sigmas, shared, scope: "lasting", count: this.count });
    if (isNew) unknowns.randomWalk(this.first, this.count, perRootHour * Math.sqrt(spacingS / 3600));
  }

  addPartials(secondOfDay: number, partial: number, add: AddPartial): void {
    const position = (Math.round(secondOfDay) - this.fromS) / this.spacingS;
    const node = Math.max(0, Math.min(this.count - 2, Math.floor(position)));
    add(this.first + node, partial * (node + 1 - position));
    add(this.first + node + 1, partial * (position - node));
  }

  interpolate(secondOfDay: number, ofNode: (index: number) => number): number {
    let sum = 0;
    this.addPartials(secondOfDay, 1, (index, share) => {
      sum += share * ofNode(index);
    });
    return sum;
  }
}
