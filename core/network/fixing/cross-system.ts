import { bandOf, carrierHz } from "../../base/signals.ts";
import type { Vec3 } from "../../base/vector.ts";
import type { Adjustment } from "../adjustment/adjustment.ts";
import { BIAS_NAMES } from "../families/code-biases.ts";
import { ionosphereFreeShare, type Site } from "../site.ts";
import type { FixCount } from "../solution.ts";
import { DisjointSets, distanceM, growthOrder } from "./graph.ts";
import { type Lanes, minus, Pair } from "./lanes.ts";
import type { NetworkFixes } from "./network.ts";
import type { ReceiverPhaseBias } from "./station.ts";

/** Tight, because unrelated offsets would pass looser tests by chance, and little is gained by one more integer. */
const MAX_NARROW_CYCLES = 0.1;
const MAX_WIDE_CYCLES = 0.2;
/** The wide lane rests on codes, so the receivers' code offsets between the systems must agree too. */
const MAX_CODE_M = 0.75;
const MIN_FIXED_ARCS = 5;
const SIGMA_M = 0.002;

const [HIGH_HZ, LOW_HZ] = [carrierHz("G", 1), carrierHz("G", 5)];
const PAIR = new Pair(HIGH_HZ, LOW_HZ);
const LOW_SHARE = 1 - ionosphereFreeShare(HIGH_HZ, LOW_HZ);

/** A constraint between blocks of unknowns, by their names. */
export interface NamedConstraint {
  terms: [name: string, coefficient: number][];
  valueM: number;
}

/** A receiver's phase offset between GPS L1/L5 and Galileo E1/E5a. The wide lane is net of its code biases. */
interface Offset extends Lanes {
  kind: string;
  /** The same offset in the ionosphere-free codes. */
  codeM: number;
  positionM: Vec3;
  terms: NamedConstraint["terms"];
}

/**
 * Double differences between GPS and Galileo on their common frequencies. They are integers only where two receivers
 * have the same offset between the systems. Each receiver is tested against the nearest of its type, on both lanes.
 */
export function fixAcrossSystems(
  network: NetworkFixes,
  sites: readonly Site[],
  float: Pick<Adjustment, "valueOf">,
  maxBaselineM: number,
): { constraints: NamedConstraint[]; count: FixCount } {
  const parts = new DisjointSets<string>();
  for (const fix of [...network.fixes.values()].flat()) if (fix) parts.join(fix.node, fix.group);
  const offsets = growthOrder(sites.flatMap((site) => offsetOf(site, network, float, parts) ?? []));
  const pairs = offsets.flatMap((offset, index) => {
    const [partner] = offsets
      .slice(0, index)
      .filter((other) => other.kind === offset.kind && distanceM(offset, other) <= maxBaselineM)
      .sort((a, b) => distanceM(offset, a) - distanceM(offset, b));
    if (!partner) return [];
    const difference = minus(offset, partner);
    const rest = PAIR.less(difference, PAIR.round(difference));
    const opposite = partner.terms.map(([name, coefficient]): [string, number] => [name, -coefficient]);
    return {
      kind: offset.kind,
      alike:
        Math.abs(offset.codeM - partner.codeM) <= MAX_CODE_M &&
        Math.abs(rest.wideM) <= MAX_WIDE_CYCLES * PAIR.wideLaneM,
      isInteger: Math.abs(rest.rangeM) <= MAX_NARROW_CYCLES * PAIR.narrowLaneM,
      constraint: { terms: [...offset.terms, ...opposite], valueM: difference.rangeM - rest.rangeM },
    };
  });
  // Among many pairs of a type whose units differ, a few would look alike by chance.
  const isUniform = (kind: string) => {
    const own = pairs.filter((pair) => pair.kind === kind);
    return own.filter(({ alike }) => alike).length >= own.length / 2;
  };
  const constraints = pairs
    .filter(({ kind, alike, isInteger }) => alike && isInteger && isUniform(kind))
    .map(({ constraint }) => constraint);
  return { constraints, count: { candidates: 2 * pairs.length, fixed: 2 * constraints.length } };
}

function offsetOf(
  site: Site,
  network: NetworkFixes,
  float: Pick<Adjustment, "valueOf">,
  parts: DisjointSets<string>,
): Offset | undefined {
  const biases = (network.receiverBiases.get(site.name) ?? []).filter(({ fixedArcs }) => fixedArcs >= MIN_FIXED_ARCS);
  const gps = biases.find(({ arc }) => arc.system === "G" && arc.bands === "1/2");
  const galileo = biases.find(
    ({ arc }) => arc.system === "E" && arc.bands === "1/5" && arc.session === gps?.arc.session,
  );
  const l5 = Object.keys(gps?.furtherM ?? {}).find((code) => bandOf(code) === 5);
  if (!gps || !galileo || !l5) return undefined;

  const l5CodeM = float.valueOf(BIAS_NAMES.receiver(site.name, "G", `C${l5.slice(1)}`));
  const galileoCodeM = float.valueOf(BIAS_NAMES.system(site.name, "E"));
  const lanes = ({ arc, ...bias }: ReceiverPhaseBias, beyondM: number, narrowCodeM: number): Lanes => {
    const [highM, lowM] = [arc.pair.rawM(bias, HIGH_HZ), arc.pair.rawM(bias, LOW_HZ) + beyondM];
    return {
      rangeM: highM + LOW_SHARE * (lowM - highM),
      wideM: (HIGH_HZ * highM - LOW_HZ * lowM) / (HIGH_HZ - LOW_HZ) - narrowCodeM,
    };
  };
  const { equipment, positionM } = site.contribution;
  return {
    ...minus(lanes(gps, gps.furtherM[l5], (LOW_HZ * l5CodeM) / (HIGH_HZ + LOW_HZ)), lanes(galileo, 0, galileoCodeM)),
    codeM: LOW_SHARE * l5CodeM - galileoCodeM,
    kind: [equipment.receiver, parts.find(gps.arc.group), parts.find(galileo.arc.group)].join(),
    positionM,
    terms: [
      [`${gps.arc.group} range`, 1],
      [`${gps.arc.group} ${l5}`, LOW_SHARE],
      [`${galileo.arc.group} range`, -1],
    ],
  };
}

export function addNamedConstraints({ unknowns }: Adjustment, constraints: readonly NamedConstraint[]): void {
  for (const { terms, valueM } of constraints) {
    const indices = terms.flatMap(([name]) => unknowns.find(name) ?? []);
    if (indices.length < terms.length) continue;
    unknowns.constraints.push({
      indices,
      coefficients: terms.map(([, coefficient]) => coefficient),
      value: valueM,
      sigma: SIGMA_M,
    });
  }
}
