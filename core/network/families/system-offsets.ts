import { SYSTEMS } from "../../base/signals.ts";
import type { FamilyFactory } from "../adjustment/design.ts";

/** Of height and zenith delay. */
const SIGMAS_M = [0.1, 0.03];

/** As in the station stage, each system but the first has its own height and zenith delay, for its antenna errors. */
export const systemOffsets: FamilyFactory = ({ name, arcs, arcOf, contribution }, unknowns) => {
  const { elevationRad, wetMapping } = contribution.table.links;
  const counts = SYSTEMS.map((system) =>
    arcs.reduce((sum, arc) => sum + (arc.system === system ? arc.links.length : 0), 0),
  );
  const reference = SYSTEMS.find((_, index) => counts[index] >= Math.max(...counts) / 3);
  const declaration = { scope: "lasting", sigma: SIGMAS_M, count: 2, labels: ["height", "zenith delay"] } as const;
  const first = arcs.map(({ system }) =>
    system === reference ? -1 : unknowns.declare(`${name} ${system} offset of`, declaration),
  );
  return {
    range(link, add) {
      if (first[arcOf[link]] < 0) return;
      add(first[arcOf[link]], -Math.sin(elevationRad[link]));
      add(first[arcOf[link]] + 1, wetMapping[link]);
    },
  };
};
