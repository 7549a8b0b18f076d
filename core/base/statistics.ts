/** NaN when there are no values. */
export function median(values: ArrayLike<number>): number {
  const sorted = new Float64Array(values).sort();
  const middle = sorted.length >> 1;
  return sorted.length % 2 === 1 ? sorted[middle] : (sorted[middle - 1] + sorted[middle]) / 2;
}

export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

/** The root mean square of the distances from `centre`. */
export function rms(values: ArrayLike<number>, centre = 0): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += (values[i] - centre) ** 2;
  return Math.sqrt(sum / values.length);
}

/** The median distance from `centre`, scaled to the standard deviation of a normal distribution. */
export function robustSigma(values: ArrayLike<number>, centre = 0): number {
  const distances = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) distances[i] = Math.abs(values[i] - centre);
  return 1.4826 * median(distances);
}

/** For figures that are stored as text. Never −0. */
export const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals)) + 0;
