import type { SatelliteId } from "../base/signals.ts";

export interface Orbex {
  agency: string;
  /** Four values per epoch, scalar first: the rotation from the Earth-fixed frame to the satellite's body. */
  satellites: { satellite: SatelliteId; timeS: Float64Array; quaternion: Float64Array }[];
}
