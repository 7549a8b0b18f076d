import { ZerodiffError } from "../base/diagnostics.ts";
import { bandOf, carrierHz, isSystem, type SatelliteId, SYSTEMS, systemOf } from "../base/signals.ts";
import { type Day, dayFromCalendar, SECONDS_PER_DAY } from "../base/time.ts";
import type { Vec3 } from "../base/vector.ts";
import type { Antex } from "../formats/antex.ts";
import type { EarthRotationRow } from "../formats/erp.ts";
import type { Sp3 } from "../formats/sp3.ts";

export const PRODUCT_GRADES = ["precise", "no-clocks", "broadcast"] as const;
export const EXTRA_PRODUCTS = ["navigation", "biases", "ionex", "frame"] as const;
export const IONOSPHERE_STATES = ["quiet", "active"] as const;

export interface SimulationSettings {
  seed: number;
  /** They are named S001, S002 and so on. */
  stations: number;
  from: Day;
  days: number;
  /** Letters of `GRECJ`. */
  systems: string;
  /** `dual` is one tracking mode on each of the two clock bands. A list holds names like `G1C`. */
  signals: "all" | "dual" | readonly string[];
  intervalS: number;
  /** Each day is observed from midnight for this long. */
  hours: number;
  /** Confines the stations to this distance from central Europe. Without it they cover the globe. */
  radiusKm?: number;
  /** Scales noise and multipath; 0 leaves only the rounding of RINEX. */
  noise: number;
  /** Scales the rates of cycle slips and outliers. */
  faults: number;
  /** Scales the departure of the troposphere from its a priori model. */
  weather: number;
  ionosphere: (typeof IONOSPHERE_STATES)[number];
  /** What the archive holds. Without precise clocks it always has navigation files. */
  products: (typeof PRODUCT_GRADES)[number];
  extras: readonly (typeof EXTRA_PRODUCTS)[number][];
  /** 3D RMS error of the archive's SP3 orbits. */
  orbitErrorM: number;
  /** Error of each pole coordinate in the archive's ERP files. */
  poleErrorMas: number;
  /** Real products to take the truth from, in place of the built-in constellation, antennas and Earth rotation. */
  truth: { orbits?: Sp3[]; antex?: Antex; earthRotation?: EarthRotationRow[] };
  /** The satellite's true antenna offset is that of the archive's ANTEX plus this, in body axes, on all bands. */
  antennaError?: { satellite: SatelliteId; offsetM: Vec3 };
  /** From `day` on, the station has new firmware and this much more code delay on a signal such as `G2W`. */
  biasStep?: { station: string; day: Day; signal: string; stepM: number };
  /** The station's phase delays below 1.5 GHz follow its temperature. */
  thermal?: { station: string; mmPerKelvin: number };
  /** The station drives round a circle. */
  moving?: { station: string; speedMPerS: number };
  /** S002 stands this far east of S001, under the same atmosphere. At 0 the two share one antenna. */
  baselineM?: number;
}

export type SimulationOptions = Partial<SimulationSettings>;

const DEFAULT_SIMULATION_SETTINGS: SimulationSettings = {
  seed: 1,
  stations: 8,
  from: dayFromCalendar(2024, 3, 1),
  days: 1,
  systems: SYSTEMS.join(""),
  signals: "all",
  intervalS: 300,
  hours: 24,
  noise: 1,
  faults: 1,
  weather: 1,
  ionosphere: "quiet",
  products: "precise",
  extras: [],
  orbitErrorM: 0,
  poleErrorMas: 0,
  truth: {},
};

const MAX_STATIONS = 5000;

/** S001 to S999, then T000 and onward. */
export const stationName = (index: number): string =>
  String.fromCharCode(83 + Math.floor((index + 1) / 1000)) + String((index + 1) % 1000).padStart(3, "0");

export function demand(condition: boolean, cause: string): asserts condition {
  if (!condition) throw new ZerodiffError("invalid-option", cause);
}

export function resolveOptions(options: SimulationOptions): SimulationSettings {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const settings: SimulationSettings = { ...DEFAULT_SIMULATION_SETTINGS, ...Object.fromEntries(given) };
  const { stations, days, intervalS, hours, systems, signals, biasStep, from } = settings;
  const isCount = (value: number, most: number) => Number.isInteger(value) && value >= 1 && value <= most;

  demand(Number.isInteger(settings.seed), "the seed must be a whole number");
  demand(isCount(stations, MAX_STATIONS), `the number of stations must be 1 to ${MAX_STATIONS}`);
  demand(isCount(days, 36_525), "the number of days must be 1 to 36525");
  demand(from >= dayFromCalendar(1994, 1, 1), "the first day must be in 1994 or later");
  demand(isCount(intervalS, 3600) && SECONDS_PER_DAY % intervalS === 0, "the interval must divide a day, up to 3600 s");
  demand(hours * 3600 >= intervalS && hours <= 24, "the hours per day must be between one interval and 24");
  demand(systems !== "" && [...systems].every(isSystem), `the systems must be letters of ${SYSTEMS.join("")}`);
  for (const name of typeof signals === "string" ? [] : signals) {
    const exists =
      /^[A-Z]\d[A-Z]$/.test(name) && systems.includes(name[0]) && carrierHz(systemOf(name), bandOf(name)) > 0;
    demand(exists, `${name} is no signal of the systems ${systems}`);
  }
  const amounts = ["noise", "faults", "weather", "orbitErrorM", "poleErrorMas", "baselineM", "radiusKm"] as const;
  for (const name of amounts) demand((settings[name] ?? 0) >= 0, `${name} must not be negative`);
  demand(settings.baselineM === undefined || stations >= 2, "a baseline needs two stations");

  const names = Array.from({ length: stations }, (_, index) => stationName(index));
  for (const effect of [biasStep, settings.thermal, settings.moving]) {
    if (effect) demand(names.includes(effect.station), `${effect.station} is not among S001 to ${names.at(-1)}`);
  }
  if (biasStep) demand(biasStep.day >= from && biasStep.day < from + days, "the bias step is on no simulated day");
  return settings;
}
