import { SPEED_OF_LIGHT_M_S } from "../../base/constants.ts";

/**
 * The raw constants of an arc's phases in the three directions in which their errors are independent. Going through
 * them in turn is the decorrelation of the raw ambiguities within a link.
 */
export interface Lanes {
  /** The ionosphere-free combination of the main phases: geometry determines it. */
  rangeM: number;
  /** Their wide lane: the codes determine it. */
  wideM: number;
}

/** The algebra of two main frequencies. */
export class Pair {
  readonly narrowLaneM: number;
  readonly wideLaneM: number;
  /** What one wide-lane cycle adds to the ionosphere-free combination, at a given first ambiguity. */
  readonly rangePerWideM: number;

  constructor(
    readonly highHz: number,
    readonly lowHz: number,
  ) {
    this.narrowLaneM = SPEED_OF_LIGHT_M_S / (highHz + lowHz);
    this.wideLaneM = SPEED_OF_LIGHT_M_S / (highHz - lowHz);
    this.rangePerWideM = (this.narrowLaneM * lowHz) / (highHz - lowHz);
  }

  /** From the `range` and `tec` of the ambiguity family. */
  lanes(rangeM: number, tecM: number): Lanes {
    return { rangeM, wideM: rangeM + (tecM * this.highHz) / this.lowHz };
  }

  /** The constant that these lanes imply for a phase of any frequency. */
  rawM({ rangeM, wideM }: Lanes, frequencyHz: number): number {
    return rangeM - ((wideM - rangeM) * this.highHz * this.lowHz) / frequencyHz ** 2;
  }

  /** The lanes less whole cycles of the first phase and of the wide lane. */
  less({ rangeM, wideM }: Lanes, { first, wide }: Integers): Lanes {
    return {
      rangeM: rangeM - first * this.narrowLaneM - wide * this.rangePerWideM,
      wideM: wideM - wide * this.wideLaneM,
    };
  }

  round({ rangeM, wideM }: Lanes): Integers {
    const wide = Math.round(wideM / this.wideLaneM);
    return { first: Math.round((rangeM - wide * this.rangePerWideM) / this.narrowLaneM), wide };
  }
}

export interface Integers {
  first: number;
  wide: number;
}

export const minus = (a: Lanes, b: Lanes): Lanes => ({ rangeM: a.rangeM - b.rangeM, wideM: a.wideM - b.wideM });

export const fraction = (cycles: number): number => cycles - Math.round(cycles);

/** The fractional part that the values share, and its variance. Whole cycles and stray values hardly move it. */
export function sharedFraction(values: readonly { cycles: number; variance: number }[]): {
  cycles: number;
  variance: number;
} {
  const sum = (term: (cycles: number) => number) => values.reduce((total, v) => total + term(v.cycles) / v.variance, 0);
  const angleRad = Math.atan2(
    sum((cycles) => Math.sin(2 * Math.PI * cycles)),
    sum((cycles) => Math.cos(2 * Math.PI * cycles)),
  );
  return { cycles: angleRad / (2 * Math.PI), variance: 1 / sum(() => 1) };
}

/** The probability that the nearest integer is the right one, for a normal error. */
export function roundingSuccess(cycles: number, variance: number): number {
  const distance = Math.abs(fraction(cycles));
  return 1 / (1 + Math.exp(-(1 - 2 * distance) / (2 * variance)) + Math.exp(-(1 + 2 * distance) / (2 * variance)));
}
