import type { Diagnostic } from "../base/diagnostics.ts";
import type { Day } from "../base/time.ts";
import type { Sinex } from "../formats/sinex/index.ts";
import type { Contribution } from "../station/contribution.ts";
import type { DayProducts } from "../station/day.ts";
import type { NetworkExtension } from "./extension.ts";
import type { NetworkSettings } from "./settings.ts";
import type { NetworkSolution } from "./solution.ts";

export interface NetworkInput {
  day: Day;
  /** The solved stations. */
  stations: string[];
  settings: NetworkSettings;
  products: DayProducts;
  /** Coordinates, velocities and post-seismic terms to align the solution to. */
  frame?: Sinex;
  /** Orbits and Earth rotation, for `--estimate orbits`. */
  orbitModel?: NetworkExtension;
  readContribution(station: string): Promise<Contribution>;
  /** Where a task leaves its results for later rounds. */
  scratch: { get(name: string): Promise<Uint8Array>; put(name: string, bytes: Uint8Array): Promise<void> };
}

export interface NetworkResult {
  solution: NetworkSolution;
  files: { name: string; bytes: Uint8Array }[];
  warnings: Diagnostic[];
}
