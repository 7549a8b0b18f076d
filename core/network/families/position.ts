import type { FamilyFactory } from "../adjustment/design.ts";

/** Loose enough for a station that was solved on broadcast orbits and clocks. */
const SIGMA_M = 1;

export const positionName = (station: string): string => `${station} position`;

/** Corrections to the station's own solution: one for the day, or one per epoch when the station is kinematic. */
export const position: FamilyFactory = ({ name, contribution, epochOf }, unknowns) => {
  const { kinematic, table } = contribution;
  const first = kinematic
    ? unknowns.declare(`${name} trajectory`, {
        scope: "epoch",
        sigma: SIGMA_M,
        count: 3 * table.epochs.secondOfDay.length,
      })
    : unknowns.declare(positionName(name), { scope: "lasting", sigma: SIGMA_M, count: 3, labels: ["x", "y", "z"] });
  return {
    range(link, add) {
      const at = kinematic ? first + 3 * epochOf[link] : first;
      for (let axis = 0; axis < 3; axis++) add(at + axis, -table.links.lineOfSight[3 * link + axis]);
    },
  };
};
