import type { Doubles, Int } from "./portable.ts";

/** The value of the given rank, from 0, among the first `count`. Reorders them (Hoare's quickselect). */
export function select(values: Doubles, count: Int, rank: Int): number {
  for (let low = 0, high = count - 1; low < high; ) {
    const pivot = values[rank];
    let up = low;
    let down = high;
    do {
      while (values[up] < pivot) up++;
      while (values[down] > pivot) down--;
      if (up > down) break;
      const moved = values[up];
      values[up++] = values[down];
      values[down--] = moved;
    } while (up <= down);
    if (down < rank) low = up;
    if (up > rank) high = down;
  }
  return values[rank];
}
