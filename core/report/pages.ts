import type { Diagnostic } from "../base/diagnostics.ts";
import type { NetworkSolution } from "../network/solution.ts";
import type { OrbitOverlaps } from "../orbits/overlaps.ts";
import type { OrbitSolution, SatelliteOrbit } from "../orbits/solution.ts";
import type { StationSolution } from "../station/solution.ts";

// The data that each kind of page carries. A page outlives the release that wrote it, and is then drawn by a later
// viewer: within a schema, fields may only be added, and as optional ones.

export const PAGE_SCHEMA = 1;

/** JSON has no NaN. */
export type Column = (number | null)[];

export interface Place {
  latitudeDeg: number;
  longitudeDeg: number;
}

export interface FixCount {
  candidates: number;
  fixed: number;
}

/** By warning or rejection code, what the catalogue says of it. */
export type Glossary = Record<string, { meaning: string; remedy: string }>;

/** What the overview keeps of a day beyond the summary. */
export interface DayFigures {
  stationFixes: FixCount;
  /** At noon. */
  rotation?: { xPoleMas: number; yPoleMas: number; lodMs: number };
  /** By system letter, the median formal error of the estimated orbits. */
  orbitSigmaM?: Record<string, number>;
}

export interface OverviewPage {
  kind: "overview";
  version: string;
  days: {
    date: string;
    solved: number;
    /** Rejected stations by code. */
    reasons: Record<string, number>;
    network?: { code?: string } & Partial<FixCount>;
    figures?: DayFigures;
  }[];
  stations: ({
    station: string;
    solved: number;
    rejected: number;
    first: string;
    last: string;
    /** East, north, up. */
    repeatabilityMm?: Column;
    velocityMmPerYear?: Column;
  } & Partial<Place>)[];
  overlaps: Pick<OrbitOverlaps, "date" | "systems">[];
  twoDayOverlaps: Pick<OrbitOverlaps, "date" | "systems">[];
  glossary: Glossary;
}

export interface DayStation extends Partial<Place>, Partial<FixCount> {
  station: string;
  reason?: Diagnostic;
  /** Their codes. */
  warnings: string[];
  epochs?: number;
  receiver?: string;
  /** East, north, up. */
  sigmaMm?: number[];
  /** The network's position minus the station's own. */
  shiftMm?: number[];
  role?: string;
}

/** By signal (`G C1C`), the biases of those that have it. */
export type BiasTable = Record<string, { owner: string[]; valueNs: number[]; sigmaNs: number[] }>;

export interface DayPage {
  kind: "day";
  date: string;
  previous?: string;
  next?: string;
  products?: string;
  stations: DayStation[];
  networkReason?: Diagnostic;
  network?: Pick<NetworkSolution, "setup" | "ambiguities"> & {
    files: string[];
    warnings: Diagnostic[];
    datum: string[];
    satellites: { satellite: string; rangeRmsMm: number }[];
    satelliteBiases: BiasTable;
    receiverBiases: BiasTable;
  };
  orbits?: Pick<OrbitSolution, "earthRotation"> & {
    satellites: Pick<SatelliteOrbit, "satellite" | "status" | "sigmaM" | "correctionM">[];
    overlaps: OrbitOverlaps["satellites"];
  };
  glossary: Glossary;
}

/** One day of a station: the code of its rejection, or its epochs, candidates and fixed ambiguities. */
type StationOutcome = string | [epochs: number, candidates: number, fixed: number];

/** The named columns of a daily series. */
export interface Series {
  dates: string[];
  columns: Record<string, Column>;
}

export interface StationPage {
  kind: "station";
  station: string;
  /** Of the latest solved day. */
  place?: Place & { date: string };
  /** By date. */
  outcomes: Record<string, StationOutcome>;
  /** The median of the days' X, Y and Z. */
  positionM?: number[];
  /** With the columns of the station's CSV file. */
  positions?: Series;
  repeatabilityMm?: Column;
  velocityMmPerYear?: Column;
  steps: { date: string; stepMm: Column; change: string }[];
  equipment: { date: string; receiver: string; firmware: string; antenna: string }[];
  biasesNs?: Series;
  glossary: Glossary;
}

/** A signal's residuals in the cells of `skyCells`, as whole multiples of `unitMm`. */
export interface SkyResiduals {
  unitMm: number;
  mean: Column;
  rms: Column;
}

export interface StationDayPlots {
  solution: Pick<
    StationSolution,
    "position" | "sigma" | "geodetic" | "frame" | "epochs" | "intervalS" | "equipment" | "signals" | "ambiguities"
  > &
    Pick<StationSolution, "codeDelays" | "phaseDelays">;
  /** A few hundred of the epochs. `motionMm` is east, north and up from the mean of a kinematic solution. */
  samples: { secondOfDay: number[]; zenithMm: Column; zenithSigmaMm: Column; clockNs: Column; motionMm?: Column[] };
  /** Unbroken stretches of one satellite. */
  tec: { satellite: string; secondOfDay: number[]; slantTecu: number[] }[];
  /** By signal, as `G L1C`. */
  sky: Record<string, SkyResiduals>;
}

export interface StationDayPage extends StationDayPlots {
  kind: "station-day";
  station: string;
  date: string;
  warnings: Diagnostic[];
  files: string[];
}

export type Page = OverviewPage | DayPage | StationPage | StationDayPage;
