import { type Bytes, type Doubles, type Int, toInt } from "../base/portable.ts";

/** The `i` with `nodes[i] <= value < nodes[i + 1]`; the first or last interval for a value outside the nodes. */
export function intervalIndex(nodes: Doubles, value: number): Int {
  let high = nodes.length - 2;
  if (high <= 0) return 0;
  // Nodes are nearly always evenly spaced.
  const guess = toInt(((value - nodes[0]) * (high + 1)) / (nodes[high + 1] - nodes[0]));
  if (guess >= 0 && guess <= high && nodes[guess] <= value && value < nodes[guess + 1]) return guess;
  let low = 0;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (nodes[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** A signal leaves the satellite a little before the epoch at which products are tabulated. */
const EDGE_MARGIN_S = 1.0;

/** The usable interval that holds the time or ends within a second of it; −1 if there is none. */
export function usableInterval(nodesS: Doubles, usable: Bytes, timeS: number): Int {
  if (nodesS.length < 2) return -1;
  const i = intervalIndex(nodesS, timeS);
  if (!(timeS >= nodesS[i] - EDGE_MARGIN_S && timeS <= nodesS[i + 1] + EDGE_MARGIN_S)) return -1;
  if (usable[i]) return i;
  if (timeS >= nodesS[i + 1] - EDGE_MARGIN_S && i + 2 < nodesS.length && usable[i + 1]) return i + 1;
  return timeS <= nodesS[i] + EDGE_MARGIN_S && i > 0 && usable[i - 1] ? i - 1 : -1;
}
