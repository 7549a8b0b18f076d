import { bandOf, type ObservationCode } from "../../base/signals.ts";
import { MIN_SUCCESS } from "./bootstrap.ts";
import type { FloatArc, FurtherPhase } from "./floats.ts";
import { fraction, type Integers, roundingSuccess, sharedFraction } from "./lanes.ts";
import { type View, type Views, weightedMean } from "./views.ts";

/** Antennas are seldom calibrated on the further bands. */
const FLOOR_M2 = 0.008 ** 2;
const MAX_CYCLES = 0.2;

/** An arc whose main phases have their integers. */
export interface Settled {
  arc: FloatArc;
  integers: Integers;
  cycles: number[];
  view: View;
}

/**
 * Fixes the further phases of one receiver and system. Given the main two, each is known to millimetres from phases
 * alone, up to the two biases. Fills in `cycles` and the views, and returns the receiver's bias by signal.
 */
export function fixFurtherPhases(
  settled: readonly Settled[],
  views: Views,
  mayStartViews: boolean,
): Record<ObservationCode, number> {
  const bySignal = new Map<ObservationCode, ReturnType<typeof describe>[]>();
  for (const owner of settled) {
    for (const phase of owner.arc.further)
      bySignal.set(phase.code, [...(bySignal.get(phase.code) ?? []), describe(owner, phase)]);
  }
  const biasesM: Record<ObservationCode, number> = {};
  for (const [code, phases] of bySignal) {
    const known = phases.map((item) => against(item, views)).filter(({ cycles }) => Number.isFinite(cycles));
    const bias = known.length > 0 ? sharedFraction(known).cycles : 0;
    biasesM[code] = bias * phases[0].phase.wavelengthM;
    for (const item of phases) {
      const { owner, phase, beyondM } = item;
      const { cycles, variance } = against(item, views);
      const isKnown = Number.isFinite(cycles);
      const fits =
        Math.abs(fraction(cycles - bias)) <= MAX_CYCLES && roundingSuccess(cycles - bias, variance) >= MIN_SUCCESS;
      if (isKnown ? !fits : !mayStartViews) continue;
      const whole = Math.round((isKnown ? cycles : beyondM / phase.wavelengthM) - bias);
      owner.cycles[phase.position] = whole;
      if (!phase.ownBand) continue;
      const valueM = beyondM - whole * phase.wavelengthM - biasesM[code];
      owner.view.further[bandOf(code)] ??= { valueM, varianceM2: phase.varianceM2 + FLOOR_M2 };
    }
  }
  return biasesM;
}

/** `beyondM` is the phase's constant less what the two biases of the main phases imply for it. */
function describe(owner: Settled, phase: FurtherPhase) {
  const { arc, integers } = owner;
  return { owner, phase, beyondM: phase.valueM - arc.pair.rawM(arc.pair.less(arc, integers), phase.frequencyHz) };
}

/** Less the satellite's bias, in cycles; NaN when no view has that. */
function against({ owner, phase, beyondM }: ReturnType<typeof describe>, views: Views) {
  const estimates = views[owner.arc.node].flatMap((view) => view.further[bandOf(phase.code)] ?? []);
  const bias = phase.ownBand ? weightedMean(estimates) : { valueM: 0, varianceM2: 0 };
  return {
    cycles: (beyondM - bias.valueM) / phase.wavelengthM,
    variance: (phase.varianceM2 + FLOOR_M2 + bias.varianceM2) / phase.wavelengthM ** 2,
  };
}
