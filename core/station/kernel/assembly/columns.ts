// This folder is AssemblyScript, compiled by scripts/build/kernel.ts. A `declare const` is a column or a count that
// the caller has put into its workspace under that name.

/** The address of an array in the module's memory. Nothing checks its bounds. */
@final
@unmanaged
export class Column<T> {
  [key: number]: T;

  @inline
  @operator("[]")
  get(index: i32): T {
    return load<T>(changetype<usize>(this) + ((index as usize) << alignof<T>()));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + ((index as usize) << alignof<T>()), value);
  }

  @inline
  from(index: i32): Column<T> {
    return changetype<Column<T>>(changetype<usize>(this) + ((index as usize) << alignof<T>()));
  }

  @inline
  clear(count: i32): void {
    memory.fill(changetype<usize>(this), 0, (count as usize) << alignof<T>());
  }

  @inline
  fill(value: T, count: i32): void {
    for (let i = 0; i < count; i++) this[i] = value;
  }
}

export type Doubles = Column<f64>;
export type Ints = Column<i32>;
export type Bytes = Column<u8>;

export function square(value: f64): f64 {
  return value * value;
}

/** The value of the given rank, from 0, among the first `count`. Reorders them. */
export function valueOfRank(values: Doubles, count: i32, rank: i32): f64 {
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
