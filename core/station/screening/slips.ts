import { ionosphereMPerTecu } from "../../base/signals.ts";
import type { Signal, Track } from "../tracks.ts";
import { SmoothSeries } from "./steps.ts";

/** Below the 5.4 cm that one cycle on both L1 and L2 leaves in their difference. */
const PHASE_FLOOR_M = 0.035;
/** Nothing but multipath moves a further phase against the first two. One that jumps about like this is not tracking. */
const FURTHER_PHASE_CEILING_M = 0.15;
const CODE_FLOOR_M = 10;
const LOSS_OF_LOCK = 1;
export const HALF_CYCLE = 2;

/**
 * Finds where passes start, from the observations alone. Returns, for each phase of the track, 1 at each sample before
 * which its ambiguity may have changed.
 *
 * The two datum phases are tested by their difference, and a break in either breaks every phase. Each further phase is
 * tested by its combination with them that is free of both range and ionosphere. What an active ionosphere hides in
 * the first test shows in the range, where residual-steps.ts finds it.
 *
 * Many loss-of-lock flags mark no slip: spliced hourly files have one on every satellite at every hour. A flag is
 * overruled where the combination is quiet and goes straight on; the slips that it cannot see are large in the range.
 */
export function findSlips(
  track: Pick<Track, "epoch" | "codes" | "phases">,
  secondOfDay: Float64Array,
  maxGapS: number,
): Uint8Array[] {
  const { phases, codes, epoch } = track;
  const timeS = new Float64Array(epoch.length);
  for (let i = 0; i < epoch.length; i++) timeS[i] = secondOfDay[epoch[i]];
  const breaks = phases.map((phase) => certainBreaks(phase, timeS, maxGapS));
  const series = new SmoothSeries(epoch.length);
  const combination = new Float64Array(epoch.length);

  /** With `flags`, a loss-of-lock flag is a break unless the combination shows that the phase went on. */
  function markSteps(marks: Uint8Array, floorM: number, flags?: Uint8Array, ceilingM?: number): void {
    series.count = 0;
    let broken = false;
    for (let i = 0; i < marks.length; i++) {
      const missing = Number.isNaN(combination[i]);
      if (missing && flags && flags[i] & LOSS_OF_LOCK) marks[i] = 1;
      broken ||= marks[i] === 1;
      if (missing) continue;
      series.push(i, timeS[i], combination[i], broken);
      broken = false;
    }
    for (let at = 1; at < series.count; at++) {
      const i = series.source[at];
      const flagged = flags !== undefined && (flags[i] & LOSS_OF_LOCK) !== 0;
      if (flagged ? series.continues(at, floorM) : series.stepM(at, floorM, ceilingM) === 0) continue;
      // The slip lies somewhere among the samples that the combination lacks: cut them off from both sides.
      marks[series.source[at - 1] + 1] = 1;
      marks[i] = 1;
    }
  }

  const common = breaks[0];
  const first = phases[0].valueM;
  const second = phases[1]?.datum ? phases[1].valueM : undefined;
  if (second) {
    for (let i = 0; i < common.length; i++) {
      common[i] |= breaks[1][i];
      combination[i] = first[i] - second[i];
    }
    cutOffLoneStretches(combination, timeS, maxGapS, common);
    markSteps(
      common,
      PHASE_FLOOR_M,
      phases[0].lli.map((lli, i) => lli | phases[1].lli[i]),
    );
  } else for (let i = 0; i < common.length; i++) common[i] |= phases[0].lli[i] & LOSS_OF_LOCK;
  const code = codes[0].valueM;
  for (let i = 0; i < common.length; i++) combination[i] = code[i] - first[i];
  markSteps(common, CODE_FLOOR_M);

  const delayOf = (phase: Signal) => ionosphereMPerTecu(phase.frequencyHz) - ionosphereMPerTecu(phases[0].frequencyHz);
  for (let p = 1; p < phases.length; p++) {
    const marks = breaks[p];
    for (let i = 0; i < marks.length; i++) marks[i] |= common[i];
    if (phases[p].datum) continue;
    const own = phases[p].valueM;
    const share = second ? delayOf(phases[p]) / delayOf(phases[1]) : 0;
    const other = second ?? first;
    for (let i = 0; i < marks.length; i++) combination[i] = own[i] - first[i] - share * (other[i] - first[i]);
    markSteps(marks, PHASE_FLOOR_M, phases[p].lli, second && FURTHER_PHASE_CEILING_M);
  }
  return breaks;
}

function certainBreaks({ valueM, lli }: Signal, timeS: Float64Array, maxGapS: number): Uint8Array {
  const marks = new Uint8Array(valueM.length);
  for (let i = 0, last = -1; i < valueM.length; i++) {
    if (Number.isNaN(valueM[i])) continue;
    if (last < 0 || timeS[i] - timeS[last] > maxGapS || (lli[i] ^ lli[last]) & HALF_CYCLE) marks[i] = 1;
    last = i;
  }
  return marks;
}

/** Where one datum phase stops for long, nothing checks the others: what follows becomes a pass of its own. */
function cutOffLoneStretches(difference: Float64Array, timeS: Float64Array, maxGapS: number, marks: Uint8Array): void {
  let nextS = Number.POSITIVE_INFINITY;
  for (let i = difference.length - 1; i >= 0; i--) {
    if (Number.isNaN(difference[i])) continue;
    if (nextS - timeS[i] > maxGapS && i + 1 < marks.length) marks[i + 1] = 1;
    nextS = timeS[i];
  }
}
