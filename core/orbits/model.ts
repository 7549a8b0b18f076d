import type { SatelliteId } from "../base/signals.ts";
import { type Day, dayStartS, SECONDS_PER_DAY } from "../base/time.ts";
import { LEAD_S, STEP_S } from "./environment.ts";
import type { RadiationModel } from "./parameters.ts";
import type { OrbitTables } from "./tables.ts";

export interface AprioriArc {
  satellite: SatelliteId;
  /** Those of parameters.ts, and how far the truth may lie from each. */
  parameters: Float64Array;
  sigmas: Float64Array;
  /**
   * Rows of coefficients whose products with the parameters' errors are zero within 1. They keep the arc near its a
   * priori positions all day, where sigmas alone would let it drift by metres.
   */
  conditions: Float64Array[];
  /** The arc holds between these seconds of the day: from 0 to 86,400 unless the satellite manoeuvred. */
  spanS: [number, number];
}

/** What the network stage needs to rebuild the orbits that the stations were computed with. Plain data. */
export interface OrbitModel {
  day: Day;
  tables: OrbitTables;
  radiation: RadiationModel;
  /** That of the a priori orbits. */
  frame: string;
  arcs: AprioriArc[];
}

export const SP3_INTERVAL_S = 300;

/** The epochs of a day's SP3, with both midnights. */
export const sp3TimesS = (day: Day): Float64Array =>
  Float64Array.from(
    { length: SECONDS_PER_DAY / SP3_INTERVAL_S + 1 },
    (_, epoch) => dayStartS(day) + epoch * SP3_INTERVAL_S,
  );

/** In the environment of one day. Between nodes it has a fraction. */
export const nodeOfSecond = (secondOfDay: number): number => (secondOfDay + LEAD_S) / STEP_S;
