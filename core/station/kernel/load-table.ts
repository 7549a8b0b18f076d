import { type StationTable, signalsOf } from "../station-table.ts";
import { Kernel } from "./kernel.ts";

const BYTES_PER_OBSERVATION = 70;
const BYTES_PER_LINK = 400;
const BYTES_FOR_MATRICES = 2 ** 25;

/** A kernel that holds a copy of the table. */
export function loadTable(table: StationTable): Kernel {
  const { epochs, links, observations, satellites, channels, passes } = table;
  const { signals, signalOf } = signalsOf(table);
  const [linkCount, count] = [links.epoch.length, observations.channel.length];
  const kernel = new Kernel(BYTES_PER_OBSERVATION * count + BYTES_PER_LINK * linkCount + BYTES_FOR_MATRICES);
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
  kernel.room({ weight: count, rangePriorWeight: linkCount, reducedM: count, rejected: count });
  return kernel;
}
