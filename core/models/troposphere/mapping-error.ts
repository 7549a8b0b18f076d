// What a model of the seasons cannot know of the day's weather. A wrong hydrostatic delay is taken up by the wet one and
// so mapped wrongly, and a wrong mapping coefficient has the same shape. Left alone, either moves the height by millimetres.

/** The gap between the first coefficients of the hydrostatic and the wet mapping function. */
const GAP = 6e-4;
const HYDROSTATIC_SIGMA_M = 0.025;
/** The error of the wet mapping coefficient counts in proportion to the wet delay, so most in the tropics. */
const WET_SHARE = 0.15;

/** The range error for each metre of zenith delay that is mapped by the wrong one of the two functions. */
export function mappingErrorPartial(wetMapping: number): number {
  return GAP * wetMapping * (wetMapping * wetMapping - 1);
}

/** How many such metres to expect. */
export function mappingErrorSigmaM(zenithWetM: number): number {
  return Math.hypot(HYDROSTATIC_SIGMA_M, WET_SHARE * zenithWetM);
}
