// Folders named assembly/ are AssemblyScript, compiled by scripts/build/kernel.ts. A `declare const` there is a column
// or a count that the caller has put into its `Workspace` under that name, and a `declare function` is a callback.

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

  /** Of a whole column, not of one that `from` gave. */
  @inline
  get length(): i32 {
    return load<i32>(changetype<usize>(this) - 4);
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
  move(to: i32, from: i32, count: i32): void {
    memory.copy(changetype<usize>(this.from(to)), changetype<usize>(this.from(from)), (count as usize) << alignof<T>());
  }

  @inline
  fill(value: T, count: i32): void {
    for (let i = 0; i < count; i++) this[i] = value;
  }
}

export type Int = i32;
export type Doubles = Column<f64>;
export type Ints = Column<i32>;
export type Bytes = Column<u8>;

export function square(value: f64): f64 {
  return value * value;
}

export function toInt(value: f64): i32 {
  return i32(value);
}

let nextScratch = memory.data(4096, 16);

export function scratch(length: i32): Doubles {
  store<i32>(nextScratch + 4, length);
  nextScratch += 8 + 8 * length;
  return changetype<Doubles>(nextScratch - 8 * length);
}
