import { type Day, SECONDS_PER_DAY } from "../base/time.ts";

export type Label = string | number;

/**
 * A stream of random numbers named by its labels, so that one station or day does not depend on which others are
 * simulated. The generator is Doty-Humphrey's Small Fast Counting generator (sfc32), seeded by FNV-1a hashes.
 */
export class Random {
  private readonly state = new Int32Array(4);
  private spare = Number.NaN;

  constructor(...labels: Label[]) {
    const text = labels.join("/");
    for (let word = 0; word < 3; word++) {
      let hash = 0x811c9dc5 + word;
      for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
      this.state[word] = hash ^ (hash >>> 15);
    }
    for (let i = 0; i < 15; i++) this.uniform();
  }

  /** From `low` up to, but never, `high`. */
  uniform(low = 0, high = 1): number {
    const { state } = this;
    const sum = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + sum;
    return low + ((high - low) * (sum >>> 0)) / 2 ** 32;
  }

  /** From `low` to `high`, both included. */
  integer(low: number, high: number): number {
    return Math.floor(this.uniform(low, high + 1));
  }

  /** By Marsaglia's polar method. */
  normal(sigma = 1): number {
    const { spare } = this;
    this.spare = Number.NaN;
    if (!Number.isNaN(spare)) return sigma * spare;
    for (;;) {
      const u = this.uniform(-1, 1);
      const v = this.uniform(-1, 1);
      const square = u * u + v * v;
      if (square >= 1 || square === 0) continue;
      const factor = Math.sqrt((-2 * Math.log(square)) / square);
      this.spare = v * factor;
      return sigma * u * factor;
    }
  }
}

/**
 * One day of a random walk that joins up with its neighbours and never strays far: a Brownian bridge between values
 * drawn for each midnight. Linear between its steps.
 */
export function dailyWalk(labels: Label[], day: Day, sigmaPerRootHour: number, stepS = 300) {
  const steps = SECONDS_PER_DAY / stepS;
  const midnight = (which: Day) => new Random(...labels, "midnight", which).normal(sigmaPerRootHour * Math.sqrt(12));
  const random = new Random(...labels, day);
  const values = new Float64Array(steps + 1);
  values[0] = midnight(day);
  for (let i = 1; i <= steps; i++)
    values[i] = values[i - 1] + random.normal(sigmaPerRootHour * Math.sqrt(stepS / 3600));
  const misclosure = values[steps] - midnight(day + 1);
  for (let i = 1; i <= steps; i++) values[i] -= (misclosure * i) / steps;
  return (secondOfDay: number): number => {
    const at = Math.min(steps - 1, Math.max(0, Math.floor(secondOfDay / stepS)));
    return values[at] + (values[at + 1] - values[at]) * (secondOfDay / stepS - at);
  };
}
