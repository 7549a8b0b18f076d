// The tests that core/station/screening/slips.ts describes, on one satellite.
import { Bytes, Doubles, Ints } from "../../../base/assembly/portable";
import { addSample, clearSeries, continues, seriesCount, seriesSource, stepM } from "./series";
import { secondOfDay } from "./table";

/** Below the 5.4 cm that one cycle on both L1 and L2 leaves in their difference. */
const PHASE_FLOOR_M = 0.035;
/** Nothing but multipath moves a further phase against the first two. One that jumps about like this is not tracking. */
const FURTHER_PHASE_CEILING_M = 0.15;
const CODE_FLOOR_M = 10.0;
const LOSS_OF_LOCK = 1;
export const HALF_CYCLE = 2;

/** Per sample. */
export declare const sampleEpoch: Ints;
declare const codeM: Doubles;
declare const combinationM: Doubles;
/** Per phase and sample. */
declare const phaseM: Doubles;
export declare const phaseFlags: Bytes;
export declare const phaseBreaks: Bytes;
/** Per phase: its ionospheric delay against the first phase, over that of the second. */
declare const delayShare: Doubles;

function timeS(sample: i32): f64 {
  return secondOfDay[sampleEpoch[sample]];
}

function markCertainBreaks(count: i32, phase: i32, maxGapS: f64): void {
  const flags = phaseFlags.from(phase * count);
  for (let i = 0, last = -1; i < count; i++) {
    if (Number.isNaN(phaseM[phase * count + i])) continue;
    const broken = last < 0 || timeS(i) - timeS(last) > maxGapS || ((flags[i] ^ flags[last]) & HALF_CYCLE) !== 0;
    phaseBreaks[phase * count + i] = u8(broken);
    last = i;
  }
}

/** Where one datum phase stops for long, nothing checks the others: what follows becomes a pass of its own. */
function cutOffLoneStretches(count: i32, maxGapS: f64): void {
  let nextS = f64.POSITIVE_INFINITY;
  for (let i = count - 1; i >= 0; i--) {
    if (Number.isNaN(combinationM[i])) continue;
    if (nextS - timeS(i) > maxGapS && i + 1 < count) phaseBreaks[i + 1] = 1;
    nextS = timeS(i);
  }
}

/** A flag of the `heeded` bits is a break unless the combination shows that the phase went on. */
function markSteps(count: i32, phase: i32, heeded: i32, floorM: f64, ceilingM: f64): void {
  const marks = phaseBreaks.from(phase * count);
  const flags = phaseFlags.from(phase * count);
  clearSeries();
  let broken = false;
  for (let i = 0; i < count; i++) {
    const missing = Number.isNaN(combinationM[i]);
    if (missing && flags[i] & heeded) marks[i] = 1;
    if (marks[i]) broken = true;
    if (missing) continue;
    addSample(i, timeS(i), combinationM[i], broken);
    broken = false;
  }
  for (let at = 1; at < seriesCount; at++) {
    const i = seriesSource[at];
    if (flags[i] & heeded ? continues(at, floorM) : stepM(at, floorM, ceilingM) === 0) continue;
    // The slip lies somewhere among the samples that the combination lacks: cut them off from both sides.
    marks[seriesSource[at - 1] + 1] = 1;
    marks[i] = 1;
  }
}

/** The first `datums` phases, one or two, are the datum phases. The first one's breaks are those of all. */
export function markBreaks(count: i32, phases: i32, datums: i32, maxGapS: f64): void {
  for (let phase = 0; phase < phases; phase++) markCertainBreaks(count, phase, maxGapS);
  const second = phaseM.from((datums - 1) * count);
  if (datums === 2) {
    for (let i = 0; i < count; i++) {
      phaseBreaks[i] |= phaseBreaks[count + i];
      phaseFlags[i] |= phaseFlags[count + i];
      combinationM[i] = phaseM[i] - second[i];
    }
    cutOffLoneStretches(count, maxGapS);
    markSteps(count, 0, LOSS_OF_LOCK, PHASE_FLOOR_M, f64.POSITIVE_INFINITY);
  } else for (let i = 0; i < count; i++) phaseBreaks[i] |= phaseFlags[i] & u8(LOSS_OF_LOCK);
  for (let i = 0; i < count; i++) combinationM[i] = codeM[i] - phaseM[i];
  markSteps(count, 0, 0, CODE_FLOOR_M, f64.POSITIVE_INFINITY);

  for (let phase = 1; phase < phases; phase++) {
    for (let i = 0; i < count; i++) phaseBreaks[phase * count + i] |= phaseBreaks[i];
    if (phase < datums) continue;
    for (let i = 0; i < count; i++) {
      combinationM[i] = phaseM[phase * count + i] - phaseM[i] - delayShare[phase] * (second[i] - phaseM[i]);
    }
    markSteps(
      count,
      phase,
      LOSS_OF_LOCK,
      PHASE_FLOOR_M,
      datums === 2 ? FURTHER_PHASE_CEILING_M : f64.POSITIVE_INFINITY,
    );
  }
}
