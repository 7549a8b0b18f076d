import { ZerodiffError } from "../../base/diagnostics.ts";

/** GNSS files inflate 3 to 30 times; deflate reaches 1032 on a run of one byte. */
const MAX_RATIO = 300;
const UNCHECKED_BYTES = 32 * 2 ** 20;

/** Stops a decompression bomb early, long before it reaches a limit on size. */
export function checkRatio(name: string, packedBytes: number, unpackedBytes: number): void {
  if (unpackedBytes <= UNCHECKED_BYTES || unpackedBytes <= MAX_RATIO * packedBytes) return;
  const cause = `its data inflates more than the limit of ${MAX_RATIO} times`;
  throw new ZerodiffError("limit-exceeded", cause, { file: name });
}

/** Takes running totals, and checks each stretch by itself, so that sound data before a bomb does not hide it. */
export function ratioGuard(name: string): (packedBytes: number, unpackedBytes: number) => void {
  let start = { packedBytes: 0, unpackedBytes: 0 };
  return (packedBytes, unpackedBytes) => {
    if (unpackedBytes - start.unpackedBytes <= UNCHECKED_BYTES) return;
    checkRatio(name, packedBytes - start.packedBytes, unpackedBytes - start.unpackedBytes);
    start = { packedBytes, unpackedBytes };
  };
}
