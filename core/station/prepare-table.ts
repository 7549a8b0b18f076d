import { collectInto, type Diagnostic, ZerodiffError } from "../base/diagnostics.ts";
import type { SatelliteId } from "../base/signals.ts";
import { dayStartS, formatDay } from "../base/time.ts";
import { mergeObservations, type ReadObservationOptions, readObservations } from "../formats/observations/index.ts";
import { dayPosition, epochPositions } from "./code-position.ts";
import type { PreparedDay } from "./day.ts";
import { createEpochGrid, spacingS } from "./epoch-grid.ts";
import { resolveEquipment } from "./equipment.ts";
import { linearise } from "./linearise.ts";
import { repairClockSteps } from "./screening/clock-steps.ts";
import { findSlips } from "./screening/slips.ts";
import type { StationSettings } from "./settings.ts";
import { createSite } from "./site.ts";
import { traceLink } from "./trace.ts";
import { selectTracks } from "./tracks.ts";

/** Slips are looked for at this spacing even when the solution's is coarser. */
const SCREENING_INTERVAL_S = 30;
/** A phase that returns within this, with no flag and no step, keeps its ambiguity. */
const MAX_GAP_S = 180;
const MIN_EPOCHS = 3;

export interface StationInput {
  station: string;
  /** The day's file or its parts, packed as they lie in the archive. */
  files: { name: string; bytes: Uint8Array }[];
  day: PreparedDay;
  settings: StationSettings;
  /** Appended to, also when the station is rejected. */
  warnings: Diagnostic[];
}

/** From the files to linearised observations, cut into passes. */
export function prepareTable({ station, files, day, settings, warnings }: StationInput) {
  const { products } = day;
  const name = files.map((file) => file.name).join(", ");
  const warn = collectInto(warnings, name);
  const unread = new Set<SatelliteId>();
  const options = {
    kinds: "CL",
    systems: settings.systems.filter((system) => day.systems.has(system)).join(""),
    onUnread: (satellite: SatelliteId) => unread.add(satellite),
    day: products.day,
    intervalS: Math.min(SCREENING_INTERVAL_S, settings.intervalS ?? day.clockIntervalS),
  };
  const file = readParts(files, options, warnings, name);
  const refuse = (code: "too-few-observations" | "no-code-solution", cause: string) =>
    new ZerodiffError(code, cause, { file: name });
  if (file.offsetS.length < MIN_EPOCHS) {
    throw refuse("too-few-observations", `it has ${file.offsetS.length} epochs on ${formatDay(products.day)}`);
  }

  const secondOfDay = file.offsetS.map((offsetS) => offsetS + (file.originS - dayStartS(products.day)));
  const tracks = selectTracks(file, unread, day, settings, warn);
  if (tracks.length < 4) {
    throw refuse("too-few-observations", `only ${tracks.length} satellites have the chosen signals and products`);
  }
  const clockSteps = repairClockSteps(tracks, secondOfDay.length);
  const dataSpacingS = spacingS(secondOfDay);
  const breaks = tracks.map((track) => findSlips(track, secondOfDay, Math.max(MAX_GAP_S, 1.5 * dataSpacingS)));

  const intervalS = Math.max(dataSpacingS, settings.intervalS ?? day.clockIntervalS);
  const grid = createEpochGrid(secondOfDay, intervalS);
  if (grid.secondOfDay.length < MIN_EPOCHS) {
    throw refuse("too-few-observations", `it has ${grid.secondOfDay.length} epochs at the interval of ${intervalS} s`);
  }
  const dayM = dayPosition(tracks, grid);
  if (!dayM) throw refuse("no-code-solution", `no epoch's codes give a position with ${products.names.orbits}`);
  const markerM = settings.kinematic ? epochPositions(tracks, grid, dayM) : Array.from(grid.secondOfDay, () => dayM);
  const equipment = resolveEquipment(station, file.header, products.equipment, products.day, warn);
  const site = createSite({ station, file: name, markerM: dayM, equipment, products }, warn);

  const input = { tracks, breaks, grid, markerM, site, products, intervalS, cutoffDeg: settings.cutoffDeg };
  const { table, kernel, uncovered } = linearise(input);
  if (uncovered.some((count) => count > 0)) {
    const list = tracks.flatMap(({ satellite }, t) => (uncovered[t] > 0 ? [`${satellite.id} (${uncovered[t]})`] : []));
    warn("product-gap", `the orbits and clocks do not cover some epochs of ${list.join(", ")}`);
  }
  if (table.epochs.secondOfDay.length < MIN_EPOCHS) {
    throw refuse(
      "too-few-observations",
      `only ${table.epochs.secondOfDay.length} epochs have satellites above the cut-off`,
    );
  }
  const trace = settings.trace && traceLink(input, table, settings.trace, warn);
  return { table, kernel, site, header: file.header, clockSteps, trace, name };
}

/** An unreadable part of a day becomes a warning, unless every part is. */
function readParts(
  files: StationInput["files"],
  options: ReadObservationOptions,
  warnings: Diagnostic[],
  name: string,
) {
  const refusals: ZerodiffError[] = [];
  const parts = files.flatMap((file) => {
    try {
      return [readObservations(file.name, file.bytes, collectInto(warnings, file.name), options)];
    } catch (error) {
      if (!(error instanceof ZerodiffError)) throw error;
      refusals.push(error);
      return [];
    }
  });
  const reason = parts.length === 0 ? refusals.shift() : undefined;
  warnings.push(...refusals.map((error) => error.toDiagnostic()));
  if (reason) throw reason;
  return parts.length === 1 ? parts[0] : mergeObservations(parts, collectInto(warnings, name));
}
