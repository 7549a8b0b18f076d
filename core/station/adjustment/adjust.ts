import type { SatelliteId } from "../../base/signals.ts";
import type { Family, Report } from "../families/family.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { loadTable } from "../kernel/load-table.ts";
import { excludeGrossCodes } from "../screening/gross-codes.ts";
import { splitAtResidualSteps } from "../screening/residual-steps.ts";
import { excludeShortPasses } from "../screening/short-passes.ts";
import type { StationSettings } from "../settings.ts";
import type { StationTable } from "../station-table.ts";
import { Design } from "./design.ts";
import { completeEstimate, type Estimate, solveDesign } from "./estimate.ts";
import { createLayout } from "./layout.ts";
import { loadDesign } from "./load-design.ts";
import { NoiseModel } from "./noise.ts";
import { Partials } from "./partials.ts";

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
  /** Satellites that are left out, because they are far from where the products put them. */
  astray: SatelliteId[];
  reports: Report[];
}

/**
 * Solves, reads the residuals for slips, variances and outliers, and solves again. Only the last solution uses every
 * epoch for the lasting unknowns: for screening, one epoch every few minutes gives them as well.
 */
export function adjust(
  table: StationTable,
  families: readonly Family[],
  settings: StationSettings,
  holder?: Kernel,
): Adjustment {
  const kernel = loadTable(table, holder);
  const astray = excludeGrossCodes(kernel, table);
  const design = new Design(table, excludeShortPasses(kernel, table), new Partials(kernel));
  const reports = families.map((family) => family(design));
  loadDesign(kernel, design);
  const thesis = settings.weighting === "thesis";
  const noise = new NoiseModel(kernel, table, settings);
  const observations = table.observations.channel.length;
  let layout = createLayout(kernel, design);
  noise.weigh();
  solveDesign(kernel, design, layout, "sampled");

  for (let round = 0; ; round++) {
    const slipM = splitAtResidualSteps(kernel, table);
    if (slipM > 0) {
      design.passSpans = excludeShortPasses(kernel, table);
      for (const follow of design.onPassesSplit) follow();
      layout = createLayout(kernel, design);
    }
    noise.learn(design.epochColumns.length);
    noise.weigh();
    kernel.reserve({ rejected: observations });
    const rejections = thesis
      ? kernel.routines.rejectBeyond(THESIS_LIMITS[Math.min(round, THESIS_LIMITS.length - 1)])
      : kernel.routines.downweightOutliers();
    const bent = slipM > GROSS_M || (round === 0 && rejections > CLEAN_SHARE * observations);
    const last = round === MAX_ROUNDS || (!bent && (!thesis || round + 1 >= THESIS_LIMITS.length));
    const values = solveDesign(kernel, design, layout, last ? "all" : "sampled");
    if (!last) continue;
    const estimate = completeEstimate({ design, kernel, layout, values, constraints: [] });
    return { estimate, noise, astray, reports };
  }
}
