import type { Family } from "./family.ts";

/** One clock per epoch, for all systems. The prior of 1 µs is on the correction to the code's clock (thesis table 5.1). */
export const receiverClock: Family = (design) => {
  const { links, epochs } = design.table;
  const column = design.addEpochColumn(new Float64Array(links.epoch.length).fill(1), 300);
  return ({ epochValues }) => ({
    clockM: epochs.clockM.map((clockM, epoch) => clockM + epochValues[epoch * design.epochColumns.length + column]),
  });
};
