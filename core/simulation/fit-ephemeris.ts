import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { EARTH_GM_M3_S2, EARTH_ROTATION_RAD_S, RAD_PER_DEG } from "../base/constants.ts";
import { offsetToGpsS } from "../base/time-scales.ts";
import { add, cross, dot, norm, scale, subtract, unit, type Vec3 } from "../base/vector.ts";
import {
  type GlonassRecord,
  isBeidouGeostationary,
  type KeplerRecord,
  SECONDS_PER_WEEK,
} from "../formats/navigation/types.ts";
import { broadcastPositionM } from "../models/broadcast.ts";
import { spaceVelocityMS } from "../orbits/frames/orbital.ts";

type RecordHead = Omit<GlonassRecord, "glonass">;
/** The orbit to fit, by seconds from the record's time. NaN where there is none. */
export type Course = (elapsedS: number) => Vec3;

const KEPLER_SAMPLES_S = [-5400, -3540, -2400, -1200, 0, 1200, 2400, 3540, 5400];
/** Three hours of orbit leave some elements undetermined. This holds them near their starting values. */
const RIDGE = 1e-9;
const GLONASS_REACH_S = 800;

const velocityOf = (course: Course) => subtract(course(0.5), course(-0.5));

/** Osculating elements that stay regular for a circular orbit: axis, e cos ω, e sin ω, M + ω, inclination and node. */
function osculating(satellite: string, course: Course): number[] {
  const tiltRad = isBeidouGeostationary(satellite) ? -5 * RAD_PER_DEG : 0;
  const [cos, sin] = [Math.cos(tiltRad), Math.sin(tiltRad)];
  const [r, v] = [course(0), spaceVelocityMS(course(0), velocityOf(course))].map(
    ([x, y, z]): Vec3 => [x, cos * y - sin * z, sin * y + cos * z],
  );
  const normal = unit(cross(r, v));
  const node = unit([-normal[1], normal[0], 0]);
  const ahead = cross(normal, node);
  const apse = subtract(scale(cross(v, cross(r, v)), 1 / EARTH_GM_M3_S2), unit(r));
  const [e, perigee] = [norm(apse), Math.atan2(dot(apse, ahead), dot(apse, node))];
  const anomaly = Math.atan2(dot(r, ahead), dot(r, node)) - perigee;
  const eccentric = Math.atan2(Math.sqrt(1 - e * e) * Math.sin(anomaly), e + Math.cos(anomaly));
  const axisM = 1 / (2 / norm(r) - dot(v, v) / EARTH_GM_M3_S2);
  const meanLatitude = eccentric - e * Math.sin(eccentric) + perigee;
  return [axisM, dot(apse, node), dot(apse, ahead), meanLatitude, Math.acos(normal[2]), Math.atan2(node[1], node[0])];
}

/** The fifteen elements of the legacy messages, by Gauss-Newton on numerical partials. */
export function fitKepler(head: RecordHead, course: Course): KeplerRecord {
  const start = osculating(head.satellite, course);
  const secondOfWeek = (head.timeS - (head.satellite[0] === "C" ? offsetToGpsS("BDT", 0) : 0)) % SECONDS_PER_WEEK;
  const wrapped = (angleRad: number) => angleRad - 2 * Math.PI * Math.round(angleRad / (2 * Math.PI));

  /** Each correction is in metres, about as far as it moves the satellite within an hour. */
  function recordOf(p: readonly number[]): KeplerRecord {
    const rad = (index: number) => (start[index] ?? 0) + p[index] / start[0];
    const perigeeRad = Math.atan2(rad(2), rad(1));
    const kepler = {
      sqrtSemiMajorAxis: Math.sqrt(start[0] + p[0]),
      eccentricity: Math.hypot(rad(1), rad(2)),
      perigeeRad,
      meanAnomalyRad: wrapped(rad(3) - perigeeRad),
      inclinationRad: rad(4),
      nodeRad: wrapped(rad(5) + EARTH_ROTATION_RAD_S * secondOfWeek),
      meanMotionCorrectionRadS: rad(6) / 3600,
      nodeRateRadS: rad(7) / 3600,
      inclinationRateRadS: rad(8) / 3600,
      cucRad: rad(9),
      cusRad: rad(10),
      cicRad: rad(11),
      cisRad: rad(12),
      crcM: p[13],
      crsM: p[14],
      secondOfWeek,
      semiMajorAxisRateMS: 0,
      meanMotionRateRadS2: 0,
    };
    return { ...head, kepler, groupDelaysS: [0, 0] };
  }
  const samplesS = KEPLER_SAMPLES_S.filter((elapsedS) => !Number.isNaN(course(elapsedS)[0]));
  const wantedM = samplesS.flatMap(course);
  const computedM = (p: readonly number[]) => {
    const record = recordOf(p);
    return samplesS.flatMap((elapsedS) => broadcastPositionM(record, head.timeS, elapsedS));
  };

  let corrections: number[] = new Array(15).fill(0);
  const startM = computedM(corrections);
  const partials = new Matrix(
    corrections.map((_, k) => computedM(corrections.with(k, 1)).map((valueM, i) => valueM - startM[i])),
  );
  const normals = new CholeskyDecomposition(partials.mmul(partials.transpose()).add(Matrix.eye(15, 15, RIDGE)));
  for (let round = 0; round < 3; round++) {
    const misses = Matrix.columnVector(computedM(corrections).map((valueM, i) => wantedM[i] - valueM));
    const step = normals.solve(partials.mmul(misses));
    corrections = corrections.map((value, k) => value + step.get(k, 0));
  }
  return recordOf(corrections);
}

/** The acceleration takes up what is missed on both sides alike, and the velocity the rest. */
export function fitGlonass(head: RecordHead, course: Course): GlonassRecord {
  const record: GlonassRecord = {
    ...head,
    glonass: { positionM: course(0), velocityMS: velocityOf(course), accelerationMS2: [0, 0, 0] },
  };
  const { glonass } = record;
  for (let round = 0; round < 2; round++) {
    const [before, after] = [-GLONASS_REACH_S, GLONASS_REACH_S].map((elapsedS) =>
      subtract(course(elapsedS), broadcastPositionM(record, head.timeS, elapsedS)),
    );
    glonass.accelerationMS2 = add(glonass.accelerationMS2, scale(add(after, before), GLONASS_REACH_S ** -2));
    glonass.velocityMS = add(glonass.velocityMS, scale(subtract(after, before), 0.5 / GLONASS_REACH_S));
  }
  return record;
}
