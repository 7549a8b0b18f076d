import type { SatelliteId } from "../base/signals.ts";
import { type Day, dayStartS, SECONDS_PER_DAY } from "../base/time.ts";
import { type Environment, fromDay, nodeAt, STEP_S } from "./environment.ts";
import { type Fit, fitArc, positionSigmaM, restarted } from "./fit.ts";
import { type AprioriArc, nodeOfSecond, SP3_INTERVAL_S } from "./model.ts";
import type { ForceTerm } from "./parameters.ts";
import type { Evidence, Piece } from "./pieces.ts";

const MAX_SEEDS = 3;
/** A fit's formal errors are too small by about this, since its positions' errors are correlated. */
const FORMAL_ERROR_FACTOR = 3;
/** Keeps a day's estimate from leaning on the orbits of the day before, unless the network is sparse. */
const MIN_SIGMA_M = 0.3;
/** A quarter of a revolution: the a priori errors of positions this far apart count as independent. */
const CONDITION_SPACING_S = 3 * 3600;
/** The velocity error that goes with a metre of position, in the unit of parameters.ts. */
const VELOCITY_PER_M = 1.5;

const lastNode = ({ nodes }: Piece) => nodes[nodes.length - 1];

/** Grows arcs from several pieces, until one explains most of the day, and takes that which explains the most. */
function bestFit(
  environment: Environment,
  satellite: SatelliteId,
  pieces: Piece[],
  ofDay: Piece[],
  terms: ForceTerm[],
) {
  const share = (fit: Fit) => ofDay.filter((piece) => fit.accepted.has(piece)).length;
  let untried = ofDay.length > 0 ? ofDay : pieces;
  let best: Fit | undefined;
  for (let attempt = 0; attempt < MAX_SEEDS && untried.length > 0; attempt++) {
    const seed = untried[ofDay.length > 0 ? untried.length >> 1 : untried.length - 1];
    const fit = fitArc(environment, satellite, pieces, seed, terms);
    if (fit && (!best || share(fit) > share(best))) best = fit;
    if (best && 2 * share(best) >= ofDay.length) break;
    untried = untried.filter((piece) => piece !== seed && !fit?.accepted.has(piece));
  }
  return best;
}

/**
 * The nodes between which an arc holds. It ends with the last piece that it took, if an outage or two refused pieces
 * follow, and likewise at its start.
 */
function unbrokenNodes({ accepted }: Fit, pieces: Piece[], outages: number[]): [number, number] {
  const first = pieces.findIndex((piece) => accepted.has(piece));
  const last = pieces.findLastIndex((piece) => accepted.has(piece));
  const [from, until] = [pieces[first].nodes[0], lastNode(pieces[last])];
  return [
    first >= 2 || outages.some((node) => node < from) ? from : Number.NEGATIVE_INFINITY,
    pieces.length - 1 - last >= 2 || outages.some((node) => node > until) ? until : Number.POSITIVE_INFINITY,
  ];
}

/** One satellite's arc over `day`, from pieces anywhere in the environment, which may begin the day before. */
export function aprioriArc(
  environment: Environment,
  day: Day,
  satellite: SatelliteId,
  evidence: Evidence,
  terms: ForceTerm[],
) {
  const pieces = evidence.pieces.toSorted((a, b) => a.nodes[0] - b.nodes[0]);
  const midnight = nodeAt(environment, dayStartS(day));
  const fit = bestFit(
    environment,
    satellite,
    pieces,
    pieces.filter((piece) => lastNode(piece) > midnight),
    terms,
  );
  if (!fit) return undefined;

  const ofDay = fromDay(environment, day);
  const arc = ofDay.firstS === environment.firstS ? fit.arc : restarted(fit.arc, ofDay);
  const [fromS, untilS] = unbrokenNodes(fit, pieces, evidence.outages).map((node) =>
    Math.min(Math.max((node - midnight) * STEP_S, 0), SECONDS_PER_DAY),
  );
  const sigmaM = (epoch: number) =>
    positionSigmaM(fit.arc, fit.covariance, midnight + (epoch * SP3_INTERVAL_S) / STEP_S);
  const likelyErrorM = (epoch: number) => Math.max(MIN_SIGMA_M, FORMAL_ERROR_FACTOR * sigmaM(epoch));
  const { data, rowStep } = fit.covariance;
  const sigmas = arc.parameters.map((_, k) => {
    if (k < 6) return (k < 3 ? 1 : VELOCITY_PER_M) * likelyErrorM(0);
    const { sigma, dailySigma } = terms[k - 6];
    return Math.hypot(dailySigma, Math.min(sigma, FORMAL_ERROR_FACTOR * Math.sqrt(data[k * rowStep + k])));
  });
  const conditions: Float64Array[] = [];
  for (let second = CONDITION_SPACING_S; second <= SECONDS_PER_DAY; second += CONDITION_SPACING_S) {
    const errorM = likelyErrorM(second / SP3_INTERVAL_S);
    for (const axis of [0, 1, 2])
      conditions.push(sigmas.map((_, k) => arc.partial(nodeOfSecond(second), k)[axis] / errorM));
  }
  const apriori: AprioriArc = { satellite, parameters: arc.parameters, sigmas, conditions, spanS: [fromS, untilS] };
  return { apriori, arc, sigmaM };
}
