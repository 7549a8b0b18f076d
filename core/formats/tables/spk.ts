import { ZerodiffError } from "../../base/diagnostics.ts";
import type { Source } from "../source.ts";

/** Chebyshev series of one body's position about another, in km, over TDB seconds since J2000. */
export interface SpkSegment {
  /** NAIF numbers: 0 the solar system's barycentre, 1 to 9 the planets', 10 the Sun, 301 the Moon, 399 the Earth. */
  target: number;
  centre: number;
  fromS: number;
  untilS: number;
  /** Each holds its middle time, its half length, and the coefficients of x, of y and of z. */
  records: Float64Array[];
}

const BLOCK_BYTES = 1024;
const SUMMARY_BYTES = 40;
const MAX_SUMMARIES = 25;
const CHEBYSHEV_POSITIONS = 2;
const ICRF = 1;

/** Reads a JPL planetary ephemeris (NAIF's SPK format, type 2), keeping only the records between two times. */
export function readSpk(
  { name, bytes }: Source,
  fromS = Number.NEGATIVE_INFINITY,
  untilS = Number.POSITIVE_INFINITY,
): SpkSegment[] {
  const text = (at: number) => Buffer.from(bytes.subarray(at, at + 8)).toString("latin1");
  if (!text(0).startsWith("DAF/SPK"))
    throw new ZerodiffError("wrong-format", "it is no planetary ephemeris (SPK)", { file: name });
  const demand = (condition: boolean) => {
    if (!condition)
      throw new ZerodiffError("malformed-record", "the ephemeris is cut or its index is damaged", { file: name });
  };
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const isLittleEndian = text(88) !== "BIG-IEEE";
  const inside = (at: number, length: number) => {
    demand(Number.isInteger(at) && at >= 0 && at + length <= bytes.length);
    return at;
  };
  const integer = (at: number) => view.getInt32(inside(at, 4), isLittleEndian);
  const double = (at: number) => view.getFloat64(inside(at, 8), isLittleEndian);

  function readSegment(at: number): SpkSegment[] {
    const [target, centre, frame, type, firstWord, lastWord] = [0, 1, 2, 3, 4, 5].map((i) => integer(at + 16 + 4 * i));
    if (type !== CHEBYSHEV_POSITIONS || frame !== ICRF) return [];
    const [startS, lengthS, size, count] = [4, 3, 2, 1].map((back) => double(8 * (lastWord - back)));
    demand(lengthS > 0 && size >= 5 && size % 3 === 2 && size * count === lastWord - firstWord - 3 && firstWord > 0);
    const records: Float64Array[] = [];
    const last = Math.min(count - 1, Math.floor((untilS - startS) / lengthS));
    for (let i = Math.max(0, Math.floor((fromS - startS) / lengthS)); i <= last; i++) {
      const record = Float64Array.from({ length: size }, (_, k) => double(8 * (firstWord - 1 + i * size + k)));
      demand(record.every(Number.isFinite) && record[1] > 0);
      records.push(record);
    }
    return [{ target, centre, fromS: double(at), untilS: double(at + 8), records }];
  }

  const segments: SpkSegment[] = [];
  for (let block = integer(76), previous = 0; block !== 0; ) {
    const at = (block - 1) * BLOCK_BYTES;
    const count = double(at + 16);
    demand(block > previous && count <= MAX_SUMMARIES);
    for (let i = 0; i < count; i++) segments.push(...readSegment(at + 24 + i * SUMMARY_BYTES));
    [previous, block] = [block, double(at)];
  }
  return segments;
}
