import { SPEED_OF_LIGHT_M_S } from "../../base/constants.ts";
import { bandOf } from "../../base/signals.ts";
import type { FamilyFactory } from "../adjustment/design.ts";
import type { Site } from "../site.ts";

/** The integers of an arc. They hold up to the phase biases of its satellite and of its receiver. */
export interface ArcFix {
  /** Names the satellite's biases, which the arcs of one stretch of common view share. */
  node: string;
  /** Names the receiver's biases, which its arcs of one system share. */
  group: string;
  /** Per signal of the arc; NaN for a code, and for a phase that stays float. */
  cycles: number[];
}

/** By station, per arc. */
export type Fixes = Map<string, (ArcFix | undefined)[]>;

const FLOAT_SIGMA_M = { range: 1000, tec: 100, own: 1000 };
/** The integers are chosen so that phase biases stay within a cycle or so. */
const BIAS_SIGMA_M = { range: 3, tec: 3, own: 0.3 };

export const arcName = ({ name, arcs }: Site, arc: number): string => `${name} ${arcs[arc].satellite} arc ${arc}`;

/**
 * The constant of each raw phase. The main two are written as `range − (f₁/f)² tec`,
 * so that geometry meets one unknown per arc. A fixed phase has those two parts, and one for a further signal, of its satellite's and of its
 * receiver's bias instead, plus whole cycles. That makes every double difference between fixed phases an integer.
 */
export const ambiguities =
  (fixes: Fixes): FamilyFactory =>
  (site, unknowns) => ({
    constant(signal, add) {
      if (signal.pass < 0) return 0;
      const arc = site.arcs[signal.arc];
      const [high, low] = arc.signals.map((index) => site.signals[index]);
      const position = arc.signals.findIndex((index) => site.signals[index] === signal);
      const tecShare = -((high.frequencyHz / signal.frequencyHz) ** 2);
      const fix = fixes.get(site.name)?.[signal.arc];
      const name = arcName(site, signal.arc);
      if (position > 1 && !Number.isFinite(fix?.cycles[position])) {
        add(unknowns.declare(`${name} ${signal.code} ${position}`, { scope: "arc", sigma: FLOAT_SIGMA_M.own }), 1);
        return 0;
      }
      if (!fix) {
        add(unknowns.declare(`${name} range`, { scope: "lasting", sigma: FLOAT_SIGMA_M.range }), 1);
        add(unknowns.declare(`${name} tec`, { scope: "arc", sigma: FLOAT_SIGMA_M.tec }), tecShare);
        return 0;
      }
      const bias = (owner: string, part: string, sigma: number) =>
        unknowns.declare(`${owner} ${part}`, { scope: "lasting", sigma, shared: owner === fix.node });
      for (const owner of [fix.node, fix.group]) {
        add(bias(owner, "range", BIAS_SIGMA_M.range), 1);
        add(bias(owner, "tec", BIAS_SIGMA_M.tec), tecShare);
      }
      // A receiver has a bias per tracking mode, which takes up any quarter cycle. A satellite has one per band.
      const band = bandOf(signal.code);
      if (position > 1) add(bias(fix.group, signal.code, BIAS_SIGMA_M.own), 1);
      if (band !== bandOf(high.code) && band !== bandOf(low.code)) add(bias(fix.node, `L${band}`, BIAS_SIGMA_M.own), 1);
      return (fix.cycles[position] * SPEED_OF_LIGHT_M_S) / signal.frequencyHz;
    },
  });
