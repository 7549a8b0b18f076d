import { mappingErrorSigmaM } from "../../models/troposphere/mapping-error.ts";
import { variancesOf } from "../adjustment/covariance.ts";
import type { Family } from "./family.ts";
import { RandomWalk } from "./random-walk.ts";

/** The wet zenith delay, and the part of the hydrostatic one that its model misses. */
export const zenithDelay =
  (spacingS: number, perRootHour: number): Family =>
  (design) => {
    const { links, epochs } = design.table;
    const walk = new RandomWalk(design, "zenith delay", spacingS, { start: 2, perRootHour });
    walk.addToRanges(links.wetMapping);
    return (estimate) => {
      const unknowns = walk.nodes.filter((unknown) => unknown >= 0);
      const variances = new Float64Array(estimate.values.length);
      const found = variancesOf(
        estimate,
        unknowns.map((unknown) => [[unknown, 1]]),
      );
      for (const [index, unknown] of unknowns.entries()) variances[unknown] = found[index];
      const value = walk
        .atEpochs(estimate.values)
        .map((correctionM, epoch) => epochs.zenithAprioriM[epoch] + correctionM);
      return { zenithM: { value, variance: walk.atEpochs(variances) } };
    };
  };

/** North and east gradients, for the mapping function of Chen and Herring (1997). */
export const gradients =
  (spacingS: number, perRootHour: number): Family =>
  (design) => {
    const [north, east] = (["north", "east"] as const).map((toward) => {
      const walk = new RandomWalk(design, `${toward} gradient`, spacingS, {
        start: 0.001,
        perRootHour,
      });
      walk.addToRanges(design.partials.gradient(toward));
      return walk;
    });
    return ({ values }) => ({ gradientNorthM: north.atEpochs(values), gradientEastM: east.atEpochs(values) });
  };

/** One unknown for the day. `zenithWetM` is the a priori wet delay. */
export const mappingError =
  (zenithWetM: number): Family =>
  (design) => {
    const parameter = design.addParameter("mapping function", mappingErrorSigmaM(zenithWetM));
    design.addRangeColumn(design.partials.mappingError(), () => parameter);
    return () => ({});
  };
