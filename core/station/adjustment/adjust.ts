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

const MAX_ROUNDS = 8;
/** A slip beyond this has bent the solution enough to hide others, so the search is repeated. */
const GROSS_M = 0.5;
/** So have outliers, when the first solution shows more than this share of them. */
const CLEAN_SHARE = 0.005;
/** The thesis tightens its screening stepwise, down to twice the sigma. */
const THESIS_LIMITS = [30, 8, 4, 2];

export interface Adjustment {
  estimate: Estimate;
  noise: NoiseModel;
  /** 1 for each observation that was found an outlier. */
  rejected: Uint8Array;
  reports: Report[];
}

/**
 * Solves, reads the residuals for slips, variances and outliers, and solves again. Only the last solution uses every
 * epoch for the lasting unknowns: for screening, one epoch every few minutes gives them as well.
 */
export function adjust(table: StationTable, families: readonly Family[], settings: StationSettings): Adjustment {
  excludeShortPasses(table);
  const design = new Design(table);
  const reports = families.map((family) => family(design));
  const thesis = settings.weighting === "thesis";
  const noise = new NoiseModel(table, settings);
  let layout = createLayout(design);
  let estimate = solveDesign(design, layout, noise.weights(), "sampled");

  for (let round = 0; ; round++) {
    const slipsM = splitAtResidualSteps(estimate);
    if (slipsM.length > 0) {
      excludeShortPasses(table);
      for (const follow of design.onPassesSplit) follow();
      layout = createLayout(design);
    }
    noise.learn(estimate);
    const weights = noise.weights();
    const limit = THESIS_LIMITS[Math.min(round, THESIS_LIMITS.length - 1)];
    const rejected = thesis ? rejectBeyond(estimate, weights, limit) : downweightOutliers(estimate, weights);
    const bent = slipsM.some((sizeM) => sizeM > GROSS_M) || (round === 0 && rejectedShare(rejected) > CLEAN_SHARE);
    const last = round === MAX_ROUNDS || (!bent && (!thesis || round + 1 >= THESIS_LIMITS.length));
    estimate = solveDesign(design, layout, weights, last ? "all" : "sampled");
    if (last) return { estimate, noise, rejected, reports };
  }
}

function rejectedShare(rejected: Uint8Array): number {
  let count = 0;
  for (let o = 0; o < rejected.length; o++) count += rejected[o];
  return count / rejected.length;
}
