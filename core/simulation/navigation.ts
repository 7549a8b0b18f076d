import { systemOf } from "../base/signals.ts";
import { dayStartS, SECONDS_PER_DAY } from "../base/time.ts";
import { leapSeconds, offsetToGpsS } from "../base/time-scales.ts";
import type { Vec3 } from "../base/vector.ts";
import { isBeidouGeostationary, type NavigationFile, type NavigationRecord } from "../formats/navigation/types.ts";
import type { SatelliteModel } from "../station/link-model.ts";
import { orbitError } from "./degrade.ts";
import { type Course, fitGlonass, fitKepler } from "./fit-ephemeris.ts";
import type { SimulationSettings } from "./options.ts";
import { Random } from "./random.ts";
import type { Sky } from "./sky.ts";

const ORBIT_ERROR_M = 1;
const CLOCK_ERROR_S = 1e-9;
const MESSAGES = { G: "LNAV", R: "FDMA", E: "FNAV", C: "D1", J: "LNAV" };
const NOWHERE: Vec3 = [Number.NaN, Number.NaN, Number.NaN];

function recordsOf({ id, orbit, clock }: SatelliteModel, startS: number, random: Random): NavigationRecord[] {
  const system = systemOf(id);
  const stepS = system === "R" ? 1800 : 7200;
  // Records lie on round times of the system's own scale.
  const scaleS = system === "R" ? leapSeconds(startS) : system === "C" ? offsetToGpsS("BDT", 0) : 0;
  const displaced = orbitError(ORBIT_ERROR_M, random);
  const clockErrorS = random.normal(CLOCK_ERROR_S);
  const state = new Float64Array(6);
  return Array.from({ length: SECONDS_PER_DAY / stepS }, (_, index) => (index + 0.5) * stepS + scaleS).flatMap(
    (second) => {
      const course: Course = (elapsedS) =>
        orbit.stateAt(second + elapsedS, state) ? displaced(second + elapsedS, state) : NOWHERE;
      const reachS = stepS / 3;
      const [earlyS, lateS] = [clock.offsetS(second - reachS), clock.offsetS(second + reachS)];
      if (Number.isNaN(earlyS + lateS + course(-reachS)[0] + course(reachS)[0])) return [];
      const head = {
        satellite: id,
        message: isBeidouGeostationary(id) ? "D2" : MESSAGES[system],
        timeS: startS + second,
        clock: [(earlyS + lateS) / 2 + clockErrorS, (lateS - earlyS) / (2 * reachS), 0] as const,
        health: 0,
      };
      const record = system === "R" ? fitGlonass(head, course) : fitKepler(head, course);
      const firstValue = "kepler" in record ? record.kepler.eccentricity : record.glonass.velocityMS[0];
      return Number.isNaN(firstValue) ? [] : record;
    },
  );
}

/** A day of broadcast messages, with errors of the real ones' size. Where the truth has a gap, so do they. */
export function broadcastEphemerides({ seed }: SimulationSettings, { satellites, products }: Sky): NavigationFile {
  const { day, glonassChannels } = products;
  const records = satellites.flatMap(({ model }) =>
    recordsOf(model, dayStartS(day), new Random(seed, model.id, day, "broadcast")),
  );
  return { version: 3.04, records, glonassChannels };
}
