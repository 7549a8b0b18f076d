import type { FloatArc, FloatStation } from "./floats.ts";
import { distanceM, overlapS, type Sighting } from "./graph.ts";
import type { Lanes } from "./lanes.ts";

export interface Estimate {
  valueM: number;
  varianceM2: number;
}

/** A satellite's phase bias as one fixed arc shows it. Plain data. */
export interface View extends Sighting, Lanes {
  station: string;
  arc: number;
  rangeVarianceM2: number;
  wideVarianceM2: number;
  /** By band: what a further phase has beyond the two lanes. */
  further: Record<number, Estimate>;
}

/** By node. */
export type Views = Record<string, View[]>;

/** Orbit and clock errors are common to stations that are close and see the satellite at the same time. */
const CORRELATION_LENGTH_M = 4_000_000;

export function weightedMean(estimates: readonly Estimate[]): Estimate {
  const weight = estimates.reduce((sum, { varianceM2 }) => sum + 1 / varianceM2, 0);
  return {
    valueM: estimates.reduce((sum, { valueM, varianceM2 }) => sum + valueM / varianceM2, 0) / weight,
    varianceM2: 1 / weight,
  };
}

/** The bias to expect in an arc, from the views of its node. Near ones count most, as in a short baseline. */
export function expectedBias(
  views: readonly View[],
  station: FloatStation,
  arc: FloatArc,
): { range: Estimate; wide: Estimate } {
  const apartM2 = views.map((view) => {
    const shared =
      Math.max(0, overlapS(view, arc)) / (Math.max(view.untilS, arc.untilS) - Math.min(view.fromS, arc.fromS));
    return (
      arc.productVarianceM2 * (Math.min(1, distanceM(view, station) / CORRELATION_LENGTH_M) ** 2 + (1 - shared) ** 2)
    );
  });
  const range = weightedMean(
    views.map((view, i) => ({ valueM: view.rangeM, varianceM2: view.rangeVarianceM2 + apartM2[i] })),
  );
  range.varianceM2 += Math.min(...apartM2) / 2;
  return { range, wide: weightedMean(views.map((view) => ({ valueM: view.wideM, varianceM2: view.wideVarianceM2 }))) };
}
