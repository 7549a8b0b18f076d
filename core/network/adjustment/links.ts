import { mainShares } from "./arcs.ts";
import { addRow, type Design, rowTimes } from "./design.ts";

/** What each link's own two unknowns come to, at given values of all others. */
interface LinkEstimates {
  tecu: Float64Array;
  /** The range that the link's signals measure together, minus the model's. */
  rangeResidualM: Float64Array;
  /** The part of that residual's variance that comes from the signals' noise. */
  noiseM2: Float64Array;
  /** The weighted square sum of all residuals and range errors. */
  squareSum: number;
}

/**
 * `exact` and `unobserved` take a link's range from all its signals, the latter with observations of zero, so that it
 * subtracts the normal matrix times the values. `factor` takes it from the main phases, as `factorise` does.
 */
export type Equations = "exact" | "unobserved" | "factor";

/**
 * One pass over a station's raw observations. Each link's slant TEC and range error are solved and taken out, and the
 * weighted residuals are added to `gradient`.
 */
export function addGradient(
  design: Design,
  values: Float64Array,
  equations: Equations,
  gradient: Float64Array,
): LinkEstimates {
  const [tecu, rangeResidualM, noiseM2] = [0, 1, 2].map(() => new Float64Array(design.site.arcOf.length));
  const estimates = { tecu, rangeResidualM, noiseM2, squareSum: 0 };
  const { constants, knownM } = design;
  const observed = equations !== "unobserved";
  const mainShare = new Float64Array(knownM.length);
  for (const arc of equations === "factor" ? design.site.arcs : [])
    [mainShare[arc.signals[0]], mainShare[arc.signals[1]]] = mainShares(design, arc);
  const constantM = new Float64Array(knownM.length);
  for (let signal = 0; signal < knownM.length; signal++)
    constantM[signal] = (observed ? knownM[signal] : 0) + rowTimes(constants, signal, values);
  const signalSums = new Float64Array(knownM.length);
  addLinks(design, values, equations, gradient, constantM, signalSums, mainShare, estimates);
  for (let signal = 0; signal < signalSums.length; signal++) addRow(constants, signal, signalSums[signal], gradient);
  return estimates;
}

/** On its own, because V8 compiles a hot loop while it runs, and gives up at code after it that has never run. */
function addLinks(
  { site, range, varying, mPerTecu }: Design,
  values: Float64Array,
  equations: Equations,
  gradient: Float64Array,
  constantM: Float64Array,
  signalSums: Float64Array,
  mainShare: Float64Array,
  estimates: LinkEstimates,
): void {
  const { arcOf, signalOf, weights, rangeVarianceM2 } = site;
  const { observationStart } = site.contribution.table.links;
  const { residualM } = site.contribution.table.observations;
  const [observed, byMainPhases] = [Number(equations !== "unobserved"), equations === "factor"];
  const misfits = new Float64Array(MAX_SIGNALS);

  for (let link = 0; link < arcOf.length; link++) {
    if (arcOf[link] < 0) continue;
    const from = observationStart[link];
    const to = observationStart[link + 1];
    const varies = varying.start[to] > varying.start[from];
    const rangeM = rowTimes(range, link, values);
    let sum = 0;
    let sumG = 0;
    let sumGG = 0;
    let sumV = 0;
    let sumGV = 0;
    let mainM = 0;
    for (let o = from; o < to; o++) {
      const signal = signalOf[o];
      if (signal < 0) continue;
      let misfit = observed * residualM[o] - rangeM - constantM[signal];
      if (varies) misfit -= rowTimes(varying, o, values);
      const weight = weights[o];
      const weightG = weight * mPerTecu[signal];
      misfits[o - from] = misfit;
      sum += weight;
      sumG += weightG;
      sumGG += weightG * mPerTecu[signal];
      sumV += weight * misfit;
      sumGV += weightG * misfit;
      mainM += mainShare[signal] * misfit;
    }
    const noiseM2 = sumGG / (sum * sumGG - sumG * sumG);
    const rangeResidualM = (sumV - (sumG * sumGV) / sumGG) * noiseM2;
    const rangeWeight = 1 / (noiseM2 + rangeVarianceM2[link]);
    const ownPull = rangeResidualM * rangeWeight;
    const ownErrorM = ownPull * rangeVarianceM2[link];
    const mainPull = mainM * rangeWeight;
    const pull = byMainPhases ? mainPull : ownPull;
    const errorM = byMainPhases ? rangeResidualM : ownErrorM;
    const tecu = (sumGV - sumG * errorM) / sumGG;
    let squareSum = pull * errorM;
    for (let o = from; o < to; o++) {
      const signal = signalOf[o];
      if (signal < 0) continue;
      const residual = misfits[o - from] - errorM - tecu * mPerTecu[signal];
      const weighted = weights[o] * residual + mainShare[signal] * pull;
      signalSums[signal] += weighted;
      squareSum += weighted * residual;
      if (varies) addRow(varying, o, weighted, gradient);
    }
    addRow(range, link, pull, gradient);
    estimates.tecu[link] = tecu;
    estimates.rangeResidualM[link] = rangeResidualM;
    estimates.noiseM2[link] = noiseM2;
    estimates.squareSum += squareSum;
  }
}

/** More codes and phases than RINEX defines for any one system. */
const MAX_SIGNALS = 128;

export const linkEstimates = (design: Design, values: Float64Array): LinkEstimates =>
  addGradient(design, values, "exact", new Float64Array(values.length));
