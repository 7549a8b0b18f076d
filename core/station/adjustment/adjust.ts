import type { Family, Report } from "../families/family.ts";
import { excludeShortPasses } from "../screening/exclusions.ts";
import { splitAtResidualSteps } from "../screening/residual-steps.ts";
import type { StationSettings } from "../settings.ts";
import type { StationTable } from "../station-table.ts";
import { Design } from "./design.ts";
import { type Estimate, solveDesign } from "./estimate.ts";
import { createLayout } from "./layout.ts";
import { NoiseModel } from "./noise.ts";
import { downweightOutliers, rejectBeyond } from "./outliers.ts";

const MAX_SLIP_ROUNDS = 6;
/** The thesis tightens its screening stepwise, down to twice the sigma. */
const THESIS_LIMITS = [30, 8, 4, 2];

export interface Adjustment {
  estimate: Estimate;
  noise: NoiseModel;
  /** 1 for each observation that was found an outlier. */
  rejected: Uint8Array;
  reports: Report[];
}

/** Solves, looks at the residuals for slips, variances and outliers, and solves again until the passes stand. */
export function adjust(table: StationTable, families: readonly Family[], settings: StationSettings): Adjustment {
  function declare() {
    excludeShortPasses(table);
    const design = new Design(table);
    const reports = families.map((family) => family(design));
    return { design, reports, layout: createLayout(design) };
  }

  const thesis = settings.weighting === "thesis";
  const noise = new NoiseModel(table, settings);
  let model = declare();
  let estimate = solveDesign(model.design, model.layout, noise.weights());
  for (let round = 0; ; round++) {
    noise.learn(estimate);
    let weights = noise.weights();
    const slips = round < MAX_SLIP_ROUNDS ? splitAtResidualSteps(estimate, weights) : 0;
    if (slips > 0) {
      model = declare();
      weights = noise.weights();
    }
    const limit = THESIS_LIMITS[Math.min(round, THESIS_LIMITS.length - 1)];
    const rejected = thesis ? rejectBeyond(estimate, weights, limit) : downweightOutliers(estimate, weights);
    estimate = solveDesign(model.design, model.layout, weights);
    if (slips === 0 && round + 1 >= (thesis ? THESIS_LIMITS.length : 2)) {
      return { estimate, noise, rejected, reports: model.reports };
    }
  }
}
