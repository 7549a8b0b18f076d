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
    for (const [i, jumpM] of largeJumps(epoch, codes[0].valueM, phases[0].valueM, continuing)) {
      const steps = Math.round(jumpM / MILLISECOND_M);
      if (Math.abs(jumpM - steps * MILLISECOND_M) < TOLERANCE_M)
        votes.set(epoch[i], [...(votes.get(epoch[i]) ?? []), steps]);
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

/** The samples at which code less phase changes by over half a millisecond. Counts each epoch that it can test. */
function largeJumps(
  epoch: Int32Array,
  codeM: Float64Array,
  phaseM: Float64Array,
  continuing: Int32Array,
): [number, number][] {
  const jumps: [number, number][] = [];
  for (let i = 1; i < epoch.length; i++) {
    const jumpM = codeM[i] - phaseM[i] - (codeM[i - 1] - phaseM[i - 1]);
    if (epoch[i] !== epoch[i - 1] + 1 || Number.isNaN(jumpM)) continue;
    continuing[epoch[i]]++;
    if (Math.abs(jumpM) > MILLISECOND_M / 2) jumps.push([i, jumpM]);
  }
  return jumps;
}
