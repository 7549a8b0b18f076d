import type { SatelliteId } from "../base/signals.ts";
import { type Day, dayStartS, SECONDS_PER_DAY } from "../base/time.ts";
import { type Environment, fromDay, nodeAt, STEP_S } from "./environment.ts";
import { type Fit, fitArc, positionSigmaM, restarted } from "./fit.ts";
import { type AprioriArc, SP3_INTERVAL_S } from "./model.ts";
import type { ForceTerm } from "./parameters.ts";
import type { Piece } from "./pieces.ts";

const MAX_SEEDS = 3;
/** A fit's formal errors are too small by about this, since its positions' errors are correlated. */
const FORMAL_ERROR_FACTOR = 3;
/** Keeps a day's estimate from leaning on the orbits of the day before, unless the network is sparse. */
const MIN_STATE_SIGMA_M = 0.3;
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

/** The nodes between which an arc holds: it ends where two or more pieces are refused and none after them is taken. */
function unbrokenNodes({ accepted }: Fit, pieces: Piece[]): [number, number] {
  const first = pieces.findIndex((piece) => accepted.has(piece));
  const last = pieces.findLastIndex((piece) => accepted.has(piece));
  return [
    first >= 2 ? pieces[first].nodes[0] : Number.NEGATIVE_INFINITY,
    pieces.length - 1 - last >= 2 ? lastNode(pieces[last]) : Number.POSITIVE_INFINITY,
  ];
}

/** One satellite's arc over `day`, from pieces anywhere in the environment, which may begin the day before. */
export function aprioriArc(
  environment: Environment,
  day: Day,
  satellite: SatelliteId,
  unsorted: Piece[],
  terms: ForceTerm[],
) {
  const pieces = unsorted.toSorted((a, b) => a.nodes[0] - b.nodes[0]);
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
  const [fromS, untilS] = unbrokenNodes(fit, pieces).map((node) =>
    Math.min(Math.max((node - midnight) * STEP_S, 0), SECONDS_PER_DAY),
  );
  const sigmaM = (epoch: number) =>
    positionSigmaM(fit.arc, fit.covariance, midnight + (epoch * SP3_INTERVAL_S) / STEP_S);
  const { data, rowStep } = fit.covariance;
  const sigmas = arc.parameters.map((_, k) => {
    if (k < 6) return (k < 3 ? 1 : VELOCITY_PER_M) * Math.max(MIN_STATE_SIGMA_M, FORMAL_ERROR_FACTOR * sigmaM(0));
    const { sigma, dailySigma } = terms[k - 6];
    return Math.hypot(dailySigma, Math.min(sigma, FORMAL_ERROR_FACTOR * Math.sqrt(data[k * rowStep + k])));
  });
  const apriori: AprioriArc = { satellite, parameters: arc.parameters, sigmas, spanS: [fromS, untilS] };
  return { apriori, arc, sigmaM };
}
