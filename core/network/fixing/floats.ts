import { SPEED_OF_LIGHT_M_S } from "../../base/constants.ts";
import { bandOf, type ObservationCode, type SatelliteId, type System } from "../../base/signals.ts";
import type { Vec3 } from "../../base/vector.ts";
import type { Adjustment } from "../adjustment/adjustment.ts";
import { single } from "../adjustment/unknowns.ts";
import { arcName } from "../families/ambiguities.ts";
import type { Site } from "../site.ts";
import { type Lanes, Pair } from "./lanes.ts";

/** A candidate lasts this long, and shares as much with an arc of another station. */
export const MIN_SPAN_S = 1200;

/** A phase other than the main two. */
export interface FurtherPhase {
  /** Among the arc's signals. */
  position: number;
  code: ObservationCode;
  frequencyHz: number;
  wavelengthM: number;
  /** False when it is another tracking mode on a main band. */
  ownBand: boolean;
  valueM: number;
  /** Given the main phases. */
  varianceM2: number;
}

export interface FloatArc extends Lanes {
  /** Index into the site's arcs. */
  arc: number;
  signalCount: number;
  satellite: SatelliteId;
  system: System;
  /** The main bands, such as `1/2`. */
  bands: string;
  pair: Pair;
  fromS: number;
  untilS: number;
  /** See `sessionOf`. */
  session: number;
  /** Names the receiver's biases. */
  group: string;
  /** Names the satellite's biases, once `labelNodes` has run. */
  node: string;
  wideVarianceM2: number;
  /** The size of the satellite's orbit and clock errors. */
  productVarianceM2: number;
  further: FurtherPhase[];
}

export interface FloatStation {
  name: string;
  positionM: Vec3;
  /** The arcs that may hold integers. */
  arcs: FloatArc[];
  /** Of their `rangeM`, given everything of the satellites. */
  covarianceM2: Float64Array;
  /** Raw ambiguities that are too short or may hold a half cycle. */
  unsuitable: number;
}

/** From a solved float adjustment of one station. GLONASS stays out: its wavelengths differ between satellites. */
export function floatAmbiguities(adjustment: Adjustment): FloatStation {
  const { unknowns, values, factor } = adjustment;
  const { site } = adjustment.designs[0];
  const { passes, epochs } = site.contribution.table;
  const sessions = sessionOf(site);
  const arcs: FloatArc[] = [];
  const ranges: number[] = [];
  let unsuitable = 0;
  for (const [index, { satellite, system, fromS, untilS, links, signals }] of site.arcs.entries()) {
    if (system === "R") continue;
    const phases = signals
      .map((signal, position) => ({ ...site.signals[signal], position }))
      .filter(({ pass }) => pass >= 0);
    const stepS = (untilS - fromS) / (links.length - 1);
    const suitable = phases.filter(
      ({ pass, count }) => !passes[pass].halfCycle && (count - 1) * stepS >= MIN_SPAN_S - 1,
    );
    const [high, low] = phases;
    const isCandidate = suitable.includes(high) && suitable.includes(low) && epochs.secondOfDay.length > 1;
    unsuitable += phases.length - (isCandidate ? suitable.length : 0);
    if (!isCandidate) continue;

    const find = (part: string) => unknowns.find(`${arcName(site, index)} ${part}`) as number;
    const pair = new Pair(high.frequencyHz, low.frequencyHz);
    const further = suitable.slice(2).map(({ position, code, frequencyHz }): FurtherPhase => {
      const own = find(`${code} ${position}`);
      const givenMain = { indices: [own, find("tec")], coefficients: [1, (high.frequencyHz / frequencyHz) ** 2] };
      return {
        position,
        code,
        frequencyHz,
        wavelengthM: SPEED_OF_LIGHT_M_S / frequencyHz,
        ownBand: bandOf(code) !== bandOf(high.code) && bandOf(code) !== bandOf(low.code),
        valueM: values[own],
        varianceM2: factor.variance(givenMain, true),
      };
    });
    ranges.push(find("range"));
    arcs.push({
      ...pair.lanes(values[find("range")], values[find("tec")]),
      arc: index,
      signalCount: signals.length,
      satellite,
      system,
      bands: `${bandOf(high.code)}/${bandOf(low.code)}`,
      pair,
      fromS,
      untilS,
      session: sessions[index],
      group: `${site.name} ${system} ${high.code}/${low.code} session ${sessions[index]} phase bias`,
      node: "",
      wideVarianceM2: factor.variance(single(find("tec")), true) * (pair.highHz / pair.lowHz) ** 2,
      productVarianceM2: links.reduce((least, link) => Math.min(least, site.rangeVarianceM2[link]), 1),
      further,
    });
  }
  const { positionM } = site.contribution;
  return { name: site.name, positionM, arcs, covarianceM2: factor.covariance(ranges.map(single)), unsuitable };
}

/** Numbers the stretches between moments at which all phases break, since the receiver's biases may change there. */
function sessionOf({ arcs }: Site): number[] {
  let session = 0;
  let untilS = Number.NEGATIVE_INFINITY;
  return arcs.map((arc) => {
    if (arc.fromS > untilS) session++;
    untilS = Math.max(untilS, arc.untilS);
    return session;
  });
}
