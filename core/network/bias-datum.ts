import {
  bandOf,
  isPhase,
  type ObservationCode,
  type SatelliteId,
  SYSTEMS,
  type System,
  systemOf,
} from "../base/signals.ts";
import { dayStartS, SECONDS_PER_DAY } from "../base/time.ts";
import { P1_P2_CODES } from "../formats/code-dcb.ts";
import { type KnownBiases, resolveBiases } from "../station/apriori-biases.ts";
import type { DayProducts } from "../station/day.ts";
import type { NetworkSetup } from "./settings.ts";
import { mainCodes, type Site } from "./site.ts";

/** A code bias is `knownM`, plus an unknown of this sigma unless that is zero. */
export interface BiasPrior {
  knownM: number;
  sigmaM: number;
}

/** By system, the two tracked codes that stand for the satellite clocks. */
export type References = Partial<Record<System, ObservationCode[]>>;

/** Thesis table 5.2. */
const CONSTRAINED_SIGMA_M = 0.1;
/** Tracking modes of one band differ by a few nanoseconds at most. This ties modes that no receiver tracks together. */
const MODE_SIGMA_M = 1;
/** The receiver's is so much looser that it takes whatever all satellites have in common. */
const FREE_SIGMA_M = { satellite: 10, receiver: 1000 };

/** The codes, or the phases, that the sites track, by satellite. */
export function trackedCodes(sites: readonly Site[], kind: "C" | "L" = "C"): Record<SatelliteId, ObservationCode[]> {
  const tracked = new Map<SatelliteId, Set<ObservationCode>>();
  for (const { arcs, signals } of sites) {
    for (const { arc, code } of signals) {
      const { satellite } = arcs[arc];
      if (code[0] === kind) tracked.set(satellite, (tracked.get(satellite) ?? new Set<ObservationCode>()).add(code));
    }
  }
  return Object.fromEntries(
    [...tracked].sort(([a], [b]) => (a < b ? -1 : 1)).map(([id, codes]) => [id, [...codes].sort()]),
  );
}

type Use = { system: System; code: ObservationCode; count: number };

function countsByCode(uses: readonly Use[], system: System): Map<ObservationCode, number> {
  const counts = new Map<ObservationCode, number>();
  for (const use of uses) if (use.system === system) counts.set(use.code, (counts.get(use.code) ?? 0) + use.count);
  return counts;
}

function mainBySystem(uses: readonly Use[]): References {
  const main: References = {};
  for (const system of SYSTEMS) {
    const counts = countsByCode(uses, system);
    const candidates = [...counts].sort(([a], [b]) => (a < b ? -1 : 1)).map(([code, count]) => ({ code, count }));
    if (counts.size > 0) main[system] = mainCodes(system, candidates);
  }
  return main;
}

/** Those that the products name, where the network tracks them; else the best that it tracks. */
export function chooseReferences(tracked: Record<SatelliteId, ObservationCode[]>, products: DayProducts): References {
  const uses = Object.entries(tracked).flatMap(([id, codes]) =>
    codes.map((code) => ({ system: systemOf(id), code, count: 1 })),
  );
  const references = mainBySystem(uses);
  for (const system of SYSTEMS) {
    const named = products.biases[0]?.clockReferences[system]?.filter((code) => !isPhase(code)) ?? [];
    const isTracked = (code: ObservationCode) => uses.some((use) => use.system === system && use.code === code);
    if (named.length === 2 && named.every(isTracked)) references[system] = named;
  }
  return references;
}

/** By system, the two codes that define the receiver's clock and TEC level. */
export const receiverCodes = ({ arcs, signals }: Site): References =>
  mainBySystem(
    signals.filter(({ pass }) => pass < 0).map(({ arc, code, count }) => ({ system: arcs[arc].system, code, count })),
  );

/**
 * Says which code biases are held, constrained or free. Clock and TEC level take up two biases of every satellite and
 * of every receiver, so the free setups hold two each; `ionosphere/levels.ts` then moves the TEC level.
 */
export class BiasDatum {
  private readonly resolved = new Map<string, KnownBiases>();

  constructor(
    readonly setup: NetworkSetup,
    readonly references: References,
    private readonly products: DayProducts,
  ) {}

  /** Whether a priori values, not the ionosphere, set the TEC level of a satellite, or of a station's system. */
  setsLevel(satellite: string, station = ""): boolean {
    return (
      this.setup === "raw-zero" || (this.setup === "raw-constrained" && this.known(satellite, station).acrossBands)
    );
  }

  satellite(id: SatelliteId, code: ObservationCode): BiasPrior {
    const references = this.references[systemOf(id)] ?? [];
    const isOnReferenceBand = references.some((reference) => bandOf(reference) === bandOf(code));
    const sigmaM = isOnReferenceBand ? MODE_SIGMA_M : FREE_SIGMA_M.satellite;
    if (this.setsLevel(id)) return this.constrained(id, "", code, sigmaM, false);
    return { knownM: this.fromConventional(id, code) ?? 0, sigmaM: references.includes(code) ? 0 : sigmaM };
  }

  receiver(station: string, system: System, code: ObservationCode, isMain: boolean): BiasPrior {
    if (this.setsLevel(system, station)) return this.constrained(system, station, code, FREE_SIGMA_M.receiver, isMain);
    return { knownM: 0, sigmaM: isMain ? 0 : FREE_SIGMA_M.receiver };
  }

  /** The a priori bias of a code against the P code of its band, to which GPS and GLONASS clocks refer by convention. */
  fromConventional(id: SatelliteId, code: ObservationCode): number | undefined {
    const { valuesM } = this.known(id, "");
    const [ownM, conventionalM] = [code, conventionalCode(systemOf(id), code)].map((name) => valuesM.get(name));
    return ownM === undefined || conventionalM === undefined ? undefined : ownM - conventionalM;
  }

  private constrained(
    satellite: string,
    station: string,
    code: ObservationCode,
    looseM: number,
    isMain: boolean,
  ): BiasPrior {
    if (this.setup === "raw-zero") return { knownM: 0, sigmaM: CONSTRAINED_SIGMA_M };
    const { valuesM } = this.known(satellite, station);
    const onBandM = [...valuesM].find(([other]) => !isPhase(other) && bandOf(other) === bandOf(code))?.[1];
    const isKnown = valuesM.has(code) || (isMain && onBandM !== undefined);
    return { knownM: valuesM.get(code) ?? onBandM ?? 0, sigmaM: isKnown ? CONSTRAINED_SIGMA_M : looseM };
  }

  private known(satellite: string, station: string): KnownBiases {
    const key = `${station} ${satellite}`;
    let known = this.resolved.get(key);
    if (!known) {
      const { day, biases, ionex } = this.products;
      const noonS = dayStartS(day) + SECONDS_PER_DAY / 2;
      const files = [...biases, ...(ionex ? [ionex] : [])].map((file) =>
        file.biases.filter(
          (row) =>
            row.satellite === satellite &&
            row.station.slice(0, 4).toUpperCase() === station.slice(0, 4) &&
            !(noonS < row.fromS || noonS > row.untilS),
        ),
      );
      known = resolveBiases(systemOf(satellite), files);
      this.resolved.set(key, known);
    }
    return known;
  }
}

export const conventionalCode = (system: System, code: ObservationCode): ObservationCode =>
  P1_P2_CODES[system]?.find((other) => bandOf(other) === bandOf(code)) ?? code;
