import { gptState } from "../../models/troposphere/gpt.ts";
import { mappingErrorPartial, mappingErrorSigmaM } from "../../models/troposphere/mapping-error.ts";
import type { FamilyFactory } from "../adjustment/design.ts";
import type { Unknowns } from "../adjustment/unknowns.ts";
import { estimatesClocks, type NetworkSettings } from "../settings.ts";
import type { Site } from "../site.ts";
import { Nodes } from "./nodes.ts";

const ZENITH = { sigma: 2, perRootHour: 0.003 };
const GRADIENT = { sigma: 0.1, firstSigma: 0.001, perRootHour: 0.0001 };

/** The zenith delay, and the north and east gradients unless the settings leave them out. */
export function troposphereNodes(site: Site, unknowns: Unknowns, settings: NetworkSettings) {
  // With satellite clocks, each node is eliminated from a matrix that holds all stations.
  const coarse = estimatesClocks(settings);
  const { zenithIntervalS = coarse ? 1800 : 900, gradientIntervalS = coarse ? 43_200 : 3600 } = settings;
  const { secondOfDay } = site.contribution.table.epochs;
  const span = [secondOfDay[0], secondOfDay[secondOfDay.length - 1]] as const;
  const sides = gradientIntervalS > 0 ? ["north", "east"] : [];
  return {
    zenith: new Nodes(unknowns, `${site.name} zenith delay`, span, zenithIntervalS, ZENITH),
    gradients: sides.map(
      (side) => new Nodes(unknowns, `${site.name} ${side} gradient`, span, gradientIntervalS, GRADIENT),
    ),
  };
}

export const troposphere =
  (settings: NetworkSettings): FamilyFactory =>
  (site, unknowns) => {
    const { links, epochs } = site.contribution.table;
    const { zenith, gradients } = troposphereNodes(site, unknowns, settings);
    const [north, east] = gradients;
    const { zenithWetM } = gptState(site.place, site.contribution.day + 0.5);
    const sigma = mappingErrorSigmaM(zenithWetM);
    const mapping = unknowns.declare(`${site.name} mapping function`, { scope: "lasting", sigma });
    return {
      range(link, add) {
        const secondOfDay = epochs.secondOfDay[site.epochOf[link]];
        const wet = links.wetMapping[link];
        zenith.addPartials(secondOfDay, wet, add);
        add(mapping, mappingErrorPartial(wet));
        north?.addPartials(secondOfDay, links.gradientMapping[link] * Math.cos(links.azimuthRad[link]), add);
        east?.addPartials(secondOfDay, links.gradientMapping[link] * Math.sin(links.azimuthRad[link]), add);
      },
    };
  };
