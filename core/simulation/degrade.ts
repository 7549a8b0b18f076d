import { EARTH_GM_M3_S2, RAD_PER_ARCSEC } from "../base/constants.ts";
import { dayStartS } from "../base/time.ts";
import { add, norm, scale, type Vec3 } from "../base/vector.ts";
import type { EarthRotationRow } from "../formats/erp.ts";
import type { Sp3 } from "../formats/sp3.ts";
import { orbitalAxes, spaceVelocityMS } from "../orbits/frames/orbital.ts";
import type { SimulationSettings } from "./options.ts";
import { Random } from "./random.ts";
import type { Sky } from "./sky.ts";

/**
 * Adds to a position the error of an orbit that started from a slightly wrong state: the bounded solution of Hill's
 * equations, with an RMS of `errorM` in 3D.
 */
export function orbitError(errorM: number, random: Random): (secondOfDay: number, state: Float64Array) => Vec3 {
  const [radial, along, across] = [random.normal(0.3), random.normal(0.6), random.normal(0.6)];
  const factor = errorM / Math.sqrt(2.5 * radial ** 2 + along ** 2 + 0.5 * across ** 2);
  const [inPlaneRad, acrossRad] = [random.uniform(0, 2 * Math.PI), random.uniform(0, 2 * Math.PI)];
  return (secondOfDay, state) => {
    const positionM: Vec3 = [state[0], state[1], state[2]];
    const velocity = spaceVelocityMS(positionM, [state[3], state[4], state[5]]);
    const [up, ahead, normal] = orbitalAxes(positionM, velocity);
    const inverseAxis = 2 / norm(positionM) - norm(velocity) ** 2 / EARTH_GM_M3_S2;
    const angle = Math.sqrt(EARTH_GM_M3_S2 * inverseAxis ** 3) * secondOfDay;
    const inPlane = add(
      scale(up, radial * Math.cos(angle + inPlaneRad)),
      scale(ahead, along - 2 * radial * Math.sin(angle + inPlaneRad)),
    );
    return add(positionM, scale(add(inPlane, scale(normal, across * Math.cos(angle + acrossRad))), factor));
  };
}

/** The day's SP3 as the archive has it. The truth itself when nothing is degraded. */
export function publishedOrbits({ seed, orbitErrorM, products: grade }: SimulationSettings, sky: Sky): Sp3 {
  const { day, orbits } = sky.products;
  const [truth] = orbits;
  if (orbitErrorM === 0 && grade === "precise") return truth;
  const state = new Float64Array(6);
  const satellites = truth.satellites.map((record) => {
    const orbit = sky.satellites.find(({ model }) => model.id === record.satellite)?.model.orbit;
    const positionM = record.positionM.slice();
    const displaced = orbitError(orbitErrorM, new Random(seed, record.satellite, day, "orbit"));
    for (const [epoch, timeS] of truth.timeS.entries()) {
      const secondOfDay = timeS - dayStartS(day);
      if (orbitErrorM > 0 && orbit?.stateAt(secondOfDay, state))
        positionM.set(displaced(secondOfDay, state), 3 * epoch);
    }
    return { ...record, positionM, clockS: grade === "precise" ? record.clockS : record.clockS.map(() => Number.NaN) };
  });
  return { ...truth, satellites };
}

export function publishedRotation({ poleErrorMas }: SimulationSettings, row: EarthRotationRow): EarthRotationRow {
  const errorRad = (poleErrorMas * RAD_PER_ARCSEC) / 1000;
  return { ...row, xPoleRad: row.xPoleRad + errorRad, yPoleRad: row.yPoleRad - errorRad };
}
