import { IONOSPHERE_M_HZ2_PER_TECU } from "./constants.ts";

/** The systems that zerodiff processes: GPS, GLONASS, Galileo, BeiDou, QZSS. */
export const SYSTEMS = ["G", "R", "E", "C", "J"] as const;
export type System = (typeof SYSTEMS)[number];

/** A system letter and two digits, `G05`. Files also hold systems that are not processed, such as `S23`. */
export type SatelliteId = string;
/** A RINEX 3 observation code: kind, band and tracking mode, `L1C`. BeiDou B1I is always band 2. */
export type ObservationCode = string;

export const isSystem = (letter: string): letter is System => (SYSTEMS as readonly string[]).includes(letter);
export const systemOf = (satellite: SatelliteId): System => satellite[0] as System;
export const bandOf = (code: ObservationCode): number => code.charCodeAt(1) - 48;
export const isPhase = (code: ObservationCode): boolean => code[0] === "L";

/** Carrier frequencies by RINEX band number (RINEX 4, tables 10 to 15). */
const CARRIERS_MHZ: Record<System, Record<number, number>> = {
  G: { 1: 1575.42, 2: 1227.6, 5: 1176.45 },
  R: { 1: 1602, 2: 1246, 3: 1202.025, 4: 1600.995, 6: 1248.06 },
  E: { 1: 1575.42, 5: 1176.45, 6: 1278.75, 7: 1207.14, 8: 1191.795 },
  C: { 1: 1575.42, 2: 1561.098, 5: 1176.45, 6: 1268.52, 7: 1207.14, 8: 1191.795 },
  J: { 1: 1575.42, 2: 1227.6, 5: 1176.45, 6: 1278.75 },
};
const GLONASS_SPACING_MHZ: Record<number, number> = { 1: 0.5625, 2: 0.4375 };

/** NaN for a band that the system does not have. `channel` matters for GLONASS bands 1 and 2 only. */
export function carrierHz(system: System, band: number, channel = 0): number {
  const spacingMhz = system === "R" ? (GLONASS_SPACING_MHZ[band] ?? 0) : 0;
  return Math.round(((CARRIERS_MHZ[system][band] ?? Number.NaN) + channel * spacingMhz) * 1e6);
}

/** First-order delay of a code, and advance of a phase, per TECU. */
export const ionosphereMPerTecu = (frequencyHz: number): number => IONOSPHERE_M_HZ2_PER_TECU / frequencyHz ** 2;

/** The two bands to whose ionosphere-free combination the analysis centres refer a satellite's clock. */
export const CLOCK_BANDS: Record<System, readonly [number, number]> = {
  G: [1, 2],
  R: [1, 2],
  E: [1, 5],
  C: [2, 6],
  J: [1, 2],
};
