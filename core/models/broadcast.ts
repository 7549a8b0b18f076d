import { EARTH_GM_M3_S2, EARTH_ROTATION_RAD_S, RAD_PER_DEG } from "../base/constants.ts";
import { carrierHz, type SatelliteId } from "../base/signals.ts";
import type { GpsSeconds } from "../base/time.ts";
import { offsetToGpsS } from "../base/time-scales.ts";
import type { Vec3 } from "../base/vector.ts";
import {
  type GlonassState,
  isBeidouGeostationary,
  type KeplerRecord,
  type NavigationFile,
  type NavigationRecord,
  SECONDS_PER_WEEK,
} from "../formats/navigation/types.ts";

/** Each system's elements are fitted with the constants of its own interface document. */
const GPS_GM_M3_S2 = 3.986005e14;
const ROUNDED_ROTATION_RAD_S = 7.292115e-5;
const GLONASS_RADIUS_M = 6_378_136;
const GLONASS_J2 = 1.08262575e-3;
const GLONASS_STEP_S = 60;
const BEIDOU_TILT_RAD = 5 * RAD_PER_DEG;

/** When the orbit of a record is at its best. */
export function ephemerisTimeS(record: NavigationRecord): GpsSeconds {
  if (!("kepler" in record)) return record.timeS;
  const secondS = record.kepler.secondOfWeek + (record.satellite[0] === "C" ? offsetToGpsS("BDT", 0) : 0);
  // The clock's epoch tells the week, because the week field is often wrong or counted modulo 1024.
  return secondS + SECONDS_PER_WEEK * Math.round((record.timeS - secondS) / SECONDS_PER_WEEK);
}

/** The Earth-fixed position of the antenna, as its system defines it, at `timeS + offsetS`. */
export function broadcastPositionM(record: NavigationRecord, timeS: GpsSeconds, offsetS = 0): Vec3 {
  const elapsedS = timeS - ephemerisTimeS(record) + offsetS;
  return "kepler" in record ? keplerPositionM(record, elapsedS) : glonassPositionM(record.glonass, elapsedS);
}

/** IS-GPS-200, tables 20-IV and 30-II; for geostationary BeiDou satellites, BDS-SIS-ICD-B1I, table 5-11. */
function keplerPositionM({ satellite, kepler: k }: KeplerRecord, t: number): Vec3 {
  const gm = "GJ".includes(satellite[0]) ? GPS_GM_M3_S2 : EARTH_GM_M3_S2;
  const spinRadS = satellite[0] === "C" ? ROUNDED_ROTATION_RAD_S : EARTH_ROTATION_RAD_S;
  const { eccentricity: e } = k;
  const motionRadS =
    Math.sqrt(gm) / k.sqrtSemiMajorAxis ** 3 + k.meanMotionCorrectionRadS + (k.meanMotionRateRadS2 * t) / 2;
  const meanRad = k.meanAnomalyRad + motionRadS * t;
  let anomalyRad = meanRad;
  for (let i = 0; i < 6; i++)
    anomalyRad -= (anomalyRad - e * Math.sin(anomalyRad) - meanRad) / (1 - e * Math.cos(anomalyRad));

  const latitudeRad = Math.atan2(Math.sqrt(1 - e * e) * Math.sin(anomalyRad), Math.cos(anomalyRad) - e) + k.perigeeRad;
  const [sin2, cos2] = [Math.sin(2 * latitudeRad), Math.cos(2 * latitudeRad)];
  const u = latitudeRad + k.cusRad * sin2 + k.cucRad * cos2;
  const axisM = k.sqrtSemiMajorAxis ** 2 + k.semiMajorAxisRateMS * t;
  const radiusM = axisM * (1 - e * Math.cos(anomalyRad)) + k.crsM * sin2 + k.crcM * cos2;
  const inclinationRad = k.inclinationRad + k.inclinationRateRadS * t + k.cisRad * sin2 + k.cicRad * cos2;
  const fromNode = turnAboutX([radiusM * Math.cos(u), radiusM * Math.sin(u), 0], inclinationRad);
  const atEpoch = turnAboutZ(fromNode, k.nodeRad + k.nodeRateRadS * t - spinRadS * k.secondOfWeek);
  return turnAboutZ(isBeidouGeostationary(satellite) ? turnAboutX(atEpoch, BEIDOU_TILT_RAD) : atEpoch, -spinRadS * t);
}

function turnAboutX([x, y, z]: Vec3, angleRad: number): Vec3 {
  const [cos, sin] = [Math.cos(angleRad), Math.sin(angleRad)];
  return [x, cos * y - sin * z, sin * y + cos * z];
}

function turnAboutZ([x, y, z]: Vec3, angleRad: number): Vec3 {
  const [cos, sin] = [Math.cos(angleRad), Math.sin(angleRad)];
  return [cos * x - sin * y, sin * x + cos * y, z];
}

/** The classical Runge-Kutta method on the equations of the GLONASS interface document, edition 5.1, A.3.1.2. */
function glonassPositionM(
  { positionM, velocityMS, accelerationMS2: [ax, ay, az] }: GlonassState,
  elapsedS: number,
): Vec3 {
  const spin = ROUNDED_ROTATION_RAD_S;
  const rates = ([x, y, z, vx, vy, vz]: number[]) => {
    const r2 = x * x + y * y + z * z;
    const central = -EARTH_GM_M3_S2 / (r2 * Math.sqrt(r2));
    const oblate = (1.5 * GLONASS_J2 * central * GLONASS_RADIUS_M ** 2) / r2;
    const shared = central + oblate * (1 - (5 * z * z) / r2);
    const inPlane = shared + spin * spin;
    return [
      vx,
      vy,
      vz,
      inPlane * x + 2 * spin * vy + ax,
      inPlane * y - 2 * spin * vx + ay,
      (shared + 2 * oblate) * z + az,
    ];
  };
  const steps = Math.ceil(Math.abs(elapsedS) / GLONASS_STEP_S);
  const h = elapsedS / steps;
  let state = [...positionM, ...velocityMS];
  for (let step = 0; step < steps; step++) {
    const ratesAfter = (slope: number[], seconds: number) => rates(state.map((value, i) => value + seconds * slope[i]));
    const k1 = rates(state);
    const k2 = ratesAfter(k1, h / 2);
    const k3 = ratesAfter(k2, h / 2);
    const k4 = ratesAfter(k3, h);
    state = state.map((value, i) => value + (h / 6) * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]));
  }
  return [state[0], state[1], state[2]];
}

/**
 * The clock as precise products define it: for the ionosphere-free combination of `CLOCK_BANDS`, and without the
 * periodic relativistic term. A GLONASS clock includes that term, which stays below 3 ns in its round orbit.
 */
export function broadcastClockS(record: NavigationRecord, timeS: GpsSeconds): number {
  const t = timeS - record.timeS;
  const clockS = record.clock[0] + t * (record.clock[1] + t * record.clock[2]);
  if (!("kepler" in record)) return clockS;
  const [firstS, secondS] = record.groupDelaysS;
  if (record.message === "INAV") return clockS + firstS - secondS;
  return record.satellite[0] === "C" ? clockS - firstS / (1 - (carrierHz("C", 6) / carrierHz("C", 2)) ** 2) : clockS;
}

/** The bits that concern only L5 in CNAV, and only L6 or L1 C/B in QZSS's LNAV, say nothing about orbit and clock. */
function isHealthy({ satellite, message, health }: NavigationRecord): boolean {
  if (satellite[0] === "J" && message === "LNAV") return (health & ~0b10001) === 0;
  return message === "CNAV" ? health <= 1 : health === 0;
}

/**
 * Each satellite's records between two times, in order and once each. Unhealthy ones serve only a satellite that has no
 * other, as is usual for one under test; so do the civil messages, whose clocks refer to other signals.
 */
export function recordsBySatellite(files: NavigationFile[], fromS: GpsSeconds, untilS: GpsSeconds) {
  const found = new Map<SatelliteId, { rank: number; byTime: Map<number, NavigationRecord> }>();
  for (const record of files.flatMap(({ records }) => records)) {
    if (record.timeS < fromS || record.timeS > untilS) continue;
    const rank = 2 * Number(!isHealthy(record)) + Number(record.message.startsWith("CN"));
    let best = found.get(record.satellite);
    if (!best || rank < best.rank) {
      best = { rank, byTime: new Map() };
      found.set(record.satellite, best);
    }
    if (rank === best.rank && !best.byTime.has(record.timeS)) best.byTime.set(record.timeS, record);
  }
  const sorted = [...found].sort(([a], [b]) => (a < b ? -1 : 1));
  return new Map(
    sorted.map(([satellite, { byTime }]) => [satellite, [...byTime.values()].sort((a, b) => a.timeS - b.timeS)]),
  );
}
