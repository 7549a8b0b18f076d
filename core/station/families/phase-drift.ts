import { isPhase } from "../../base/signals.ts";
import { channelName, isOnDatumBand, type StationChannel, type StationTable } from "../station-table.ts";
import type { Family } from "./family.ts";
import { RandomWalk } from "./random-walk.ts";

const SPACING_S = 1800;

/**
 * How fast a further band's phase delay wanders against the first two, by satellite block, in m/√h. It reaches a
 * decimetre a day on GPS IIF (Montenbruck et al. 2012), more on GLONASS G3, and some centimetres on BeiDou-2.
 */
const DRIFTS: [block: RegExp, perRootHour: number][] = [
  [/^BLOCK IIF/, 0.02],
  [/^GLONASS/, 0.04],
  [/^BEIDOU-2/, 0.01],
];

export function driftRate(table: StationTable, channel: StationChannel): number | undefined {
  if (!isPhase(channel.code) || channel.datum || isOnDatumBand(table, channel)) return undefined;
  return DRIFTS.find(([block]) => block.test(table.satellites[channel.satellite].block))?.[1];
}

/** A time-varying delay for the phases that are known to drift, so that they steady the others and don't pull them. */
export const phaseDrift: Family = (design) => {
  const { table } = design;
  const { links, epochs, observations } = table;
  const walks = table.channels.map((channel) => {
    const perRootHour = driftRate(table, channel);
    if (perRootHour === undefined) return undefined;
    return new RandomWalk(design, `delay of ${channelName(table, channel)}`, SPACING_S, { start: 0.1, perRootHour });
  });
  for (let link = 0; link < links.epoch.length; link++) {
    for (let o = links.observationStart[link]; o < links.observationStart[link + 1]; o++) {
      const walk = walks[observations.channel[o]];
      if (!walk || observations.excluded[o]) continue;
      walk.moveTo(epochs.secondOfDay[links.epoch[link]]);
      design.addSignalTerm(o, walk.before, 1 - walk.share);
      if (walk.after >= 0) design.addSignalTerm(o, walk.after, walk.share);
    }
  }
  return ({ values }) => ({
    phaseDrifts: walks.flatMap((walk, channel) => {
      if (!walk || walk.nodes.size === 0) return [];
      const secondOfDay = [...walk.nodes.keys()].map((node) => node * SPACING_S);
      return [{ channel, secondOfDay, delayM: [...walk.nodes.values()].map((node) => values[node]) }];
    }),
  });
};
