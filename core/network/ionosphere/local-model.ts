import { RAD_PER_DEG } from "../../base/constants.ts";
import { SECONDS_PER_DAY } from "../../base/time.ts";
import { MEAN_EARTH_RADIUS_M, SHELL_HEIGHT_M } from "../../models/ionosphere/shell.ts";
import type { Unknowns } from "../adjustment/unknowns.ts";
import { Nodes } from "../families/nodes.ts";
import type { SlantModel } from "./levels.ts";

/** Distances from the station are in units of this angle at the Earth's centre: about the reach at 20° elevation. */
const REACH_RAD = 9 * RAD_PER_DEG;

/** The terms of the vertical TEC around a station, in north and east distance. */
const TERMS = [
  { name: "vertical TEC", spacingS: 3600, sigma: 300, perRootHour: 20, of: () => 1 },
  { name: "north TEC gradient", spacingS: 3600, sigma: 30, perRootHour: 3, of: (north: number) => north },
  { name: "east TEC gradient", spacingS: 3600, sigma: 30, perRootHour: 3, of: (_: number, east: number) => east },
  { name: "north TEC curvature", spacingS: 7200, sigma: 3, perRootHour: 1, of: (north: number) => north * north },
];

/** A thin shell whose vertical TEC is a low polynomial around the station, changing through the day. */
export function localIonosphere(unknowns: Unknowns, station: string): SlantModel {
  const nodes = TERMS.map(
    ({ name, spacingS, ...walk }) => new Nodes(unknowns, `${station} ${name}`, [0, SECONDS_PER_DAY], spacingS, walk),
  );
  return (secondOfDay, azimuthRad, elevationRad) => {
    const zenithRad = Math.asin(
      (MEAN_EARTH_RADIUS_M / (MEAN_EARTH_RADIUS_M + SHELL_HEIGHT_M)) * Math.cos(elevationRad),
    );
    const distance = (Math.PI / 2 - elevationRad - zenithRad) / REACH_RAD;
    const [north, east] = [distance * Math.cos(azimuthRad), distance * Math.sin(azimuthRad)];
    const mapping = 1 / Math.cos(zenithRad);
    const [indices, coefficients]: number[][] = [[], []];
    const add = (index: number, partial: number) => {
      indices.push(index);
      coefficients.push(partial);
    };
    for (const [k, term] of TERMS.entries()) nodes[k].addPartials(secondOfDay, mapping * term.of(north, east), add);
    return { knownTecu: 0, mapping, indices, coefficients };
  };
}
