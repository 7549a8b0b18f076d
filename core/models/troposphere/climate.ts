import { dayFromYearDay, toYearDay } from "../../base/time.ts";
import type { MappingCoefficients } from "./mapping.ts";

/** The troposphere over a site at one time. */
export interface TroposphereState extends MappingCoefficients {
  zenithHydrostaticM: number;
  zenithWetM: number;
}

/** A mean with annual and semi-annual cosine and sine terms, as GPT3 and VMF3 count the seasons. */
export function seasonalValue(terms: ArrayLike<number>, start: number, mjd: number): number {
  const angleRad = (2 * Math.PI * (mjd - dayFromYearDay(toYearDay(Math.floor(mjd)).year, 0))) / 365.25;
  return (
    terms[start] +
    terms[start + 1] * Math.cos(angleRad) +
    terms[start + 2] * Math.sin(angleRad) +
    terms[start + 3] * Math.cos(2 * angleRad) +
    terms[start + 4] * Math.sin(2 * angleRad)
  );
}
