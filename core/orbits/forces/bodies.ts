import { type GpsSeconds, SECONDS_PER_DAY } from "../../base/time.ts";
import { add, dot, subtract, type Vec3 } from "../../base/vector.ts";
import type { SpkSegment } from "../../formats/tables/spk.ts";
import { julianCenturies } from "../../models/fundamental-arguments.ts";

export interface Body {
  gmM3S2: number;
  /** From the Earth's centre. */
  positionM: Vec3;
}

const EARTH = 399;
/** NAIF number and GM, as in DE440, of the Sun, the Moon, Venus, Mars, Jupiter and Saturn. */
const BODIES = [
  [10, 1.32712440041e20],
  [301, 4.902800118e12],
  [2, 3.24858592e14],
  [4, 4.2828376e13],
  [5, 1.26712764e17],
  [6, 3.7940585e16],
];

/** TT stands in for TDB: their 1.7 ms are 2 m of the Moon's path, which changes its pull by 1e-13 m/s². */
export const ephemerisSeconds = (timeS: GpsSeconds): number => julianCenturies(timeS) * 36_525 * SECONDS_PER_DAY;

function chebyshev(record: Float64Array, axis: number, x: number): number {
  const count = (record.length - 2) / 3;
  let [sum, previous] = [0, 0];
  for (let k = count - 1; k > 0; k--) [sum, previous] = [record[2 + axis * count + k] + 2 * x * sum - previous, sum];
  return record[2 + axis * count] + x * sum - previous;
}

/** NaN where the ephemeris lacks the body. No body is more than three segments from the barycentre. */
function barycentricM(segments: SpkSegment[], body: number, timeS: number, depth = 0): Vec3 {
  if (body === 0) return [0, 0, 0];
  for (const { target, centre, records, fromS, untilS } of segments) {
    if (target !== body || timeS < fromS || timeS > untilS || depth > 2) continue;
    const record = records.find(([middleS, halfS]) => Math.abs(timeS - middleS) <= halfS);
    if (!record) continue;
    const along = (axis: number) => 1000 * chebyshev(record, axis, (timeS - record[0]) / record[1]);
    return add([along(0), along(1), along(2)], barycentricM(segments, centre, timeS, depth + 1));
  }
  return [Number.NaN, Number.NaN, Number.NaN];
}

/** In the GCRS: the Sun, the Moon, then the planets. */
export function bodiesAt(segments: SpkSegment[], ephemerisS: number): Body[] {
  const earthM = barycentricM(segments, EARTH, ephemerisS);
  return BODIES.map(([body, gmM3S2]) => ({
    gmM3S2,
    positionM: subtract(barycentricM(segments, body, ephemerisS), earthM),
  }));
}

export const coversBodies = (segments: SpkSegment[], ephemerisS: number): boolean =>
  bodiesAt(segments, ephemerisS).every(({ positionM }) => Number.isFinite(positionM[0]));

/** Adds each body's pull on the satellite less its pull on the Earth (Montenbruck and Gill 2000, eq. 3.37). */
export function addBodies(bodies: Body[], positionM: Vec3, acceleration: Float64Array): void {
  for (const { gmM3S2, positionM: at } of bodies) {
    const x = at[0] - positionM[0];
    const y = at[1] - positionM[1];
    const z = at[2] - positionM[2];
    const near = x * x + y * y + z * z;
    const far = at[0] * at[0] + at[1] * at[1] + at[2] * at[2];
    const direct = gmM3S2 / (near * Math.sqrt(near));
    const indirect = gmM3S2 / (far * Math.sqrt(far));
    acceleration[0] += direct * x - indirect * at[0];
    acceleration[1] += direct * y - indirect * at[1];
    acceleration[2] += direct * z - indirect * at[2];
  }
}

/** Adds the derivative of a body's pull by the satellite's position, row-major (eq. 7.75). */
export function addBodyGradient({ gmM3S2, positionM: at }: Body, positionM: Vec3, gradient: Float64Array): void {
  const toBodyM = subtract(at, positionM);
  const square = dot(toBodyM, toBodyM);
  const factor = gmM3S2 / (square * Math.sqrt(square));
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) gradient[3 * i + j] += (3 * factor * toBodyM[i] * toBodyM[j]) / square;
    gradient[4 * i] -= factor;
  }
}
