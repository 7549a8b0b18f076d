import type { Course, Design } from "../adjustment/design.ts";

/** A piecewise linear function of time whose nodes are tied as a random walk. */
export class RandomWalk implements Course {
  readonly nodes: number[] = [];

  constructor(
    private readonly design: Design,
    private readonly name: string,
    readonly spacingS: number,
    private readonly sigmas: { start: number; perRootHour: number },
  ) {}

  /** Declares the nodes that observations in this span need. Call it in time order, for all that the walk acts on. */
  cover(fromS: number, toS: number): void {
    const { design, nodes, spacingS, sigmas } = this;
    const last = Math.max(0, Math.ceil(toS / spacingS));
    for (let node = Math.max(nodes.length, Math.floor(fromS / spacingS)); node <= last; node++) {
      const latest = nodes.length - 1;
      while (nodes.length < node) nodes.push(-1);
      const name = `${this.name} at ${node * spacingS} s`;
      nodes.push(design.addParameter(name, latest < 0 ? sigmas.start : Number.POSITIVE_INFINITY));
      const sigma = sigmas.perRootHour * Math.sqrt(((node - latest) * spacingS) / 3600);
      if (latest >= 0) design.ties.push({ from: nodes[latest], to: nodes[node], sigma });
    }
  }

  /** Declares that the walk, times `partial`, lengthens the range of every link. */
  addToRanges(partial: Float64Array): void {
    const { secondOfDay } = this.design.table.epochs;
    for (let epoch = 0; epoch < secondOfDay.length; epoch++) this.cover(secondOfDay[epoch], secondOfDay[epoch]);
    this.design.addRangeColumn(partial, () => this);
  }

  /** After `addToRanges`: interpolates any quantity that is given per unknown. */
  atEpochs(ofUnknown: Float64Array): Float64Array {
    const { nodes, spacingS } = this;
    return this.design.table.epochs.secondOfDay.map((second) => {
      const position = Math.max(0, second / spacingS);
      const before = ofUnknown[nodes[Math.floor(position)]];
      return before + (position - Math.floor(position)) * (ofUnknown[nodes[Math.ceil(position)]] - before);
    });
  }
}
