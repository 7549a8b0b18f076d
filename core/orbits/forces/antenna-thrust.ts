import { SPEED_OF_LIGHT_M_S } from "../../base/constants.ts";
import { type SatelliteId, type System, systemOf } from "../../base/signals.ts";

/**
 * Transmit power over mass, typical of each system, after Steigenberger et al. (2018), "GNSS satellite transmit power
 * and its impact on orbit determination". A single satellite's own value would move its orbit by a few millimetres.
 */
const WATTS_PER_KG: Record<System, number> = { G: 0.12, R: 0.04, E: 0.3, C: 0.12, J: 0.1 };

/** The recoil of the navigation signal, away from the Earth. */
export const antennaThrustMS2 = (satellite: SatelliteId): number =>
  WATTS_PER_KG[systemOf(satellite)] / SPEED_OF_LIGHT_M_S;
