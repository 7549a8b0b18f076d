// The package's main entry. Whatever is exported here is kept for good, so add to it sparingly.

export { type Diagnostic, ZerodiffError } from "../core/base/diagnostics.ts";
export { type InputFile, readBiases, readClocks, readObservations, readOrbits } from "./read.ts";
export { type SolvedStationDay, type StationDay, type StationRequest, solveStation } from "./solve.ts";
