import type { SatelliteId } from "../../base/signals.ts";
import { median } from "../../base/statistics.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { type StationTable, signalsOf } from "../station-table.ts";

/** Beyond any ionosphere, multipath and error of the a priori position. */
const GROSS_M = 200;
/** A code's usual value is its median over about this many links. */
const SAMPLED_LINKS = 5000;
/** With fewer satellites on a signal, their median may be the wrong one's. */
const MIN_PEERS = 5;

/** Excludes codes so far off that they would spoil the first adjustment. Returns the satellites that go whole. */
export function excludeGrossCodes(kernel: Kernel, table: StationTable): SatelliteId[] {
  const { channels, links, epochs, observations } = table;
  const room = Math.min(SAMPLED_LINKS, epochs.secondOfDay.length);
  kernel.room({ codeSamplesM: room * channels.length });
  kernel.reserve({ codeSampleCounts: channels.length, usualCodeM: channels.length });
  kernel.routines.excludeGrossCodes(GROSS_M, Math.ceil(links.epoch.length / SAMPLED_LINKS) | 1, room);
  const astray = satellitesAstray(table, kernel.view("usualCodeM"), kernel.view("codeSampleCounts"));
  const excluded = kernel.view("excluded");
  for (let link = 0; astray.length > 0 && link < links.epoch.length; link++) {
    if (!astray.includes(links.satellite[link])) continue;
    excluded.fill(1, links.observationStart[link], links.observationStart[link + 1]);
  }
  observations.excluded.set(excluded);
  return astray.map((satellite) => table.satellites[satellite].id);
}

/** Those whose every code is usually far from the other satellites', as after a manoeuvre that the orbits lack. */
function satellitesAstray(table: StationTable, usualM: Float64Array, counts: Int32Array): number[] {
  const { signals, signalOf } = signalsOf(table);
  const peersOfSignal = signals.map((): number[] => []);
  for (const [channel, signal] of signalOf.entries()) if (counts[channel] > 0) peersOfSignal[signal].push(channel);
  const [near, far] = [new Set<number>(), new Set<number>()];
  for (const peers of peersOfSignal.filter(({ length }) => length >= MIN_PEERS)) {
    const commonM = median(peers.map((channel) => usualM[channel]));
    for (const channel of peers) {
      (Math.abs(usualM[channel] - commonM) > GROSS_M ? far : near).add(table.channels[channel].satellite);
    }
  }
  return [...far].filter((satellite) => !near.has(satellite));
}
