import { EARTH_ROTATION_RAD_S, RAD_PER_MAS } from "../base/constants.ts";
import { dayStartS, SECONDS_PER_DAY } from "../base/time.ts";
import { leapSeconds } from "../base/time-scales.ts";
import { cross, type Vec3 } from "../base/vector.ts";
import type { EarthRotationRow } from "../formats/erp.ts";
import type { DayArcs } from "./day-arcs.ts";
import type { Estimate, Family } from "./family.ts";
import { createEarthOrientation } from "./frames/earth-orientation.ts";
import type { OrbitModel } from "./model.ts";

const RAD_PER_MS = EARTH_ROTATION_RAD_S / 1000;

/** In mas, mas a day and ms. UT1 itself cannot be told from the orbits' nodes, and is held at noon. */
const NAMES = ["x pole", "y pole", "x pole rate", "y pole rate", "length of day"];
/** Several times the errors of the a priori values. The pole is freer, since it also takes up the frame's orientation. */
const SIGMAS = { observed: [5, 5, 0.3, 0.3, 0.06], predicted: [20, 20, 2, 2, 0.5] };
const HELD_POLE_SIGMA_MAS = 0.05;

const daysFromNoon = (secondOfDay: number) => secondOfDay / SECONDS_PER_DAY - 0.5;

/** How corrections to the Earth's rotation move the Earth-fixed position of a satellite that stays where it is in space. */
export function rotationShiftM([x, y, xRate, yRate, lod]: Float64Array, secondOfDay: number, positionM: Vec3): Vec3 {
  const days = daysFromNoon(secondOfDay);
  return cross(
    [(y + yRate * days) * RAD_PER_MAS, (x + xRate * days) * RAD_PER_MAS, lod * days * RAD_PER_MS],
    positionM,
  );
}

export function earthRotationFamily(arcs: DayArcs): Family {
  const partials = new Float64Array(3 * (arcs.width + 1));
  const at = 3 * arcs.width;
  const sigmas = SIGMAS[arcs.model.tables.earthRotation.some(({ predicted }) => predicted) ? "predicted" : "observed"];
  return {
    name: "earth rotation",
    parameters: NAMES.map((name, k) => ({ name, sigma: sigmas[k] })),
    orientation: [0, 1].map((index) => ({ indices: [index], coefficients: [1], sigma: HELD_POLE_SIGMA_MAS })),
    rangePartials(link, add) {
      if (arcs.partialsAt(link, partials) < 0) return;
      const sight = link.lineOfSight;
      const leverM = cross([partials[at], partials[at + 1], partials[at + 2]], [sight[0], sight[1], sight[2]]);
      const days = daysFromNoon(link.transmitSecondOfDay);
      add(0, leverM[1] * RAD_PER_MAS);
      add(1, leverM[0] * RAD_PER_MAS);
      add(2, leverM[1] * RAD_PER_MAS * days);
      add(3, leverM[0] * RAD_PER_MAS * days);
      add(4, leverM[2] * RAD_PER_MS * days);
    },
  };
}

/** The values at noon and the mean rates of the day, without subdaily terms, as the IGS reports them. */
export function estimatedRotation({ day, tables }: OrbitModel, { values, covariance }: Estimate) {
  const orientationAt = createEarthOrientation(tables.earthRotation);
  const leapS = leapSeconds(dayStartS(day) + SECONDS_PER_DAY / 2);
  const [start, noon, end] = [0, 0.5, 1].map((days) => orientationAt(dayStartS(day + days) + leapS));
  const sigma = (k: number) => Math.sqrt(covariance[k * values.length + k]);
  return {
    mjd: day + 0.5,
    xPoleRad: noon.xPoleRad + values[0] * RAD_PER_MAS,
    yPoleRad: noon.yPoleRad + values[1] * RAD_PER_MAS,
    xRateRadPerDay: end.xPoleRad - start.xPoleRad + values[2] * RAD_PER_MAS,
    yRateRadPerDay: end.yPoleRad - start.yPoleRad + values[3] * RAD_PER_MAS,
    ut1MinusUtcS: noon.ut1MinusGpsS + leapS,
    lodS: start.ut1MinusGpsS - end.ut1MinusGpsS + values[4] / 1000,
    sigmas: {
      xPoleRad: sigma(0) * RAD_PER_MAS,
      yPoleRad: sigma(1) * RAD_PER_MAS,
      xRateRadPerDay: sigma(2) * RAD_PER_MAS,
      yRateRadPerDay: sigma(3) * RAD_PER_MAS,
      lodS: sigma(4) / 1000,
    },
  } satisfies EarthRotationRow;
}
