import { EARTH_GM_M3_S2, EARTH_ROTATION_RAD_S, EARTH_SEMI_MAJOR_AXIS_M, RAD_PER_DEG } from "../base/constants.ts";
import { type SatelliteId, type System, systemOf } from "../base/signals.ts";
import type { Vec3 } from "../base/vector.ts";

/** Mean elements at the start of a simulation. The node is an Earth-fixed longitude. */
interface Slot {
  id: SatelliteId;
  semiMajorAxisM: number;
  eccentricity: number;
  inclinationDeg: number;
  nodeDeg: number;
  perigeeDeg: number;
  anomalyDeg: number;
}

const EARTH_J2 = 1.0826359e-3;
const GEOSYNCHRONOUS_M = 42_164_200;
const idOf = (system: System, number: number) => `${system}${String(number).padStart(2, "0")}`;

/** A Walker pattern: evenly spaced planes, each shifted by one share of the spacing within a plane. */
function walker(system: System, first: number, planes: number, perPlane: number, shape: Partial<Slot>): Slot[] {
  return Array.from({ length: planes * perPlane }, (_, index) => {
    const plane = Math.floor(index / perPlane);
    const perigeeDeg = shape.perigeeDeg ?? index * 77;
    return {
      id: idOf(system, first + index),
      semiMajorAxisM: GEOSYNCHRONOUS_M,
      eccentricity: 0.001,
      inclinationDeg: 55,
      ...shape,
      nodeDeg: (shape.nodeDeg ?? 0) + (360 * plane) / planes,
      perigeeDeg,
      anomalyDeg: (360 * ((index % perPlane) + plane / planes)) / perPlane - perigeeDeg,
    };
  });
}

/** Three geosynchronous satellites that follow one ground track about a longitude. */
const groundTrack = (system: System, first: number, longitudeDeg: number, shape: Partial<Slot>): Slot[] =>
  walker(system, first, 3, 1, shape).map((slot) => ({
    ...slot,
    anomalyDeg: longitudeDeg - slot.nodeDeg - slot.perigeeDeg,
  }));

/** Constellations of the real systems' sizes and shapes. */
export const SLOTS: readonly Slot[] = [
  ...walker("G", 1, 6, 5, { semiMajorAxisM: 26_559_700, eccentricity: 0.008, nodeDeg: 15 }),
  ...walker("R", 1, 3, 8, { semiMajorAxisM: 25_508_000, inclinationDeg: 64.8, nodeDeg: 50 }),
  ...walker("E", 1, 3, 8, { semiMajorAxisM: 29_599_800, eccentricity: 0.0004, inclinationDeg: 56, nodeDeg: 85 }),
  ...groundTrack("C", 6, 118, { eccentricity: 0.004 }),
  ...walker("C", 11, 1, 2, { semiMajorAxisM: 27_906_100, nodeDeg: 110 }),
  ...walker("C", 19, 3, 6, { semiMajorAxisM: 27_906_100, nodeDeg: 35 }),
  ...groundTrack("J", 2, 139, { eccentricity: 0.075, inclinationDeg: 41, perigeeDeg: 270 }),
];

/** Earth-fixed position on a Kepler ellipse whose node regresses with the Earth's oblateness. */
export function slotPositionM(slot: Slot, elapsedS: number): Vec3 {
  const { semiMajorAxisM: a, eccentricity: e } = slot;
  const motion = Math.sqrt(EARTH_GM_M3_S2 / a ** 3);
  const inclination = slot.inclinationDeg * RAD_PER_DEG;
  const regression = 1.5 * EARTH_J2 * motion * Math.cos(inclination) * (EARTH_SEMI_MAJOR_AXIS_M / a / (1 - e * e)) ** 2;
  const node = slot.nodeDeg * RAD_PER_DEG - (regression + EARTH_ROTATION_RAD_S) * elapsedS;
  const mean = (slot.anomalyDeg * RAD_PER_DEG + motion * elapsedS) % (2 * Math.PI);
  let eccentric = mean;
  for (let i = 0; i < 4; i++) eccentric -= (eccentric - e * Math.sin(eccentric) - mean) / (1 - e * Math.cos(eccentric));
  const radiusM = a * (1 - e * Math.cos(eccentric));
  const latitude =
    slot.perigeeDeg * RAD_PER_DEG + Math.atan2(Math.sqrt(1 - e * e) * Math.sin(eccentric), Math.cos(eccentric) - e);
  const [x, y] = [radiusM * Math.cos(latitude), radiusM * Math.sin(latitude)];
  const flatY = y * Math.cos(inclination);
  return [
    x * Math.cos(node) - flatY * Math.sin(node),
    x * Math.sin(node) + flatY * Math.cos(node),
    y * Math.sin(inclination),
  ];
}

const numberOf = (id: SatelliteId) => Number(id.slice(1));

/** The ANTEX type that the simulator gives a satellite when no real ANTEX says otherwise. */
export function blockOf(id: SatelliteId): string {
  const number = numberOf(id);
  switch (systemOf(id)) {
    case "G":
      return ["BLOCK IIR-B", "BLOCK IIF", "BLOCK IIR-M", "BLOCK IIF", "BLOCK IIIA"][number % 5];
    case "R":
      return number % 8 === 1 ? "GLONASS-K1" : "GLONASS-M";
    case "E":
      return number % 12 === 11 ? "GALILEO-1" : "GALILEO-2";
    case "C":
      if (number <= 5) return "BEIDOU-2G";
      if (number <= 18) return [11, 12, 14].includes(number) ? "BEIDOU-2M" : "BEIDOU-2I";
      return number % 3 === 0 ? "BEIDOU-3M-SECM" : "BEIDOU-3M-CAST";
    case "J":
      return number === 1 ? "QZSS" : "QZSS-2I";
  }
}

/** Antipodal slots share a channel. */
export function glonassChannelOf(id: SatelliteId): number {
  const slot = numberOf(id) - 1;
  return [1, -4, 5, 6, -2, -7, 0, -1, 4, -3, 3, 2][4 * (slot >> 3) + (slot & 3)] ?? -5;
}

/** Whether a satellite of this block sends a signal, given as band and tracking mode: `5Q`. */
export function transmits(system: System, block: string, signal: string): boolean {
  if (system === "G") {
    if (/1[CW]|2W/.test(signal)) return true;
    return (signal[0] === "2" ? /IIR-M|IIF|III/ : signal[0] === "5" ? /IIF|III/ : /III/).test(block);
  }
  if (system === "R") return signal[0] !== "3" || block.includes("-K");
  if (system === "C") return block.startsWith("BEIDOU-2") ? signal[1] === "I" : signal !== "7I";
  return true;
}
