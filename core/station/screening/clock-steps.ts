import { SPEED_OF_LIGHT_M_S } from "../../base/constants.ts";
import type { Track } from "../tracks.ts";

const MILLISECOND_M = SPEED_OF_LIGHT_M_S / 1000;
const TOLERANCE_M = 100;

/**
 * Some receivers apply their millisecond clock steps to the code alone, or to the phase alone. This gives the phases
 * the steps that the codes have, so that passes stay whole and the epoch's clock takes the step. Returns their number.
 */
export function repairClockSteps(tracks: readonly Track[], epochCount: number): number {
  const continuing = new Int32Array(epochCount);
  const votes = new Map<number, number[]>();
  for (const { epoch, codes, phases } of tracks) {
    const [code, phase] = [codes[0].valueM, phases[0].valueM];
    for (let i = 1; i < epoch.length; i++) {
      const jumpM = code[i] - phase[i] - (code[i - 1] - phase[i - 1]);
      if (epoch[i] !== epoch[i - 1] + 1 || Number.isNaN(jumpM)) continue;
      continuing[epoch[i]]++;
      const steps = Math.round(jumpM / MILLISECOND_M);
      if (steps !== 0 && Math.abs(jumpM - steps * MILLISECOND_M) < TOLERANCE_M) {
        votes.set(epoch[i], [...(votes.get(epoch[i]) ?? []), steps]);
      }
    }
  }

  const offsetM = new Float64Array(epochCount);
  let found = 0;
  for (const [epoch, steps] of votes) {
    const usual = steps.sort((a, b) => a - b)[steps.length >> 1];
    if (2 * steps.filter((step) => step === usual).length <= continuing[epoch]) continue;
    offsetM[epoch] = usual * MILLISECOND_M;
    found++;
  }
  if (found === 0) return 0;
  for (let epoch = 1; epoch < epochCount; epoch++) offsetM[epoch] += offsetM[epoch - 1];
  for (const { epoch, phases } of tracks) {
    for (const { valueM } of phases) for (let i = 0; i < epoch.length; i++) valueM[i] += offsetM[epoch[i]];
  }
  return found;
}
