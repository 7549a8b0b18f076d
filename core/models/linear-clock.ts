import type { Bytes, Doubles } from "../base/portable.ts";
import { usableInterval } from "./interval-index.ts";

/** Linear interpolation, which is the best there is for white frequency noise. */
export class LinearClock {
  constructor(
    public readonly nodesS: Doubles,
    public readonly clockS: Doubles,
    /** Per interval between nodes. */
    public readonly usable: Bytes,
    /** How far a node usually lies from the line through its neighbours. */
    public bendSigmaM: number,
  ) {}

  /** NaN in gaps, across jumps, and more than 1 s outside the day's data. */
  offsetS(secondOfDay: number): number {
    const nodesS = this.nodesS;
    const clockS = this.clockS;
    const i = usableInterval(nodesS, this.usable, secondOfDay);
    if (i < 0) return Number.NaN;
    return clockS[i] + ((clockS[i + 1] - clockS[i]) * (secondOfDay - nodesS[i])) / (nodesS[i + 1] - nodesS[i]);
  }

  /** A random walk tied at both nodes. The bend is the same bridge over two steps, at its middle. */
  interpolationSigmaM(secondOfDay: number): number {
    const nodesS = this.nodesS;
    const i = usableInterval(nodesS, this.usable, secondOfDay);
    if (i < 0) return Number.NaN;
    const fraction = (secondOfDay - nodesS[i]) / (nodesS[i + 1] - nodesS[i]);
    return this.bendSigmaM * Math.sqrt(2 * Math.abs(fraction * (1 - fraction)));
  }
}
