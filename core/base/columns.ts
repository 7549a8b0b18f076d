/** The rows of a column that has `width` values in each. */
export function pick(column: ArrayLike<number>, rows: readonly number[], width = 1): Float64Array {
  const picked = new Float64Array(rows.length * width);
  for (let row = 0, to = 0; row < rows.length; row++) {
    for (let i = 0; i < width; i++) picked[to++] = column[rows[row] * width + i];
  }
  return picked;
}

/** The parts one after the other, in a column from `create`. */
export function joined<Column extends { set(values: ArrayLike<number>, at: number): void }>(
  parts: readonly ArrayLike<number>[],
  create: (length: number) => Column,
): Column {
  const column = create(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    column.set(part, at);
    at += part.length;
  }
  return column;
}

/** The first index at which an ascending column is at least `value`; its length when there is none. */
export function firstAtLeast(column: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = column.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (column[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
