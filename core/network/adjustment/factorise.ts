import { reduceArc } from "./arcs.ts";
import type { Design } from "./design.ts";
import { EpochReducer, RangeRows } from "./epochs.ts";
import { Factor } from "./factor.ts";
import { eliminateInSteps, type Step } from "./front.ts";
import { type Block, Normals } from "./normals.ts";
import type { Unknowns } from "./unknowns.ts";

/** Epochs per step of the front. Longer steps keep more unknowns alive; shorter ones copy the matrix more often. */
const STEP_S = 1800;

interface Part {
  epochs: { ranges: RangeRows; epoch: number }[];
  arcs: Block[];
}

/**
 * Factorises the normal equations of ranges and of range-free combinations as if the two were independent. They nearly
 * are: what is left out is the small share of codes and further phases in a link's range.
 *
 * Elimination goes from the inside out: an arc's own unknowns, a station's clock, the satellite clocks of an epoch,
 * and each lasting unknown when it ends. Satellite clocks couple all stations, so with them the steps follow time.
 * Without them each station is a step.
 */
export function factorise(unknowns: Unknowns, designs: readonly Design[]): Factor {
  const factor = new Factor(unknowns);
  const byTime = unknowns.scope.some((scope, index) => scope === "clock" && !unknowns.held[index]);
  const parts: Part[] = [];
  for (const [order, design] of designs.entries()) {
    const partAt = (secondOfDay: number) => {
      const at = byTime ? Math.floor(Math.max(0, Math.round(secondOfDay)) / STEP_S) : order;
      parts[at] ??= { epochs: [], arcs: [] };
      return parts[at];
    };
    const ranges = new RangeRows(design);
    for (const arc of design.site.arcs)
      partAt(arc.untilS).arcs.push(reduceArc(design, arc, unknowns, factor, ranges.weights));
    for (const [epoch, secondOfDay] of design.site.contribution.table.epochs.secondOfDay.entries()) {
      partAt(secondOfDay).epochs.push({ ranges, epoch });
    }
  }

  const reducer = new EpochReducer(unknowns, factor);
  const withClocks = new Normals(byTime ? unknowns.count : 0);
  const steps = parts.filter(Boolean).map(({ epochs, arcs }): Step => {
    const [clocks, lasting]: number[][] = [[], []];
    for (const index of reducer.unknownsOf(epochs)) {
      if (unknowns.held[index]) continue;
      if (unknowns.scope[index] === "clock") clocks.push(index);
      else if (unknowns.scope[index] === "lasting") lasting.push(index);
    }
    return {
      unknowns: [...lasting, ...arcs.flatMap((arc) => [...arc.unknowns.subarray(arc.skip)])],
      addTo(front) {
        for (const arc of arcs) front.addBlock(arc);
        if (!byTime) for (const { ranges, epoch } of epochs) reducer.add(ranges, epoch, front);
        else {
          // A matrix of their own spares the clocks all the biases, which no range involves.
          withClocks.reset(Int32Array.from([...clocks, ...lasting.sort((a, b) => front.row[a] - front.row[b])]));
          for (const { ranges, epoch } of epochs) reducer.add(ranges, epoch, withClocks);
          factor.eliminate(withClocks, clocks.length);
          front.addBlock(withClocks);
        }
      },
    };
  });
  eliminateInSteps(unknowns, factor, steps);
  return factor;
}
