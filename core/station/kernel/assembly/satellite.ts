// The orbit and clock that core/station/kernel/load-satellite.ts has copied in.
import { Bytes, Doubles, Ints } from "../../../base/assembly/portable";
import { LinearClock } from "../../../models/linear-clock";
import { PolynomialOrbit } from "../../../models/polynomial-orbit";

declare const orbitNodesS: Doubles;
declare const orbitPositionM: Doubles;
declare const orbitMidnightM: Doubles;
declare const orbitUsable: Bytes;
declare const orbitArcStart: Ints;
declare const orbitArcEnd: Ints;
declare const orbitFitted: Bytes;
declare const orbitCoefficients: Doubles;
declare const clockNodesS: Doubles;
declare const clockOffsetS: Doubles;
declare const clockUsable: Bytes;
/** Whether the orbit is always guided, and the clock's bend. */
declare const satelliteTraits: Doubles;

export const orbit = new PolynomialOrbit(
  orbitNodesS,
  orbitPositionM,
  orbitMidnightM,
  orbitUsable,
  orbitArcStart,
  orbitArcEnd,
  false,
  orbitFitted,
  orbitCoefficients,
);
export const clock = new LinearClock(clockNodesS, clockOffsetS, clockUsable, 0);

/** A routine that fits the orbit or asks for the clock's sigma calls this first. */
export function takeTraits(): void {
  orbit.alwaysGuided = satelliteTraits[0] !== 0;
  clock.bendSigmaM = satelliteTraits[1];
}
