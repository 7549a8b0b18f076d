// The weights of the stochastic model in core/station/adjustment/noise.ts, and the sums from which it learns.

import { Doubles, square } from "../../../base/assembly/portable";
import { reducedM } from "./back-substitution";
import { fitLink, geometryShare, leftM, rangeErrorM, rangePriorWeight, redundancy, weight } from "./link-fit";
import {
  channelOf,
  elevationRad,
  epochCount,
  excluded,
  linkCount,
  linkSatellite,
  linkStart,
  observationStart,
  productSigmaM,
  satelliteCount,
  signalCount,
  signalOf,
} from "./table";

/** The thesis has no range error of its own. */
const NO_RANGE_ERROR_M2 = 1e-10;
/** Squared normalised residuals are capped here, so that outliers don't inflate a variance. */
const CAP = 9.0;

/** Per component: the signals, then the satellites, then the troposphere. */
declare const componentM2: Doubles;
declare const componentSquares: Doubles;
declare const componentRedundancies: Doubles;
declare const cosecant2: Doubles;

export function findCosecants(): void {
  for (let link = 0; link < linkCount; link++) cosecant2[link] = 1 / square(max(Math.sin(elevationRad[link]), 0.02));
}

function weighLink(link: i32, constant: bool): void {
  const factor = constant ? 1 : 0.5 + 0.5 * cosecant2[link];
  for (let o = observationStart[link], end = observationStart[link + 1]; o < end; o++) {
    weight[o] = excluded[o] ? 0 : 1 / (factor * componentM2[signalOf[channelOf[o]]]);
  }
  const rangeM2 =
    componentM2[signalCount + linkSatellite[link]] +
    componentM2[signalCount + satelliteCount] * cosecant2[link] +
    square(productSigmaM[link]);
  rangePriorWeight[link] = 1 / (constant ? NO_RANGE_ERROR_M2 : rangeM2);
}

/** The model's weights, with no regard to outliers. `constant` ones ignore the elevation. */
export function weighLinks(constant: bool): void {
  for (let link = 0; link < linkCount; link++) weighLink(link, constant);
}

/** `share` is the component's part of the variance behind this residual. */
function addResidual(component: i32, weightedSquare: f64, redundancy: f64, share: f64): void {
  componentSquares[component] += share * min(weightedSquare, CAP * redundancy);
  componentRedundancies[component] += share * redundancy;
}

/** Weighs and fits the links of every `stride`th epoch anew. `rangeRedundancy` is what the epoch unknowns leave. */
export function sumComponents(stride: i32, rangeRedundancy: f64): void {
  const troposphere = signalCount + satelliteCount;
  componentSquares.clear(troposphere + 1);
  componentRedundancies.clear(troposphere + 1);
  for (let epoch = 0; epoch < epochCount; epoch += stride) {
    for (let link = linkStart[epoch]; link < linkStart[epoch + 1]; link++) {
      weighLink(link, false);
      fitLink(link, reducedM);
      for (let o = observationStart[link]; o < observationStart[link + 1]; o++) {
        if (!excluded[o]) addResidual(signalOf[channelOf[o]], weight[o] * square(leftM(o, reducedM)), redundancy(o), 1);
      }
      const prior = rangePriorWeight[link];
      const misfit = prior * square(rangeErrorM);
      const free = (1 - geometryShare) * rangeRedundancy;
      const satellite = signalCount + linkSatellite[link];
      addResidual(satellite, misfit, free, componentM2[satellite] * prior);
      addResidual(troposphere, misfit, free, componentM2[troposphere] * cosecant2[link] * prior);
    }
  }
}
