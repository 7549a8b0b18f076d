import { ZerodiffError } from "../../base/diagnostics.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Design } from "./design.ts";
import type { Layout } from "./layout.ts";

export interface Residuals {
  /** Per link. */
  slantTecu: Float64Array;
  /** Realistic over formal variance. */
  varianceFactor: number;
}

/** The least-squares solution for the final weights. */
export interface Estimate {
  design: Design;
  layout: Layout;
  /**
   * Holds the weights, the marks of outliers, the factored normal matrix, and in `reducedM` the residuals of its latest
   * estimate. They include the link's range error, which is noise and no parameter.
   */
  kernel: Kernel;
  /** Exact constraints added after the solution, as orthonormal vectors in the space that the factor whitens. */
  constraints: Float64Array[];
  /** Per unknown of the design. */
  values: Float64Array;
  /** Per epoch, its own unknowns, and their covariance given all others. */
  epochValues: Float64Array;
  epochCovariances: Float64Array;
  residuals: Residuals;
}

/** Solves with the kernel's weights, and returns the unknowns that outlive an epoch. The rest stays in the kernel. */
export function solveDesign(kernel: Kernel, design: Design, layout: Layout, epochs: "all" | "sampled"): Float64Array {
  kernel.reserve({ entries: layout.entryCount, vectors: 4 * layout.rowCount });
  const { routines } = kernel;
  for (const [batch, { firstEpoch, endEpoch }] of layout.batches.entries()) {
    routines.addBatch(batch, firstEpoch, endEpoch, epochs === "sampled");
  }
  addPriors(kernel.view("entries"), design, layout);
  const defect = routines.factorProfile();
  if (defect >= 0) {
    const name = design.names[layout.row.indexOf(defect)];
    throw new ZerodiffError("station-rank-defect", `the observations do not determine "${name}"`);
  }
  routines.substituteForward(1);
  const values = valuesOf(kernel, layout);
  backSubstitute(kernel, layout, values);
  return values;
}

function addPriors(entries: Float64Array, { priorSigmas, ties }: Design, { row, rowCount, rowOffset }: Layout): void {
  for (let filler = row.length; filler < rowCount; filler++) entries[rowOffset[filler] + filler] = 1;
  for (let i = 0; i < row.length; i++) entries[rowOffset[row[i]] + row[i]] += priorSigmas[i] ** -2;
  for (const { from, to, sigma } of ties) {
    const earlier = Math.min(row[from], row[to]);
    const later = Math.max(row[from], row[to]);
    entries[rowOffset[earlier] + earlier] += sigma ** -2;
    entries[rowOffset[later] + later] += sigma ** -2;
    entries[rowOffset[later] + earlier] -= sigma ** -2;
  }
}

/** The unknowns that the kernel's first whitened vector stands for. */
export function valuesOf(kernel: Kernel, { row }: Layout): Float64Array {
  kernel.routines.substituteBackward();
  const solved = kernel.view("vectors");
  const values = new Float64Array(row.length);
  for (let unknown = 0; unknown < row.length; unknown++) values[unknown] = solved[row[unknown]];
  return values;
}

/** Recovers the epochs' unknowns from those that outlive them. */
export function backSubstitute(kernel: Kernel, { batches }: Layout, values: Float64Array): void {
  kernel.put({ values });
  for (const { firstEpoch, endEpoch } of batches) kernel.routines.substituteEpochs(firstEpoch, endEpoch);
}

/** Adds what the latest back-substitution has left in the kernel. */
export function completeEstimate(solved: Omit<Estimate, "epochValues" | "epochCovariances" | "residuals">): Estimate {
  const { kernel } = solved;
  const { links, satellites } = solved.design.table;
  kernel.reserve({ slantTecu: links.epoch.length, windowOf: satellites.length, windowSum: satellites.length });
  const varianceFactor = kernel.routines.finishResiduals();
  return {
    ...solved,
    epochValues: kernel.view("epochValues").slice(),
    epochCovariances: kernel.view("epochCovariances").slice(),
    residuals: {
      slantTecu: kernel.view("slantTecu").slice(),
      varianceFactor,
    },
  };
}
