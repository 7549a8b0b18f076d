import { ionosphereMPerTecu } from "../../base/signals.ts";
import { Kernel } from "../kernel/kernel.ts";
import type { Track } from "../tracks.ts";

/** One for all tracks: a new memory each would cost more than the tests. */
let shared: Kernel | undefined;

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
  { phases, codes, epoch }: Pick<Track, "epoch" | "codes" | "phases">,
  secondOfDay: Float64Array,
  maxGapS: number,
): Uint8Array[] {
  shared ??= new Kernel(2 ** 22);
  const kernel = shared;
  const count = epoch.length;
  const datums = phases[1]?.datum ? 2 : 1;
  const delays = phases.map(
    (phase) => ionosphereMPerTecu(phase.frequencyHz) - ionosphereMPerTecu(phases[0].frequencyHz),
  );
  const delayShare = delays.map((delay) => (datums === 2 ? delay / delays[1] : 0));
  kernel.put({ secondOfDay, sampleEpoch: epoch, codeM: codes[0].valueM, delayShare });
  kernel.putJoined(
    "phaseM",
    phases.map(({ valueM }) => valueM),
  );
  kernel.putJoined(
    "phaseFlags",
    phases.map(({ lli }) => lli),
  );
  kernel.reserve({ phaseBreaks: phases.length * count, combinationM: count });
  kernel.room({ seriesSource: count, seriesM: count, seriesS: count, seriesBroken: count });
  kernel.routines.markBreaks(count, phases.length, datums, maxGapS);
  const breaks = kernel.view("phaseBreaks").slice();
  return phases.map((_, phase) => breaks.subarray(phase * count, (phase + 1) * count));
}
