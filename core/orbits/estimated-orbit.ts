import { rms, rounded } from "../base/statistics.ts";
import { SECONDS_PER_DAY } from "../base/time.ts";
import { add, scale, type Vec3 } from "../base/vector.ts";
import { addGram, block, cholesky, invert, type Matrix, matrix } from "../estimation/dense.ts";
import type { Arc } from "./arc.ts";
import { rotationShiftM } from "./earth-rotation.ts";
import type { Estimate } from "./family.ts";
import { positionSigmaM } from "./fit.ts";
import { orbitalDifferenceM } from "./frames/orbital.ts";
import { type AprioriArc, nodeOfSecond, type OrbitModel, SP3_INTERVAL_S } from "./model.ts";
import { forceNames, STATE_NAMES } from "./parameters.ts";
import type { OrbitStatus, SatelliteOrbit } from "./solution.ts";
import { type ArcEnds, arcEnds } from "./two-day-arcs.ts";

const EPOCHS = SECONDS_PER_DAY / SP3_INTERVAL_S + 1;
const WEAK_SIGMA_M = 0.3;
/** An orbit that keeps more of its a priori error than this owes too much to where it started. */
const WEAK_SHARE = 0.5;
const MAX_PUBLISHED_SIGMA_M = 1;

function aprioriCovariance({ sigmas, conditions }: AprioriArc): Matrix {
  const size = sigmas.length;
  const normals = matrix(new Float64Array(size * size), size);
  for (const [k, sigma] of sigmas.entries()) normals.data[k * (size + 1)] = 1 / sigma ** 2;
  for (const row of conditions) addGram(normals, matrix(row, size, 1));
  cholesky(normals, { tolerance: 0 });
  invert(normals);
  return normals;
}

/**
 * One satellite's corrected orbit. It is the a priori orbit plus the partials times the corrections, exactly as the
 * observations were fitted, so that it agrees with the estimated clocks whatever the partials leave out.
 */
export function estimatedOrbit(
  model: OrbitModel,
  index: number,
  arc: Arc,
  estimates: { orbits: Estimate; rotation: Estimate },
  verdict: { fault?: "misfit" | "unobserved"; spanS: [number, number] },
): { summary: SatelliteOrbit; positionM: Float64Array; ends?: ArcEnds } {
  const width = arc.parameters.length;
  const first = index * width;
  const corrections = estimates.orbits.values.subarray(first, first + width);
  const covariance = block(
    matrix(estimates.orbits.covariance, estimates.orbits.values.length),
    first,
    first,
    width,
    width,
  );
  const [fromS, untilS] = verdict.spanS;

  const positionM = new Float64Array(3 * EPOCHS).fill(Number.NaN);
  const shiftsM: Vec3[] = [];
  const [sigmasM, aprioriSigmasM]: number[][] = [[], []];
  const before = aprioriCovariance(model.arcs[index]);
  for (let epoch = Math.ceil(fromS / SP3_INTERVAL_S); epoch * SP3_INTERVAL_S <= untilS; epoch++) {
    const node = nodeOfSecond(epoch * SP3_INTERVAL_S);
    const aprioriM = arc.positionM(node);
    let correctedM = add(aprioriM, rotationShiftM(estimates.rotation.values, epoch * SP3_INTERVAL_S, aprioriM));
    for (const [k, correction] of corrections.entries())
      correctedM = add(correctedM, scale(arc.partial(node, k), correction));
    const sigmaM = positionSigmaM(arc, covariance, node);
    sigmasM.push(sigmaM);
    aprioriSigmasM.push(positionSigmaM(arc, before, node));
    shiftsM.push(orbitalDifferenceM(aprioriM, arc.velocityMS(node), correctedM));
    if (!verdict.fault && sigmaM <= MAX_PUBLISHED_SIGMA_M) positionM.set(correctedM, 3 * epoch);
  }

  const size = (values: number[]) => (values.length > 0 ? rounded(rms(values), 4) : 0);
  const held = (epoch: number) =>
    Number.isNaN(positionM[3 * epoch])
      ? undefined
      : Array.from(positionM.subarray(3 * epoch, 3 * epoch + 3), (m) => rounded(m, 4));
  const epochs = positionM.filter(Number.isFinite).length / 3;
  const isWeak = size(sigmasM) > Math.min(WEAK_SIGMA_M, WEAK_SHARE * size(aprioriSigmasM)) || epochs < sigmasM.length;
  const status: OrbitStatus =
    verdict.fault ?? (untilS - fromS < SECONDS_PER_DAY ? "partial" : isWeak ? "weak" : "good");
  const forces = forceNames(model.radiation).map((name, term) => {
    const k = STATE_NAMES.length + term;
    const variance = covariance.data[covariance.offset + k * covariance.rowStep + k];
    return [name, { value: rounded(arc.parameters[k] + corrections[k], 3), sigma: rounded(Math.sqrt(variance), 3) }];
  });
  const summary = {
    satellite: arc.satellite,
    status,
    epochs,
    sigmaM: size(sigmasM),
    aprioriSigmaM: size(aprioriSigmasM),
    correctionM: [0, 1, 2].map((axis) => size(shiftsM.map((shift) => shift[axis]))),
    forces: Object.fromEntries(forces),
    startM: held(0),
    endM: held(EPOCHS - 1),
    endVelocityMS: held(EPOCHS - 1) && arc.velocityMS(nodeOfSecond(SECONDS_PER_DAY)).map((value) => rounded(value, 1)),
  };
  return { summary, positionM, ends: epochs === EPOCHS ? arcEnds(arc, corrections) : undefined };
}
