import { type StationTable, signalsOf } from "../station-table.ts";
import { Kernel } from "./kernel.ts";

/** Generous, for a table with its adjustment. */
export const tableBytes = (links: number, observations: number): number => 80 * observations + 600 * links + 2 ** 24;

/** Readies a kernel for adjusting the table: the one that already holds its long columns, or a new one. */
export function loadTable(table: StationTable, holder?: Kernel): Kernel {
  const { epochs, links, observations, satellites, channels, passes } = table;
  const { signals, signalOf } = signalsOf(table);
  const [linkCount, count] = [links.epoch.length, observations.channel.length];
  const kernel = holder ?? new Kernel(tableBytes(linkCount, count));
  kernel.count({
    epochCount: epochs.secondOfDay.length,
    linkCount,
    satelliteCount: satellites.length,
    channelCount: channels.length,
    passCount: passes.length,
    signalCount: signals.length,
  });
  kernel.put({
    secondOfDay: epochs.secondOfDay,
    linkStart: epochs.linkStart,
    linkEpoch: links.epoch,
    linkSatellite: links.satellite,
    elevationRad: links.elevationRad,
    azimuthRad: links.azimuthRad,
    lineOfSight: links.lineOfSight,
    wetMapping: links.wetMapping,
    gradientMapping: links.gradientMapping,
    productSigmaM: links.productSigmaM,
    observationStart: links.observationStart,
    channelOf: observations.channel,
    passOf: observations.pass,
    excluded: observations.excluded,
    observedM: observations.residualM,
    delayMPerTecu: channels.map(({ ionosphereMPerTecu }) => ionosphereMPerTecu),
    isDatum: channels.map(({ datum }) => Number(datum)),
    signalOf,
  });
  kernel.room({ weight: count, rangePriorWeight: linkCount, reducedM: count, rejected: count, linkValues: linkCount });
  return kernel;
}
