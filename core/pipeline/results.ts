import type { Diagnostic } from "../base/diagnostics.ts";
import type { NetworkSolution } from "../network/solution.ts";
import type { OrbitOverlaps } from "../orbits/overlaps.ts";
import type { StationSolution } from "../station/solution.ts";
import type { Input } from "./archive/file.ts";
import type { ProductChoice } from "./products/load.ts";
import type { FileRecord } from "./publish.ts";
import type { Settings } from "./strategy.ts";
import type { Tally } from "./tasks.ts";

// The JSON files of the results, as docs/results.md describes them. Each also has `schema`.

interface Provenance<Strategy> {
  warnings: Diagnostic[];
  strategy: Strategy;
  software: { name: string; version: string; algorithm: string };
  products?: ProductChoice;
  inputs: Input[];
  /** Stands for the inputs' content, the strategy and the algorithm. Absent when a rerun should try again. */
  key?: string;
  /** The other files of the folder. */
  files: FileRecord[];
}

export type StationStrategy = Settings["station"] & { centres: string[] };
export type NetworkStrategy = Settings["network"] &
  Pick<Settings, "frame" | "radiation"> & { station: StationStrategy };

export type SolvedStation = StationSolution & { status: "solved" };
export interface RejectedStation {
  station: string;
  date: string;
  status: "rejected";
  reason: Diagnostic;
}

/** `YYYY/DDD/stations/<station>/solution.json` */
export type StationRecord = (SolvedStation | RejectedStation) & Provenance<StationStrategy>;

/** `YYYY/DDD/network/solution.json` */
export type NetworkRecord = NetworkSolution & { status: "solved" } & Provenance<NetworkStrategy>;

type Brief =
  "station" | "status" | "position" | "covariance" | "sigma" | "frame" | "epochs" | "equipment" | "ambiguities";

/** `warnings` holds their codes. */
export type StationRow = ((Pick<SolvedStation, Brief> & { kinematic: boolean }) | Omit<RejectedStation, "date">) & {
  warnings: string[];
};

export type NetworkRow =
  | {
      status: "solved";
      stations: number;
      ambiguities: { candidates: number; fixed: number };
      hasOrbits: boolean;
      files: string[];
    }
  | { status: "rejected"; reason: Diagnostic };

/** `YYYY/DDD/summary.json` */
export interface DaySummary {
  date: string;
  products?: ProductChoice;
  stations: StationRow[];
  network?: NetworkRow;
}

export interface DayRow {
  date: string;
  /** `YYYY/DDD` */
  folder: string;
  solved: number;
  rejected: number;
  rejections: { station: string; code: string }[];
  series?: string;
  latency?: ProductChoice["latency"];
  network?: { status: "solved" | "rejected"; code?: string; candidates?: number; fixed?: number };
}

export interface OrbitSummary {
  /** At the midnight before `date`. */
  orbitOverlaps?: Pick<OrbitOverlaps, "date" | "systems">[];
  /** Between the two two-day arcs that share `date`. */
  twoDayOverlaps?: Pick<OrbitOverlaps, "date" | "systems">[];
  satelliteAntennas?: { file: string; days: number; skipped: Diagnostic[] };
}

/** `summary.json`: all days under the results' location, whichever run made them. */
export interface Summary extends Omit<Tally, "reused">, OrbitSummary {
  software: { name: string; version: string };
  days: DayRow[];
  stations: { station: string; solved: number; rejected: number; first: string; last: string }[];
}
