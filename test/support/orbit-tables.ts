import { EARTH_GM_M3_S2 } from "../../core/base/constants.ts";
import { Arc } from "../../core/orbits/arc.ts";
import { nodeAt } from "../../core/orbits/environment.ts";
import { sp3TimesS } from "../../core/orbits/model.ts";

export const DAY = 60_370;

/** A made-up world that needs no files: a flattened Earth with an elliptic equator, and bodies that stand still. */
export function simpleTables() {
  const [cosines, sines] = [new Float64Array(91), new Float64Array(91)];
  cosines.set([1, 0, 0, -4.8e-4, 0, 2.4e-6]);
  const still = (target, km) => ({
    target,
    centre: 0,
    fromS: -1e10,
    untilS: 1e10,
    records: [Float64Array.of(0, 1e10, ...km)],
  });
  const series = { polynomial: [0], terms: new Float64Array() };
  return {
    gravity: {
      name: "SIMPLE",
      gmM3S2: EARTH_GM_M3_S2,
      radiusM: 6_378_136,
      isZeroTide: false,
      degree: 12,
      cosines,
      sines,
    },
    oceanTides: [],
    solidTides: [],
    ephemeris: [
      still(399, [0, 0, 0]),
      still(10, [1.496e8, 0, 0]),
      still(301, [0, 3.8e5, 0]),
      ...[2, 4, 5, 6].map((planet) => still(planet, [0, 0, 1e9])),
    ],
    celestialPole: { x: series, y: series, s: series },
    subdaily: { pole: [], ut1: [] },
    earthRotation: [
      {
        mjd: DAY + 0.5,
        xPoleRad: 2e-7,
        yPoleRad: 1e-6,
        ut1MinusUtcS: 0.1,
        lodS: 0,
        xRateRadPerDay: 0,
        yRateRadPerDay: 0,
      },
    ],
  };
}

/** A GPS-like orbit whose node lies at this longitude from the Sun. At 0 it passes through the shadow. */
export function circularArc(environment, satellite, angleRad = 1) {
  // Exactly on the line to the Sun, the axis of the panels has no direction.
  const nodeRad = angleRad + 0.01;
  const [radiusM, inclinationRad] = [26_560e3, 0.96];
  const speed = 1e4 * Math.sqrt(EARTH_GM_M3_S2 / radiusM);
  const [cos, sin, level] = [Math.cos(nodeRad), Math.sin(nodeRad), speed * Math.cos(inclinationRad)];
  const state = [radiusM * cos, radiusM * sin, 0, -level * sin, level * cos, speed * Math.sin(inclinationRad)];
  return new Arc(environment, satellite, Float64Array.of(...state, -101, 0.5, 1, -1, 0.3, 0, 0, 0));
}

export function sp3Of(arcs, day) {
  const timeS = sp3TimesS(day);
  const satellites = arcs.map((arc) => ({
    satellite: arc.satellite,
    positionM: Float64Array.from([...timeS].flatMap((time) => arc.positionM(nodeAt(arc.environment, time)))),
    clockS: timeS.map(() => 1e-4),
    flags: new Uint8Array(timeS.length),
  }));
  return { version: "d", frame: "IGS20", agency: "SIM", intervalS: 300, timeS, satellites };
}
