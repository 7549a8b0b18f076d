import { SPEED_OF_LIGHT_M_S } from "../../../core/base/constants.ts";
import { bandOf, carrierHz } from "../../../core/base/signals.ts";
import { norm, subtract } from "../../../core/base/vector.ts";
import { writeObservations } from "../../../core/formats/observations/index.ts";
import { createSimulation } from "../../../core/simulation/index.ts";
import { prepareDay } from "../../../core/station/day.ts";
import { DEFAULT_STATION_SETTINGS } from "../../../core/station/settings.ts";
import { solveStation } from "../../../core/station/solve.ts";

/**
 * One simulated station-day without slips or outliers. `solve` runs the station stage on a copy of it that `edit` may
 * change, with `products` and `settings` laid over the true and the default ones.
 */
export function simulatedStation(options) {
  const simulation = createSimulation({ stations: 1, faults: 0, ...options });
  const day = simulation.day(simulation.settings.from);
  const truth = day.observe(simulation.sites[0]);

  function input({ edit, products, settings } = {}) {
    const file = structuredClone(truth.file);
    edit?.(file);
    return {
      station: "S001",
      files: [{ name: "s001.rnx", bytes: writeObservations(file) }],
      day: prepareDay({ ...day.products, ...products }),
      settings: { ...DEFAULT_STATION_SETTINGS, ...settings },
      warnings: [],
    };
  }

  function solve(changes) {
    const given = input(changes);
    const result = solveStation(given);
    const warning = (code) => given.warnings.find((one) => one.code === code)?.message;
    return { ...result, warning, errorMm: 1000 * norm(subtract(result.results.positionM, truth.markerM)) };
  }
  return { simulation, day, truth, input, solve };
}

export const longestTrack = (file, system) =>
  file.satellites.filter(({ satellite }) => satellite[0] === system).sort((a, b) => b.epoch.length - a.epoch.length)[0];

/** Adds `amount(code, epoch)` to every value of a track. */
export function addTo(track, amount) {
  for (const [index, code] of track.codes.entries()) {
    for (const [i, epoch] of track.epoch.entries()) track.values[index][i] += amount(code, epoch, i);
  }
}

export const cyclesPerMetre = (file, { satellite }, code) =>
  carrierHz(satellite[0], bandOf(code), file.header.glonassChannels[satellite]) / SPEED_OF_LIGHT_M_S;

export const distanceMm = (a, b) => 1000 * norm(subtract(a.results.positionM, b.results.positionM));
