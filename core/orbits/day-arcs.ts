import type { SatelliteId } from "../base/signals.ts";
import { Arc } from "./arc.ts";
import { createEnvironment, type Environment } from "./environment.ts";
import type { Family, Link } from "./family.ts";
import { nodeOfSecond, type OrbitModel } from "./model.ts";
import { forceNames, STATE_NAMES } from "./parameters.ts";

/** The a priori arcs of a day, each integrated when a task first needs it. */
export class DayArcs {
  private environment?: Environment;
  private readonly indexOf: Map<SatelliteId, number>;
  private readonly tables: Float64Array[] = [];
  /** Parameters per arc. */
  readonly width: number;

  constructor(readonly model: OrbitModel) {
    this.indexOf = new Map(model.arcs.map(({ satellite }, index) => [satellite, index]));
    this.width = STATE_NAMES.length + forceNames(model.radiation).length;
  }

  integrate(index: number): Arc {
    const { day, tables, arcs } = this.model;
    this.environment ??= createEnvironment(tables, day);
    return new Arc(this.environment, arcs[index].satellite, arcs[index].parameters);
  }

  /**
   * Fills `out` with the Earth-fixed partials by each parameter and then the position, three values each, and returns
   * the arc's index, or −1. A line between nodes is off by 1e-4 at worst, which suits partials only.
   */
  partialsAt({ satellite, transmitSecondOfDay }: Link, out: Float64Array): number {
    const index = this.indexOf.get(satellite) ?? -1;
    if (index < 0) return index;
    this.tables[index] ??= this.tabulate(this.integrate(index));
    const table = this.tables[index];
    const size = out.length;
    const exact = nodeOfSecond(transmitSecondOfDay);
    const node = Math.min(Math.floor(exact), table.length / size - 2);
    for (let i = 0, at = node * size; i < size; i++, at++)
      out[i] = table[at] + (exact - node) * (table[at + size] - table[at]);
    return index;
  }

  private tabulate(arc: Arc): Float64Array {
    const { width } = this;
    const table = new Float64Array(3 * (width + 1) * arc.environment.moments.length);
    for (let node = 0, at = 0; at < table.length; node++) {
      for (let k = 0; k <= width; k++, at += 3) table.set(k < width ? arc.partial(node, k) : arc.positionM(node), at);
    }
    return table;
  }
}

/** Corrections to each arc's state and force terms. */
export function orbitFamily(arcs: DayArcs): Family {
  const { model, width } = arcs;
  const names = [...STATE_NAMES, ...forceNames(model.radiation)];
  const partials = new Float64Array(3 * (width + 1));
  return {
    name: "orbits",
    parameters: model.arcs.flatMap(({ satellite, sigmas }) =>
      names.map((name, k) => ({ name: `${satellite} ${name}`, sigma: sigmas[k] })),
    ),
    constraints: model.arcs.flatMap(({ conditions }, index) =>
      conditions.map((row) => ({ indices: names.map((_, k) => index * width + k), coefficients: [...row], sigma: 1 })),
    ),
    rangePartials(link, add) {
      const index = arcs.partialsAt(link, partials);
      const sight = link.lineOfSight;
      for (let k = 0; index >= 0 && k < width; k++) {
        add(
          index * width + k,
          sight[0] * partials[3 * k] + sight[1] * partials[3 * k + 1] + sight[2] * partials[3 * k + 2],
        );
      }
    },
  };
}
