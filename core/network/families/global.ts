import { SPEED_OF_LIGHT_M_S } from "../../base/constants.ts";
import { bandOf } from "../../base/signals.ts";
import type { FamilyFactory } from "../adjustment/design.ts";
import type { Unknowns } from "../adjustment/unknowns.ts";
import type { AddPartial, FamilyConstraint, GlobalFamily, LinkGeometry } from "../extension.ts";

export function addFamilyConstraints(
  unknowns: Unknowns,
  name: string,
  constraints: readonly FamilyConstraint[] = [],
): void {
  const first = unknowns.find(name) as number;
  for (const constraint of constraints) {
    unknowns.constraints.push({ ...constraint, indices: constraint.indices.map((index) => first + index), value: 0 });
  }
}

/** Brings a family of the extension, such as the orbits, into the adjustment. */
export const globalFamily =
  (family: GlobalFamily): FamilyFactory =>
  ({ contribution, epochOf }, unknowns) => {
    const { name, parameters, constraints } = family;
    const isNew = unknowns.find(name) === undefined;
    const first = unknowns.declare(name, {
      scope: "lasting",
      shared: true,
      count: parameters.length,
      sigma: parameters.map(({ sigma }) => sigma),
      labels: parameters.map((parameter) => parameter.name),
    });
    if (isNew) addFamilyConstraints(unknowns, name, constraints);

    const { satellites, epochs, links } = contribution.table;
    const geometry: LinkGeometry = {
      satellite: "",
      transmitSecondOfDay: 0,
      stationM: contribution.positionM,
      lineOfSight: new Float64Array(3),
      bodyDirection: new Float64Array(3),
    };
    let target: AddPartial;
    const shifted: AddPartial = (index, partial) => target(first + index, partial);
    const moveTo = (link: number, add: AddPartial) => {
      const epoch = epochOf[link];
      target = add;
      geometry.satellite = satellites[links.satellite[link]].id;
      geometry.transmitSecondOfDay =
        epochs.secondOfDay[epoch] - epochs.clockM[epoch] / SPEED_OF_LIGHT_M_S - links.travelTimeS[link];
      for (let axis = 0; axis < 3; axis++) {
        geometry.lineOfSight[axis] = links.lineOfSight[3 * link + axis];
        geometry.bodyDirection[axis] = links.bodyDirection[3 * link + axis];
      }
      return geometry;
    };
    return {
      range: family.rangePartials && ((link, add) => family.rangePartials?.(moveTo(link, add), shifted)),
      varying: ({ code }) =>
        family.bandPartials && ((link, add) => family.bandPartials?.(moveTo(link, add), bandOf(code), shifted)),
    };
  };
