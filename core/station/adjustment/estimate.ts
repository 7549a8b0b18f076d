import { ZerodiffError } from "../../base/diagnostics.ts";
import type { ProfileMatrix } from "../../estimation/profile.ts";
import { invertSmall } from "../../estimation/small.ts";
import { type Design, SIGNAL_SLOTS, type Weights } from "./design.ts";
import type { Layout } from "./layout.ts";
import { LinkFit } from "./link-fit.ts";
import { buildNormals } from "./normals.ts";

/** The least-squares solution for one set of weights. */
export interface Estimate {
  design: Design;
  layout: Layout;
  weights: Weights;
  /** The factored normal matrix, in the layout's order. */
  factor: ProfileMatrix;
  /** Exact constraints added after the solution, as orthonormal vectors in the space that `factor.forward` maps to. */
  constraints: Float64Array[];
  /** Per unknown of the design. */
  values: Float64Array;
  /** Per epoch, its own unknowns, and their covariance given all others. */
  epochValues: Float64Array;
  epochCovariances: Float64Array;
  /** Each observation less all unknowns but its link's TEC and range error. */
  reducedM: Float64Array;
}

export function solveDesign(design: Design, layout: Layout, weights: Weights, epochs: "all" | "sampled"): Estimate {
  const { matrix, right } = buildNormals(design, layout, weights, epochs === "all" ? undefined : layout.sampled);
  const defect = matrix.factor();
  if (defect >= 0) {
    const name = design.names[layout.row.indexOf(defect)];
    throw new ZerodiffError("station-rank-defect", `the observations do not determine "${name}"`);
  }
  matrix.forward(right);
  matrix.backward(right);
  const values = Float64Array.from(layout.row, (row) => right[row]);
  return {
    design,
    layout,
    weights,
    factor: matrix,
    constraints: [],
    values,
    ...backSubstitute(design, weights, values),
  };
}

/** Recovers the epochs' unknowns from those that outlive them. */
export function backSubstitute(design: Design, weights: Weights, values: Float64Array) {
  const { epochColumns } = design;
  const { linkStart, secondOfDay } = design.table.epochs;
  const { observationStart } = design.table.links;
  const count = epochColumns.length;
  const reducedM = subtractLasting(design, values);
  const epochValues = new Float64Array(secondOfDay.length * count);
  const epochCovariances = new Float64Array(secondOfDay.length * count * count);
  const normal = new Float64Array(count * count);
  const right = new Float64Array(count);
  const fit = new LinkFit(design);

  for (let epoch = 0; epoch < secondOfDay.length; epoch++) {
    normal.fill(0);
    right.fill(0);
    for (let link = linkStart[epoch]; link < linkStart[epoch + 1]; link++) {
      fit.load(link, reducedM, weights);
      for (let a = 0; a < count; a++) {
        const partial = fit.geometryShare * epochColumns[a].partial[link];
        right[a] += partial * fit.weightedRangeM;
        for (let b = 0; b < count; b++)
          normal[a * count + b] += partial * fit.rangeWeight * epochColumns[b].partial[link];
      }
    }
    for (let a = 0; a < count; a++) normal[a * count + a] += epochColumns[a].priorSigma ** -2;
    invertSmall(normal, count);
    epochCovariances.set(normal, epoch * count * count);
    for (let a = 0; a < count; a++) {
      for (let b = 0; b < count; b++) epochValues[epoch * count + a] += normal[a * count + b] * right[b];
    }
    for (let link = linkStart[epoch]; link < linkStart[epoch + 1]; link++) {
      let rangeM = 0;
      for (let a = 0; a < count; a++) rangeM += epochColumns[a].partial[link] * epochValues[epoch * count + a];
      for (let o = observationStart[link]; o < observationStart[link + 1]; o++) reducedM[o] -= rangeM;
    }
  }
  return { epochValues, epochCovariances, reducedM };
}

function subtractLasting(design: Design, values: Float64Array): Float64Array {
  const { observedM, signalCount, signalParameter, signalPartial } = design;
  const { observationStart } = design.table.links;
  const reducedM = new Float64Array(observedM.length);
  for (let link = 0; link + 1 < observationStart.length; link++) {
    let rangeM = 0;
    for (const { parameter, partial } of design.rangeColumns) {
      if (parameter[link] >= 0) rangeM += partial[link] * values[parameter[link]];
    }
    for (let o = observationStart[link]; o < observationStart[link + 1]; o++) {
      let valueM = observedM[o] - rangeM;
      for (let slot = o * SIGNAL_SLOTS; slot < o * SIGNAL_SLOTS + signalCount[o]; slot++) {
        valueM -= signalPartial[slot] * values[signalParameter[slot]];
      }
      reducedM[o] = valueM;
    }
  }
  return reducedM;
}
