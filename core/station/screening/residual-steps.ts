import type { Kernel } from "../kernel/kernel.ts";
import type { StationTable } from "../station-table.ts";

/** Splits the table's passes at the slips that the kernel's latest solution shows. Returns the largest, or 0. */
export function splitAtResidualSteps(kernel: Kernel, table: StationTable): number {
  const { passes, observations } = table;
  const [links, epochs, satellites] = [table.links.epoch, table.epochs.secondOfDay, table.satellites].map(
    ({ length }) => length,
  );
  kernel.room({ misfitM: links, previousLink: links, nextLink: links, slipM: links, commonM: epochs });
  kernel.room({ linkOfPass: passes.length, linkOfSatellite: satellites, changesM: satellites });
  kernel.room({ seriesSource: epochs, seriesM: epochs, seriesS: epochs, seriesBroken: epochs });
  const largestM = kernel.routines.findResidualSteps();
  if (largestM === 0) return 0;

  kernel.room({ renamedPass: passes.length, parentPass: observations.pass.length });
  const added = kernel.routines.splitPasses();
  for (const parent of kernel.view("parentPass").subarray(0, added)) passes.push({ ...passes[parent] });
  observations.pass.set(kernel.view("passOf"));
  kernel.count({ passCount: passes.length });
  return largestM;
}
