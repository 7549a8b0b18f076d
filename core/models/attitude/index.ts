import type { SatelliteId } from "../../base/signals.ts";
import { type Day, dayStartS } from "../../base/time.ts";
import { cross, unit } from "../../base/vector.ts";
import type { Orbex } from "../../formats/orbex.ts";
import type { OrbitTrack } from "../orbit-interpolation.ts";
import { sunPositionM } from "../sun-moon.ts";

export interface Attitude {
  axesAt(secondOfDay: number, state: Float64Array, out: Float64Array): number;
}

/** Nominal yaw steering. */
export function createAttitude(
  _satellite: { id: SatelliteId; vehicle: string; block: string },
  _orbit: OrbitTrack,
  day: Day,
  _orbex?: Orbex,
): Attitude {
  return {
    axesAt(secondOfDay, state, out) {
      const z = unit([-state[0], -state[1], -state[2]]);
      const y = unit(cross(z, sunPositionM(dayStartS(day) + secondOfDay)));
      out.set([...cross(y, z), ...y, ...z]);
      return 0;
    },
  };
}
