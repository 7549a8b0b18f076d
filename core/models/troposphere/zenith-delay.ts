import type { Geodetic } from "../../base/geodetic.ts";

export const STANDARD_GRAVITY_M_S2 = 9.80665;
export const DRY_AIR_J_PER_KG_K = 8.3143 / 28.965e-3;

/** Saastamoinen, as given by Davis et al. (IERS Conventions 2010, eq. 9.11). */
export function hydrostaticMPerHpa({ latitudeRad, heightM }: Geodetic): number {
  return 0.0022768 / (1 - 0.00266 * Math.cos(2 * latitudeRad) - 0.28e-6 * heightM);
}

/** Pressure over that at sea level in a standard atmosphere (Berg 1948), as in GPT. */
export const pressureRatio = (heightM: number): number => Math.max(0, 1 - 0.0000226 * heightM) ** 5.225;

/** Askne and Nordius 1987, Radio Science 22, eq. 22. */
export function wetDelayM(vapourHpa: number, meanTemperatureK: number, vapourDecrease: number): number {
  const k2PrimeKPerHpa = 64.79 - (77.604 * 18.0152) / 28.9644;
  const refractivity = 1e-6 * (k2PrimeKPerHpa + 377_600 / meanTemperatureK) * vapourHpa;
  return (refractivity * DRY_AIR_J_PER_KG_K) / (STANDARD_GRAVITY_M_S2 * (vapourDecrease + 1));
}
