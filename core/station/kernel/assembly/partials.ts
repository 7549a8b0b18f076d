// Functions of each link's geometry, for core/station/adjustment/partials.ts. Each fills `linkValues`.
import { Doubles } from "../../../base/assembly/portable";
import { mappingErrorPartial } from "../../../models/troposphere/mapping-error";
import { azimuthRad, elevationRad, gradientMapping, lineOfSight, linkCount, wetMapping } from "./table";

declare const linkValues: Doubles;

export function findMovePartials(x: f64, y: f64, z: f64): void {
  for (let link = 0; link < linkCount; link++) {
    const sight = lineOfSight.from(3 * link);
    linkValues[link] = -(x * sight[0] + y * sight[1] + z * sight[2]);
  }
}

export function findHeightPartials(): void {
  for (let link = 0; link < linkCount; link++) linkValues[link] = -Math.sin(elevationRad[link]);
}

export function findGradientPartials(isEast: bool): void {
  for (let link = 0; link < linkCount; link++) {
    linkValues[link] = (isEast ? Math.sin(azimuthRad[link]) : Math.cos(azimuthRad[link])) * gradientMapping[link];
  }
}

export function findMappingErrorPartials(): void {
  for (let link = 0; link < linkCount; link++) linkValues[link] = mappingErrorPartial(wetMapping[link]);
}
