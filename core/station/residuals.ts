import type { Estimate } from "./adjustment/estimate.ts";
import { LinkFit } from "./adjustment/link-fit.ts";

export interface Residuals {
  /** Per observation: observed minus adjusted. It includes the link's range error, which is noise and no parameter. */
  residualM: Float64Array;
  /** Per link. */
  slantTecu: Float64Array;
  /** Per link: the misfit of its range over that misfit's sigma. NaN without phases. */
  normalisedRange: Float64Array;
}

export function computeResiduals({ design, reducedM, weights }: Estimate): Residuals {
  const { observationStart, epoch } = design.table.links;
  const residualM = new Float64Array(reducedM.length);
  const slantTecu = new Float64Array(epoch.length);
  const normalisedRange = new Float64Array(epoch.length);
  const fit = new LinkFit(design);
  for (let link = 0; link < epoch.length; link++) {
    fit.load(link, reducedM, weights);
    const { tecu } = fit;
    slantTecu[link] = design.tecPrior[link] + tecu;
    for (let i = 0; i < fit.count; i++)
      residualM[observationStart[link] + i] = fit.valueM[i] - fit.delayMPerTecu[i] * tecu;
    normalisedRange[link] =
      fit.rangeWeight > 100 ? fit.weightedRangeM * Math.sqrt(fit.geometryShare / fit.rangeWeight) : Number.NaN;
  }
  return { residualM, slantTecu, normalisedRange };
}
