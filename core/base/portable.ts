// A file that imports this one is portable: it runs as TypeScript, and kernels compile it as AssemblyScript, with
// assembly/portable.ts in this file's place. So it imports only portable files, and has no closures, destructuring,
// unions or literals of objects and arrays. There a `number` is a double, but 1 is an `Int`, and 1 / 2 is 0.

export type Int = number;
export interface Doubles {
  [index: number]: number;
  readonly length: number;
}
export type Ints = Int32Array;
export type Bytes = Uint8Array;

/** Toward zero, of a value that fits 32 bits. */
export const toInt = (value: number): Int => value | 0;

/** Working space, to be made once at the top of a file. A kernel does not keep its content between routines. */
export const scratch = (length: Int): Doubles => new Float64Array(length);
