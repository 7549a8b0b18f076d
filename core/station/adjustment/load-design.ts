import type { Kernel } from "../kernel/kernel.ts";
import type { Design, Source } from "./design.ts";

/** Gives the kernel all of a design that splitting passes leaves alone, and takes its a priori values off. */
export function loadDesign(kernel: Kernel, design: Design): void {
  const { table, rangeColumns, epochColumns, signalTerms, aprioriM, tecPrior, tecPriorWeight } = design;
  const terms = rangeColumns.flatMap(({ sources }) => sources.map((source) => ({ source, partial: 1 })));
  const signalSourceStart = [terms.length, ...signalTerms.map((own) => terms.push(...own))];
  const unknownOfNode: number[] = [];
  const starts = new Map<Source | undefined, number>();
  for (const { source } of terms) {
    if (typeof source !== "object" || starts.has(source)) continue;
    starts.set(source, unknownOfNode.length);
    for (const unknown of source.nodes) unknownOfNode.push(unknown);
  }
  kernel.put({
    signalSourceStart,
    unknownOfNode,
    sourceUnknown: terms.map(({ source }) => (typeof source === "number" ? source : -1)),
    sourceNodes: terms.map(({ source }) => starts.get(source) ?? -1),
    sourceSpacingS: terms.map(({ source }) => (typeof source === "object" ? source.spacingS : Number.NaN)),
    sourcePartial: terms.map(({ partial }) => partial),
    epochPriorWeight: epochColumns.map(({ priorSigma }) => priorSigma ** -2),
    aprioriM,
    tecPrior,
    tecPriorWeight,
  });
  kernel.putJoined(
    "rangePartials",
    rangeColumns.map(({ partial }) => partial),
  );
  kernel.putJoined(
    "epochPartials",
    epochColumns.map(({ partial }) => partial),
  );

  // No link has more terms than this: two nodes of every source, and a pass of every channel.
  const room = 2 * terms.length + table.channels.length;
  const count = epochColumns.length;
  const epochs = table.epochs.secondOfDay.length;
  kernel.count({ rangeColumnCount: rangeColumns.length, epochColumnCount: count });
  kernel.room({ termUnknown: room, termPartial: room, termObservation: room });
  kernel.room({
    termPlace: room,
    termToRange: room,
    termToTec: room,
    epochNormals: count * count,
    epochRight: count,
  });
  kernel.room({ epochValues: epochs * count, epochCovariances: epochs * count * count });
  kernel.routines.subtractApriori();
}
