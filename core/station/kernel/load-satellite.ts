import { POINTS } from "../../models/polynomial-orbit.ts";
import type { SatelliteModel } from "../link-model.ts";
import type { Kernel } from "./kernel.ts";

/** Gives the kernel a satellite's orbit and clock. It fits the orbit's polynomials for itself. */
export function loadSatellite(kernel: Kernel, { orbit, clock }: SatelliteModel): void {
  kernel.put({
    orbitNodesS: orbit.nodesS,
    orbitPositionM: orbit.positionM,
    orbitMidnightM: orbit.midnightM,
    orbitUsable: orbit.usable,
    orbitArcStart: orbit.arcStart,
    orbitArcEnd: orbit.arcEnd,
    clockNodesS: clock.nodesS,
    clockOffsetS: clock.clockS,
    clockUsable: clock.usable,
    satelliteTraits: [Number(orbit.alwaysGuided), clock.bendSigmaM],
  });
  kernel.reserve({ orbitFitted: orbit.usable.length });
  kernel.room({ orbitCoefficients: 3 * POINTS * orbit.usable.length });
}
