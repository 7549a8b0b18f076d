import { type SatelliteId, type System, systemOf } from "../base/signals.ts";

export const RADIATION_MODELS = ["ecom", "ecom2"] as const;
export type RadiationModel = (typeof RADIATION_MODELS)[number];

/** The parameters of an arc begin with its celestial state. Their units keep the partials of a day near 1. */
export const STATE_NAMES = ["x", "y", "z", "vx", "vy", "vz"];
export const VELOCITY_UNIT_M_S = 1e-4;
export const ACCELERATION_UNIT_M_S2 = 1e-9;

export interface ForceTerm {
  name: string;
  /** Before any data, in nm/s². */
  value: number;
  sigma: number;
  /** How far a day's value may lie from a perfectly known one of the days around it. */
  dailySigma: number;
}

const term = (name: string, sigma: number, dailySigma: number, value = 0): ForceTerm => ({
  name,
  value,
  sigma,
  dailySigma,
});

/** In the order in which forces/radiation.ts gives their accelerations. */
const FORCE_TERMS = [
  term("D0", 40, 1, -110),
  term("Y0", 1, 0.5),
  term("B0", 3, 1),
  term("BC", 4, 1),
  term("BS", 2, 1),
  term("T0", 0.1, 0.2),
  term("TC", 0.2, 0.4),
  term("TS", 0.2, 0.4),
  term("D2C", 3, 1),
  term("D2S", 1, 0.5),
  term("D4C", 1, 0.5),
  term("D4S", 1, 0.5),
];

/** The sigmas above suit GPS. The model fits elongated bodies less well, and least those in orbit-normal attitude. */
const LOOSENESS: Record<System, number> = { G: 1, R: 2, E: 2, C: 4, J: 4 };

const termsOf = (model: RadiationModel) => FORCE_TERMS.slice(0, model === "ecom" ? 8 : 12);

export const forceNames = (model: RadiationModel): string[] => termsOf(model).map(({ name }) => name);

export function forceTerms(model: RadiationModel, satellite: SatelliteId): ForceTerm[] {
  const factor = LOOSENESS[systemOf(satellite)];
  return termsOf(model).map((one) => ({ ...one, sigma: factor * one.sigma, dailySigma: factor * one.dailySigma }));
}
