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
  const { first, last } = design.passSpans;
  const { secondOfDay } = table.epochs;
  const walks = table.channels.map((channel) => {
    const perRootHour = driftRate(table, channel);
    if (perRootHour === undefined) return undefined;
    return new RandomWalk(design, `delay of ${channelName(table, channel)}`, SPACING_S, { start: 0.1, perRootHour });
  });
  for (const [channel, walk] of walks.entries())
    if (walk) design.signalTerms[channel].push({ source: walk, partial: 1 });
  for (const [pass, { channel }] of table.passes.entries()) {
    if (first[pass] >= 0) walks[channel]?.cover(secondOfDay[first[pass]], secondOfDay[last[pass]]);
  }
  return ({ values }) => ({
    phaseDrifts: walks.flatMap((walk, channel) => {
      const nodes = [...(walk?.nodes.entries() ?? [])].filter(([, unknown]) => unknown >= 0);
      if (nodes.length === 0) return [];
      const delayM = nodes.map(([, unknown]) => values[unknown]);
      return [{ channel, secondOfDay: nodes.map(([node]) => node * SPACING_S), delayM }];
    }),
  });
};
