import { isSystem } from "../base/signals.ts";
import { type Day, dayStartS, SECONDS_PER_DAY } from "../base/time.ts";
import { type Antenna, type Antex, readAntenna, readAntex, writeAntex } from "../formats/antex.ts";
import { RECEIVER_ANTENNAS, satelliteAntenna, withOffset } from "./antennas.ts";
import { SLOTS } from "./constellation.ts";
import { observe, type SimulatedStation } from "./observe.ts";
import { demand, resolveOptions, type SimulationOptions, type SimulationSettings } from "./options.ts";
import { trackedSignals } from "./receivers.ts";
import { createSites, type Site } from "./sites.ts";
import { checkTruthCovers, createSky, type Sky, unheard } from "./sky.ts";

interface SimulatedDay extends Sky {
  observe(site: Site): SimulatedStation;
}

/** A simulation in memory. Days and stations are computed when asked for, in any order. */
export interface Simulation {
  settings: SimulationSettings;
  sites: Site[];
  /** The archive's calibrations. */
  antex: Antex;
  /** The bytes of the true calibrations, when they differ. */
  trueAntex?: Uint8Array;
  day(day: Day): SimulatedDay;
}

function satelliteAntennas({ seed, systems, truth, from, days }: SimulationSettings): Antenna[] {
  const all = truth.orbits?.flatMap(({ satellites }) => satellites.map(({ satellite }) => satellite));
  const ids = new Set((all ?? SLOTS.map(({ id }) => id)).filter((id) => isSystem(id[0]) && systems.includes(id[0])));
  const { antex } = truth;
  if (!antex) return [...ids].sort().map((id) => satelliteAntenna(seed, id));
  const [fromS, untilS] = [dayStartS(from), dayStartS(from) + days * SECONDS_PER_DAY];
  return antex.entries
    .filter((entry) => ids.has(entry.serial) && entry.validFromS < untilS && entry.validUntilS > fromS)
    .map((entry) => readAntenna(antex, entry));
}

export function createSimulation(options: SimulationOptions = {}): Simulation {
  const settings = resolveOptions(options);
  const { antennaError: error, truth } = settings;
  for (let index = 0; index < settings.days; index++) checkTruthCovers(settings, settings.from + index);
  const sites = createSites(settings);
  if (settings.biasStep) {
    const { station, signal } = settings.biasStep;
    const { receiver } = sites.find(({ name }) => name === station) as Site;
    const tracked = [...settings.systems]
      .filter(isSystem)
      .flatMap((system) => trackedSignals(receiver, system, settings.signals).map((own) => system + own));
    demand(tracked.includes(signal), `${station} does not track ${signal}, only ${tracked.join(" ")}`);
  }
  const antennas = [...satelliteAntennas(settings), ...RECEIVER_ANTENNAS];
  const model = truth.antex?.model || "SIM20";
  const antex = readAntex({ name: "simulated.atx", bytes: writeAntex(antennas, model), warn: unheard });
  const isWrong = (antenna: Antenna) => antenna.serial === error?.satellite;
  demand(!error || antennas.some(isWrong), `${error?.satellite} is not among the simulated satellites`);
  return {
    settings,
    sites,
    antex,
    trueAntex:
      error &&
      writeAntex(
        antennas.map((one) => (isWrong(one) ? withOffset(one, error.offsetM) : one)),
        model,
      ),
    day(day) {
      const sky = createSky(settings, day, antex, sites);
      return { ...sky, observe: (site) => observe(settings, sky, site) };
    },
  };
}
