import type { SatelliteId } from "../base/signals.ts";
import { type Day, dayStartS, SECONDS_PER_DAY } from "../base/time.ts";
import { norm, type Vec3 } from "../base/vector.ts";
import type { Sp3, Sp3Satellite } from "../formats/sp3.ts";
import { GUIDED_POINTS } from "./guided-orbit.ts";
import { POINTS, PolynomialOrbit } from "./polynomial-orbit.ts";

export type OrbitTrack = Pick<PolynomialOrbit, "stateAt">;

const MAX_CONTINUATION_S = 900;
const SP3_MANOEUVRE = 1;

/**
 * Interpolators of the day's own arcs, `files[0]`. The clocks belong to those arcs, and a polynomial across the jump to
 * another day's would be decimetres off. So a neighbour only serves as a check: a file that stops one step short of
 * 24:00 is continued to there if the next day's first position confirms the result.
 */
export function createOrbitTracks(files: Sp3[], day: Day): Map<SatelliteId, PolynomialOrbit> {
  const [own, ...neighbours] = files;
  const nodesS = own.timeS.map((timeS) => timeS - dayStartS(day));
  const shortfallS = SECONDS_PER_DAY - nodesS[nodesS.length - 1];
  const canContinue = shortfallS > 0 && shortfallS <= Math.min(own.intervalS + 1, MAX_CONTINUATION_S);
  const next = canContinue ? neighbours.find((file) => file.timeS.includes(dayStartS(day + 1))) : undefined;
  const continuedS = Float64Array.from([...nodesS, SECONDS_PER_DAY]);

  const tracks = new Map<SatelliteId, PolynomialOrbit>();
  for (const satellite of own.satellites) {
    if (satellite.positionM.every(Number.isNaN)) continue;
    const twin = next?.satellites.find((other) => other.satellite === satellite.satellite);
    const midnightM = next && twin && positionOf(twin, next.timeS.indexOf(dayStartS(day + 1)));
    const track = trackOf(satellite, midnightM ? continuedS : nodesS, own.intervalS, midnightM);
    tracks.set(satellite.satellite, track);
  }
  return tracks;
}

const positionOf = ({ positionM }: Sp3Satellite, node: number): Vec3 => [
  positionM[3 * node],
  positionM[3 * node + 1],
  positionM[3 * node + 2],
];

function trackOf(satellite: Sp3Satellite, nodesS: Float64Array, stepS: number, midnightM?: Vec3): PolynomialOrbit {
  const { positionM, flags } = satellite;
  const count = positionM.length / 3;
  const usable = new Uint8Array(count);
  const [arcStart, arcEnd] = [new Int32Array(count), new Int32Array(count)];
  // The flag says that the manoeuvre came between its epoch and the one before.
  const isUnbroken = (i: number) =>
    !Number.isNaN(positionM[3 * i] + positionM[3 * i + 3]) &&
    !(flags[i + 1] & SP3_MANOEUVRE) &&
    nodesS[i + 1] - nodesS[i] < 1.5 * stepS;
  for (let start = 0, end = 0; start < count; start = ++end) {
    while (end < count - 1 && isUnbroken(end)) end++;
    if (end - start + 1 < GUIDED_POINTS) continue;
    usable.fill(1, start, midnightM && end === count - 1 ? count : end);
    arcStart.fill(start, start, end + 1);
    arcEnd.fill(end, start, end + 1);
  }
  const alwaysGuided = stepS > 900 || (stepS > 300 && eccentricityOf(satellite) > 0.05);
  const [fitted, coefficients] = [new Uint8Array(count), new Float64Array(3 * POINTS * count)];
  return new PolynomialOrbit(
    nodesS,
    positionM,
    Float64Array.from(midnightM ?? []),
    usable,
    arcStart,
    arcEnd,
    alwaysGuided,
    fitted,
    coefficients,
  );
}

function eccentricityOf(satellite: Sp3Satellite): number {
  let nearestM = Number.POSITIVE_INFINITY;
  let farthestM = 0;
  for (let node = 0; node < satellite.flags.length; node += 4) {
    const radiusM = norm(positionOf(satellite, node));
    if (radiusM < nearestM) nearestM = radiusM;
    if (radiusM > farthestM) farthestM = radiusM;
  }
  return (farthestM - nearestM) / (farthestM + nearestM);
}
