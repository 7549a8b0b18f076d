import { mean, median, rms, robustSigma } from "../base/statistics.ts";

/** Samples on each side that judge a step. Longer windows would take a seasonal swing for one. */
const WINDOW = 10;
/** With three, the median of a side cannot be one bad day. */
const MIN_SIDE = 3;
const THRESHOLD_SIGMAS = 6;

export interface Step {
  /** The first sample at the new level. */
  index: number;
  size: number;
  sigma: number;
}

/**
 * The noise of one sample, from neighbours' differences without those of steps and spikes. It errs on the high side
 * for a short series, whose few differences may be small by chance.
 */
export function sampleSigma(values: readonly number[], minStep: number): number {
  const changes = values.slice(1).map((value, i) => value - values[i]);
  const limit = Math.max(4 * robustSigma(changes), minStep);
  return (rms(changes.filter((change) => Math.abs(change) <= limit)) / Math.SQRT2) * (1 + 2 / values.length);
}

/**
 * Lasting changes of level, by binary segmentation (Scott and Knott 1974): the best split of a stretch is kept when it
 * is significant and at least `minSize`, and both parts are searched again. A spike of one sample is no step.
 * `leastSigma` is the noise of similar series, if that is known.
 */
export function findSteps(values: readonly number[], minSize: number, leastSigma = 0): Step[] {
  const sigma = Math.max(sampleSigma(values, minSize), leastSigma, minSize / 100);
  const despiked = values.map((_, i) => {
    const from = Math.max(0, Math.min(i - 1, values.length - 3));
    return median(values.slice(from, from + 3));
  });
  const sides = (series: readonly number[], from: number, index: number, to: number) => [
    series.slice(Math.max(from, index - WINDOW), index),
    series.slice(index, Math.min(to, index + WINDOW)),
  ];
  function measure(from: number, index: number, to: number, centre: typeof mean, series = values): Step {
    const [before, after] = sides(series, from, index, to);
    return {
      index,
      size: centre(after) - centre(before),
      sigma: sigma * Math.sqrt(1 / before.length + 1 / after.length),
    };
  }
  const strength = (step: Step) => Math.abs(step.size) / step.sigma;
  const counts = (step: Step) => Math.abs(step.size) >= minSize && strength(step) >= THRESHOLD_SIGMAS;

  /** The nearby split at which the samples lie closest to their own side's level. */
  function placed(from: number, near: number, to: number): number {
    const [before, after] = sides(values, from, near, to).map(median);
    const nearerAfter = (i: number) => Math.abs(despiked[i] - after) < Math.abs(despiked[i] - before);
    let index = near;
    while (index > from + 1 && nearerAfter(index - 1)) index--;
    while (index < to - 1 && !nearerAfter(index)) index++;
    return index;
  }

  function split(from: number, to: number): number[] {
    let best: Step | undefined;
    for (let index = from + MIN_SIDE; index <= to - MIN_SIDE; index++) {
      // Means peak near a step, where medians are flat; medians confirm that it lasts.
      const step = measure(from, index, to, mean, despiked);
      if (counts(step) && (!best || strength(step) > strength(best)) && counts(measure(from, index, to, median)))
        best = step;
    }
    if (!best) return [];
    const index = placed(from, best.index, to);
    return [...split(from, index), index, ...split(index, to)];
  }
  const edges = [0, ...split(0, values.length), values.length];
  return edges.slice(1, -1).map((index, k) => measure(edges[k], index, edges[k + 2], median));
}
