import { RAD_PER_ARCSEC, SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import { type Warn, ZerodiffError } from "../base/diagnostics.ts";
import { type SatelliteId, systemOf } from "../base/signals.ts";
import { type Day, dayOf, dayStartS, formatDay, SECONDS_PER_DAY } from "../base/time.ts";
import type { Antex } from "../formats/antex.ts";
import type { EarthRotationRow } from "../formats/erp.ts";
import type { ClockFile } from "../formats/rinex-clock.ts";
import type { Sp3 } from "../formats/sp3.ts";
import { earthRotationAt } from "../models/earth-rotation.ts";
import { sunPositionM } from "../models/sun-moon.ts";
import { type DayProducts, prepareDay } from "../station/day.ts";
import type { SatelliteModel } from "../station/link-model.ts";
import { withOffset } from "./antennas.ts";
import { glonassChannelOf, SLOTS, slotPositionM } from "./constellation.ts";
import { createIonosphere, type Ionosphere } from "./ionosphere.ts";
import type { SimulationSettings } from "./options.ts";
import { dailyWalk, Random } from "./random.ts";
import type { Site } from "./sites.ts";

export const AGENCY = "SIM";
/** A typical flight time. Positions this much before an epoch are close enough to start the light-time equation. */
export const FLIGHT_S = 0.075;
const ORBIT_INTERVAL_S = 300;
/** White frequency noise of the satellite clocks: masers in Galileo, caesium in GLONASS, rubidium elsewhere. */
const CLOCK_WALK_M_PER_ROOT_HOUR = { G: 0.04, R: 0.12, E: 0.01, C: 0.03, J: 0.03 };

/** What all stations of a day see. */
export interface Sky {
  /** The truth, in the form that the station stage takes. */
  products: DayProducts & { clocks: ClockFile };
  clockIntervalS: number;
  secondOfDay: Float64Array;
  /** `nearM` holds three per epoch, `FLIGHT_S` before it; NaN without an orbit. */
  satellites: { model: SatelliteModel; nearM: Float64Array }[];
  sunM: ReturnType<typeof sunPositionM>[];
  ionosphere: Ionosphere;
}

/** The simulator builds its own inputs, so a model has nothing to tell the user about them. */
export const unheard: Warn = () => {};

const timesOf = (day: Day, stepS: number) =>
  Float64Array.from({ length: SECONDS_PER_DAY / stepS + 1 }, (_, i) => dayStartS(day) + i * stepS);

/** Orbits and clocks of the built-in constellation, rounded as SP3 rounds them, so that the files are the truth. */
function builtIn({ seed, from, systems, intervalS }: SimulationSettings, day: Day, antennaModel: string) {
  const stepS = [300, 150, 100, 60].find((step) => intervalS % step === 0) ?? 30;
  const [timeS, clockTimeS] = [timesOf(day, ORBIT_INTERVAL_S), timesOf(day, stepS)];
  const orbits: Sp3 = {
    version: "d",
    frame: "IGS20",
    agency: AGENCY,
    antennaModel,
    intervalS: ORBIT_INTERVAL_S,
    timeS,
    satellites: [],
  };
  const clocks: ClockFile = { version: 3, agency: AGENCY, antennaModel, satellites: [], receivers: [] };
  const [firstS, startS] = [dayStartS(from), dayStartS(day)];
  for (const slot of SLOTS.filter(({ id }) => systems.includes(id[0]))) {
    const walkM = dailyWalk([seed, slot.id, "clock"], day, CLOCK_WALK_M_PER_ROOT_HOUR[systemOf(slot.id)], stepS);
    const phase = new Random(seed, slot.id, "clock").uniform(0, 2 * Math.PI);
    const clockS = (atS: number) =>
      Math.round((3e-4 * Math.sin(phase + (atS - firstS) / 6e7) + walkM(atS - startS) / SPEED_OF_LIGHT_M_S) * 1e12) /
      1e12;
    const positionM = new Float64Array(3 * timeS.length);
    for (const [i, atS] of timeS.entries()) positionM.set(slotPositionM(slot, atS - firstS), 3 * i);
    orbits.satellites.push({
      satellite: slot.id,
      positionM: positionM.map((valueM) => Math.round(valueM * 1e3) / 1e3),
      clockS: timeS.map(clockS),
      flags: new Uint8Array(timeS.length),
    });
    clocks.satellites.push({ name: slot.id, timeS: clockTimeS, clockS: clockTimeS.map(clockS) });
  }
  return { orbits: [orbits], clocks };
}

const filesOf = (files: readonly Sp3[], day: Day) =>
  files.filter(({ timeS }) => dayOf(timeS[timeS.length >> 1]) === day).slice(0, 1);

/** So that a simulation fails before it has written anything. */
export function checkTruthCovers(settings: SimulationSettings, day: Day): void {
  earthRotation(settings, day);
  if (settings.truth.orbits && filesOf(settings.truth.orbits, day).length === 0) {
    throw new ZerodiffError("simulation-truth-missing", `no SP3 covers ${formatDay(day)}`);
  }
}

/** The given file of the day and its neighbours, cut down to the satellites that the ANTEX knows. */
function given(files: Sp3[], day: Day, antex: Antex) {
  const known = new Set(antex.entries.map(({ serial }) => serial));
  const orbits = [day, day - 1, day + 1]
    .flatMap((which) => filesOf(files, which))
    .map((file) => ({
      ...file,
      agency: AGENCY,
      antennaModel: antex.model,
      satellites: file.satellites.filter(({ satellite }) => known.has(satellite)),
    }));
  const satellites = orbits[0].satellites.map(({ satellite, clockS }) => ({
    name: satellite,
    timeS: orbits[0].timeS.filter((_, i) => !Number.isNaN(clockS[i])),
    clockS: clockS.filter((value) => !Number.isNaN(value)),
  }));
  return { orbits, clocks: { version: 3, agency: AGENCY, antennaModel: antex.model, satellites, receivers: [] } };
}

/** The day's row at noon: the given one, else a Chandler wobble about a mean pole. */
function earthRotation({ truth }: SimulationSettings, day: Day): EarthRotationRow {
  if (truth.earthRotation) {
    const row = earthRotationAt(truth.earthRotation, dayStartS(day) + SECONDS_PER_DAY / 2);
    if (row) return { ...row, mjd: day + 0.5 };
    throw new ZerodiffError("simulation-truth-missing", `no Earth rotation file covers ${formatDay(day)}`);
  }
  const radPerDay = (2 * Math.PI) / 433;
  const amplitudeRad = 0.15 * RAD_PER_ARCSEC;
  const [sin, cos] = [Math.sin(radPerDay * day), Math.cos(radPerDay * day)];
  return {
    mjd: day + 0.5,
    xPoleRad: 0.1 * RAD_PER_ARCSEC + amplitudeRad * cos,
    yPoleRad: 0.35 * RAD_PER_ARCSEC - amplitudeRad * sin,
    ut1MinusUtcS: 0.03 * cos,
    lodS: 0.03 * radPerDay * sin,
    xRateRadPerDay: -amplitudeRad * radPerDay * sin,
    yRateRadPerDay: -amplitudeRad * radPerDay * cos,
  };
}

export function createSky(settings: SimulationSettings, day: Day, antex: Antex, sites: readonly Site[]): Sky {
  const { truth, antennaError, intervalS } = settings;
  checkTruthCovers(settings, day);
  const { orbits, clocks } = truth.orbits ? given(truth.orbits, day, antex) : builtIn(settings, day, antex.model);
  const ids: SatelliteId[] = orbits[0].satellites.map(({ satellite }) => satellite);
  const products: Sky["products"] = {
    day,
    orbits,
    clocks,
    precise: true,
    antex,
    biases: [],
    earthRotation: [earthRotation(settings, day)],
    oceanLoading: sites.map(({ loading }) => loading),
    troposphere: {},
    glonassChannels: Object.fromEntries(ids.filter((id) => id[0] === "R").map((id) => [id, glonassChannelOf(id)])),
    equipment: [],
    names: { orbits: "the simulated orbits", clocks: "the simulated clocks" },
  };
  const prepared = prepareDay(products);
  const secondOfDay = Float64Array.from(
    { length: Math.round((settings.hours * 3600) / intervalS) },
    (_, i) => i * intervalS,
  );
  const state = new Float64Array(6);
  const satellites = ids.toSorted().flatMap((id) => {
    const model = prepared.satellite(id);
    if (typeof model === "string") return [];
    const nearM = new Float64Array(3 * secondOfDay.length).fill(Number.NaN);
    for (const [epoch, second] of secondOfDay.entries()) {
      if (model.orbit.stateAt(second - FLIGHT_S, state)) nearM.set(state.subarray(0, 3), 3 * epoch);
    }
    const antenna = antennaError?.satellite === id ? withOffset(model.antenna, antennaError.offsetM) : model.antenna;
    return { model: { ...model, antenna }, nearM };
  });
  if (satellites.length === 0) {
    const cause = `no satellite of ${settings.systems} has an orbit, a clock and an antenna on ${formatDay(day)}`;
    throw new ZerodiffError("simulation-truth-missing", cause);
  }
  return {
    products,
    clockIntervalS: prepared.clockIntervalS,
    secondOfDay,
    satellites,
    sunM: Array.from(secondOfDay, (second) => sunPositionM(dayStartS(day) + second)),
    ionosphere: createIonosphere(settings.ionosphere, day),
  };
}
