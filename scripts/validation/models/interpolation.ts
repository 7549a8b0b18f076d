import { SPEED_OF_LIGHT_M_S } from "../../../core/base/constants.ts";
import { median, robustSigma } from "../../../core/base/statistics.ts";
import { dayOf, dayStartS } from "../../../core/base/time.ts";
import type { ClockFile } from "../../../core/formats/rinex-clock.ts";
import type { Sp3 } from "../../../core/formats/sp3.ts";
import { createClockTracks } from "../../../core/models/clock-interpolation.ts";
import { createOrbitTracks } from "../../../core/models/orbit-interpolation.ts";

/** A 5-minute file as a 15-minute one that ends at 23:45. */
function thinOrbits(sp3: Sp3): Sp3 {
  const isKept = (node: number) => node % 3 === 0 && node < 288;
  return {
    ...sp3,
    intervalS: 900,
    timeS: sp3.timeS.filter((_, node) => isKept(node)),
    satellites: sp3.satellites.map((satellite) => ({
      ...satellite,
      positionM: satellite.positionM.filter((_, i) => isKept(Math.floor(i / 3))),
      flags: satellite.flags.filter((_, node) => isKept(node)),
    })),
  };
}

/** The 3D errors at the nodes that thinning to 15 minutes left out, by where they lie. */
export function orbitErrorsMm(sp3: Sp3, next?: Sp3): Record<"inner" | "ends" | "eccentric" | "continued", number[]> {
  const day = dayOf(sp3.timeS[0]);
  const tracks = createOrbitTracks([thinOrbits(sp3), ...(next ? [next] : [])], day);
  const errors: ReturnType<typeof orbitErrorsMm> = { inner: [], ends: [], eccentric: [], continued: [] };
  const state = new Float64Array(6);
  for (const { satellite, positionM } of sp3.satellites) {
    for (let node = 0; node < 288; node++) {
      if (node % 3 === 0 || !tracks.get(satellite)?.stateAt(sp3.timeS[node] - dayStartS(day), state)) continue;
      const errorMm = 1000 * Math.hypot(...[0, 1, 2].map((axis) => state[axis] - positionM[3 * node + axis]));
      if (node > 285) errors.continued.push(errorMm);
      else if (satellite === "E14" || satellite === "E18") errors.eccentric.push(errorMm);
      else errors[node < 3 || node > 282 ? "ends" : "inner"].push(errorMm);
    }
  }
  return errors;
}

/** Per satellite, the scatter of a 30 s clock about its interpolation from 300 s, over the predicted sigma. */
export function clockSigmaRatios(clocks: ClockFile): number[] {
  const day = dayOf(clocks.satellites[0].timeS[0]);
  const satellites = clocks.satellites.map(({ name, timeS, clockS }) => ({
    name,
    timeS: timeS.filter((nodeS) => nodeS % 300 === 0),
    clockS: clockS.filter((_, i) => timeS[i] % 300 === 0),
  }));
  const thin = createClockTracks({ ...clocks, satellites }, day).tracks;
  const full = createClockTracks(clocks, day).tracks;
  const midpointsS = Array.from({ length: 287 }, (_, i) => 150 + 300 * i);
  const rows = [...thin].map(([id, track]) => ({
    sigmaM: median(midpointsS.map((t) => track.interpolationSigmaM(t)).filter(Number.isFinite)),
    errorsM: midpointsS.map((t) => (track.offsetS(t) - (full.get(id)?.offsetS(t) ?? Number.NaN)) * SPEED_OF_LIGHT_M_S),
  }));
  const commonM = midpointsS.map((_, i) => median(rows.map((row) => row.errorsM[i]).filter(Number.isFinite)));
  return rows.map((row) => robustSigma(row.errorsM.map((m, i) => m - commonM[i]).filter(Number.isFinite)) / row.sigmaM);
}
