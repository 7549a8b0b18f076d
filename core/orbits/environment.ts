import { type Day, dayStartS, type GpsSeconds, SECONDS_PER_DAY } from "../base/time.ts";
import { leapSeconds } from "../base/time-scales.ts";
import { doodsonArgumentsRad } from "../models/fundamental-arguments.ts";
import { ADAMS_STEPS } from "./adams.ts";
import { type Body, bodiesAt, ephemerisSeconds } from "./forces/bodies.ts";
import { fieldAt } from "./forces/field-tides.ts";
import { normalisation, type Stokes } from "./forces/geopotential.ts";
import { createCelestialPole } from "./frames/celestial-pole.ts";
import { createEarthOrientation, withSubdailyTerms } from "./frames/earth-orientation.ts";
import { celestialToTerrestrial, toTerrestrial } from "./frames/rotation.ts";
import type { OrbitTables } from "./tables.ts";

export const STEP_S = 150;
/** An arc starts this long before its first midnight, so that the integrator's start-up lies outside the day. */
export const LEAD_S = ADAMS_STEPS * STEP_S;

/** All that the forces on every satellite share at one node. */
interface Moment {
  /** From the GCRS to the ITRS. */
  rotation: Float64Array;
  /** Unnormalised, with tides. */
  field: Stokes;
  /** The Sun, the Moon, then the planets. */
  bodies: Body[];
}

/** Nodes `STEP_S` apart, from `firstS` to the end of a day. */
export interface Environment {
  firstS: GpsSeconds;
  moments: Moment[];
  gravity: OrbitTables["gravity"];
}

export function createEnvironment(tables: OrbitTables, firstDay: Day, lastDay = firstDay): Environment {
  const firstS = dayStartS(firstDay) - LEAD_S;
  const spanS = LEAD_S + (lastDay + 1 - firstDay) * SECONDS_PER_DAY;
  const poleAt = createCelestialPole(tables.celestialPole, firstS, firstS + spanS);
  const orientationAt = createEarthOrientation(tables.earthRotation);
  const factors = normalisation(tables.gravity.degree);

  const moments = Array.from({ length: spanS / STEP_S + 1 }, (_, node): Moment => {
    const timeS = firstS + node * STEP_S;
    const orientation = orientationAt(timeS);
    const doodsonRad = doodsonArgumentsRad(timeS, orientation.ut1MinusGpsS + leapSeconds(timeS));
    const rotation = celestialToTerrestrial(
      timeS,
      poleAt(timeS),
      withSubdailyTerms(orientation, tables.subdaily, doodsonRad),
    );
    const bodies = bodiesAt(tables.ephemeris, ephemerisSeconds(timeS));
    const sunAndMoon = bodies
      .slice(0, 2)
      .map((body) => ({ ...body, positionM: toTerrestrial(rotation, body.positionM) }));
    const field = fieldAt(tables, { timeS, doodsonRad, orientation, sunAndMoon });
    for (const [i, factor] of factors.entries()) {
      field.cosines[i] *= factor;
      field.sines[i] *= factor;
    }
    return { rotation, field, bodies };
  });
  return { firstS, moments, gravity: tables.gravity };
}

/** The nearest node, which may lie outside. */
export const nodeAt = ({ firstS }: Environment, timeS: GpsSeconds): number => Math.round((timeS - firstS) / STEP_S);

/** The same nodes from a later day on. */
export function fromDay(environment: Environment, day: Day): Environment {
  const firstS = dayStartS(day) - LEAD_S;
  return { ...environment, firstS, moments: environment.moments.slice(nodeAt(environment, firstS)) };
}
