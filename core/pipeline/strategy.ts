import * as z from "zod/mini";
import { carrierHz, isSystem, SYSTEMS, type System } from "../base/signals.ts";
import {
  DEFAULT_NETWORK_SETTINGS,
  ESTIMABLES,
  estimatesOrbits,
  IONOSPHERE_SOURCES,
  NETWORK_SETUPS,
  type NetworkSettings,
} from "../network/settings.ts";
import { RADIATION_MODELS, type RadiationModel } from "../orbits/parameters.ts";
import {
  BULKY_OUTPUTS,
  DEFAULT_STATION_SETTINGS,
  STATION_SETUPS,
  type StationSettings,
  THESIS_STATION_SETTINGS,
} from "../station/settings.ts";
import { choice, cleaned, listOf, numberIn, onOrOff, parseOptions, splitList, text, upperText } from "./schema.ts";

const SYSTEM_LETTERS = `letters of ${SYSTEMS.join("")}`;
const SIGNAL_NAMES = "all, dual, or signals such as G1C,G2W,E1X,E5X";
const TOLERANCE = "a count, or a share such as 10%";

const isSignalList = (names: string[]) =>
  names.every((name) => isSystem(name[0]) && Number.isFinite(carrierHz(name[0] as System, Number(name[1])))) ||
  (names.length === 1 && (names[0] === "ALL" || names[0] === "DUAL"));

const strategySchema = z.partial(
  z.object({
    preset: choice(["default", "thesis"]),
    setup: choice(STATION_SETUPS),
    network: choice(NETWORK_SETUPS),
    ionosphere: choice(IONOSPHERE_SOURCES),
    systems: cleaned(
      (value) => {
        const list = splitList(value);
        return Array.isArray(list) ? list.join("") : list;
      },
      upperText(new RegExp(`^([${SYSTEMS.join("")}]+|ALL)$`), SYSTEM_LETTERS),
    ),
    signals: listOf(upperText(/^([A-Z]\d[A-Z]|ALL|DUAL)$/, SIGNAL_NAMES)).check(
      z.refine(isSignalList, { error: `${SIGNAL_NAMES}, each on a band that its system has` }),
    ),
    interval: numberIn(0.01, 3600, "seconds"),
    kinematic: onOrOff(),
    ambiguities: choice(["float", "fixed"]),
    estimate: listOf(choice(ESTIMABLES)),
    cutoff: numberIn(0, 60, "degrees"),
    weighting: choice(["robust", "thesis"]),
    codeSigma: numberIn(0.001, 100, "metres"),
    phaseSigma: numberIn(0.0001, 1, "metres"),
    zenithInterval: numberIn(300, 86_400, "seconds"),
    gradientInterval: numberIn(0, 86_400, "seconds").check(
      z.refine((seconds) => seconds === 0 || seconds >= 300, { error: "0, or at least 300 seconds" }),
    ),
    outputs: listOf(choice([...BULKY_OUTPUTS, "all", "none"])),
    trace: upperText(/^[GRECJ]\d\d@([01]\d|2[0-3]):[0-5]\d(:[0-5]\d)?$/, "a satellite and a time, as G05@12:00:00"),
    frame: text("the path of a SINEX or SSC file"),
    coreStations: numberIn(2, 1000, "stations").check(z.refine(Number.isInteger, { error: "a whole number" })),
    maxBaseline: numberIn(1, 13_000, "kilometres"),
    radiation: choice(RADIATION_MODELS),
    centres: listOf(upperText(/^[A-Z][A-Z0-9]{2}$/, "three-letter codes of analysis centres, such as COD,GFZ")),
    maxRejected: cleaned(
      (value) => (typeof value === "number" ? String(value) : value),
      upperText(/^(\d+|(100|\d\d?(\.\d+)?) ?%)$/, TOLERANCE),
    ),
  }),
);

/** The options that were given, checked. Flags, a configuration file and the state machine's input all become one. */
export type Strategy = z.output<typeof strategySchema>;

export const parseStrategy = (value: unknown, origin?: string): Strategy => parseOptions(strategySchema, value, origin);

/** A strategy with every default filled in, as results record it. Equal strategies give equal JSON. */
export interface Settings {
  station: StationSettings;
  network: NetworkSettings;
  /** Analysis centres whose products alone may be used, best first. Empty for any. */
  centres: string[];
  frame?: string;
  /** Set when orbits are estimated. */
  radiation?: RadiationModel;
  maxRejected: string;
}

function signalsOf(names: string[]): StationSettings["signals"] {
  if (names[0] === "ALL") return "all";
  return names[0] === "DUAL" ? "dual" : [...new Set(names)].sort();
}

function stationSettings(strategy: Strategy): StationSettings {
  const base = strategy.preset === "thesis" ? THESIS_STATION_SETTINGS : DEFAULT_STATION_SETTINGS;
  const { systems, signals, outputs } = strategy;
  const [satellite, time] = strategy.trace?.split("@") ?? [];
  return {
    ...base,
    setup: strategy.setup ?? base.setup,
    systems: systems && systems !== "ALL" ? SYSTEMS.filter((system) => systems.includes(system)) : base.systems,
    signals: signals ? signalsOf(signals) : base.signals,
    intervalS: strategy.interval ?? base.intervalS,
    kinematic: strategy.kinematic ?? base.kinematic,
    ambiguities: strategy.ambiguities ?? base.ambiguities,
    cutoffDeg: strategy.cutoff ?? base.cutoffDeg,
    weighting: strategy.weighting ?? base.weighting,
    codeSigmaM: strategy.codeSigma ?? base.codeSigmaM,
    phaseSigmaM: strategy.phaseSigma ?? base.phaseSigmaM,
    zenithIntervalS: strategy.zenithInterval ?? base.zenithIntervalS,
    gradientIntervalS: strategy.gradientInterval ?? base.gradientIntervalS,
    outputs: outputs ? BULKY_OUTPUTS.filter((name) => outputs.includes(name) || outputs.includes("all")) : base.outputs,
    trace: satellite ? { satellite, time: time.length === 5 ? `${time}:00` : time } : undefined,
  };
}

function networkSettings(strategy: Strategy): NetworkSettings {
  const base = DEFAULT_NETWORK_SETTINGS;
  const thesis = strategy.preset === "thesis" ? THESIS_STATION_SETTINGS : undefined;
  return {
    ...base,
    setup: strategy.network ?? base.setup,
    ionosphere: strategy.ionosphere ?? base.ionosphere,
    ambiguities: strategy.ambiguities ?? base.ambiguities,
    estimate: strategy.estimate ? [...new Set([...base.estimate, ...strategy.estimate])].sort() : base.estimate,
    coreStations: strategy.coreStations ?? base.coreStations,
    maxBaselineKm: strategy.maxBaseline ?? base.maxBaselineKm,
    zenithIntervalS: strategy.zenithInterval ?? thesis?.zenithIntervalS ?? base.zenithIntervalS,
    gradientIntervalS: strategy.gradientInterval ?? thesis?.gradientIntervalS ?? base.gradientIntervalS,
  };
}

export const settingsOf = (strategy: Strategy): Settings => ({
  station: stationSettings(strategy),
  network: networkSettings(strategy),
  centres: strategy.centres ?? [],
  frame: strategy.frame,
  radiation: estimatesOrbits(networkSettings(strategy)) ? (strategy.radiation ?? RADIATION_MODELS[0]) : undefined,
  maxRejected: strategy.maxRejected ?? "100%",
});

/** How many of a day's `stations` may be rejected. */
export function toleratedRejections({ maxRejected }: Settings, stations: number): number {
  const amount = Number.parseFloat(maxRejected);
  return maxRejected.endsWith("%") ? Math.floor((amount * stations) / 100) : amount;
}
