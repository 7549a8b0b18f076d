import { covarianceOf } from "../adjustment/covariance.ts";
import type { Family } from "./family.ts";
import { addWalkToRanges, RandomWalk } from "./random-walk.ts";

/** The wet zenith delay, and the part of the hydrostatic one that its model misses. */
export const zenithDelay =
  (spacingS: number, perRootHour: number): Family =>
  (design) => {
    const { links, epochs } = design.table;
    const walk = new RandomWalk(design, "zenith delay", spacingS, { start: 2, perRootHour });
    addWalkToRanges(
      design,
      () => walk,
      (link) => links.wetMapping[link],
    );
    return (estimate) => {
      const variances = new Map(
        [...walk.nodes.values()].map((node) => [node, covarianceOf(estimate, [[[node, 1]]])[0]]),
      );
      const { secondOfDay, zenithAprioriM } = epochs;
      return {
        zenithM: {
          value: secondOfDay.map(
            (second, e) => zenithAprioriM[e] + walk.interpolate(second, (node) => estimate.values[node]),
          ),
          variance: secondOfDay.map((second) => walk.interpolate(second, (node) => variances.get(node) as number)),
        },
      };
    };
  };

/** North and east gradients, for the mapping function of Chen and Herring (1997). */
export const gradients =
  (spacingS: number, perRootHour: number): Family =>
  (design) => {
    const { links, epochs } = design.table;
    const [north, east] = [Math.cos, Math.sin].map((component, axis) => {
      const walk = new RandomWalk(design, `${axis ? "east" : "north"} gradient`, spacingS, {
        start: 0.001,
        perRootHour,
      });
      addWalkToRanges(
        design,
        () => walk,
        (link) => links.gradientMapping[link] * component(links.azimuthRad[link]),
      );
      return walk;
    });
    return ({ values }) => {
      const series = (walk: RandomWalk) =>
        epochs.secondOfDay.map((second) => walk.interpolate(second, (node) => values[node]));
      return { gradientNorthM: series(north), gradientEastM: series(east) };
    };
  };

/** The hydrostatic and wet mapping functions differ by about this times (m³ − m): the gap between their first coefficients. */
const MAPPING_GAP = 6e-4;

/**
 * What a model of the seasons cannot know of the day's weather. A wrong hydrostatic delay is taken up by the wet one and
 * so mapped wrongly, and a wrong mapping coefficient has the same shape. Left alone, either moves the height by millimetres.
 */
export const mappingError =
  (sigmaM: number): Family =>
  (design) => {
    const parameter = design.addParameter("mapping function", sigmaM);
    const partial = design.table.links.wetMapping.map((mapping) => MAPPING_GAP * (mapping ** 3 - mapping));
    design.rangeColumns.push({ parameter: new Int32Array(partial.length).fill(parameter), partial });
    return () => ({});
  };
