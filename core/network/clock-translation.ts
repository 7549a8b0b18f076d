import { type SatelliteId, type System, systemOf } from "../base/signals.ts";
import { robustSigma } from "../base/statistics.ts";
import { SECONDS_PER_DAY } from "../base/time.ts";
import { solveRowGroups } from "./adjustment/front.ts";
import { type Constraint, evaluate, single, Unknowns } from "./adjustment/unknowns.ts";

/** A satellite's estimated clock at one epoch, and the direction in which its stations see it, up to a constant. */
export interface ClockSample {
  secondOfDay: number;
  clockM: number;
  lineOfSight: ArrayLike<number>;
}

interface Translation {
  /** By how much all stations are off. */
  errorM: Float64Array;
  /** 3 × 3. */
  covarianceM2: Float64Array;
}

/** Over this span the noise of a clock outweighs that of its estimates, so that its steps are independent. */
export const CLOCK_STEP_S = 900;
/**
 * Temperature and radial orbit errors move a clock once and twice per revolution. Galileo's orbits had decimetres of
 * the former under the five-parameter ECOM. The clocks or the orbits of the other systems are too rough to help.
 */
const PERIODIC: Partial<Record<System, { revolutionS: number; sigmasM: number[] }>> = {
  G: { revolutionS: 43_082, sigmasM: [0.06, 0.03] },
  E: { revolutionS: 50_680, sigmasM: [0.15, 0.03] },
};
const STEP_SIGMA_M = { start: 0.05, floor: 0.005 };
const LOOSE_M = 1000;
const MIN_STEPS = 12;
const OUTLIER_SIGMAS = 3;
const ROUNDS = 6;

/**
 * Free satellite clocks take up most of a translation of the network, as its projection on the line of sight. Real
 * clocks do not follow that direction, so their steps show the translation: to 1 or 2 cm per axis in a global network.
 * Each clock comes in unbroken stretches. It has its own drift, ageing, periodic terms and noise, and each epoch its own step of the time scale.
 */
export function translationFromClocks(clocks: ReadonlyMap<SatelliteId, ClockSample[][]>): Translation | undefined {
  const unknowns = new Unknowns();
  const declare = (name: string, sigma: number | number[], count = 1) =>
    unknowns.declare(name, { scope: "lasting", sigma, count });
  const translation = declare("translation of the network", LOOSE_M, 3);
  const groups: Constraint[][] = [];
  for (const [satellite, stretches] of clocks) {
    const periodic = PERIODIC[systemOf(satellite)];
    const steps = stretches
      .flatMap((samples) => samples.slice(1).map((after, index) => ({ before: samples[index], after })))
      .filter(({ before, after }) => after.secondOfDay - before.secondOfDay <= 2 * CLOCK_STEP_S);
    if (!periodic || steps.length < MIN_STEPS) continue;

    const sigmasM = [LOOSE_M, LOOSE_M, ...periodic.sigmasM.flatMap((sigmaM) => [sigmaM, sigmaM])];
    const own = declare(`${satellite} clock model`, sigmasM, sigmasM.length);
    const terms = ({ secondOfDay, lineOfSight }: ClockSample) => {
      const angleRad = (2 * Math.PI * secondOfDay) / periodic.revolutionS;
      return [
        ...Array.from(lineOfSight, (component) => -component),
        secondOfDay / CLOCK_STEP_S,
        (secondOfDay / SECONDS_PER_DAY) ** 2,
        ...[angleRad, 2 * angleRad].flatMap((rad) => [Math.cos(rad), Math.sin(rad)]),
      ];
    };
    const timeScale = ({ secondOfDay }: ClockSample) => declare(`time scale at ${secondOfDay}`, LOOSE_M);
    const lasting = [translation, translation + 1, translation + 2, ...sigmasM.map((_, i) => own + i)];
    groups.push(
      steps.map(({ before, after }) => {
        const earlier = terms(before);
        return {
          indices: [...lasting, timeScale(before), timeScale(after)],
          coefficients: [...terms(after).map((term, i) => term - earlier[i]), -1, 1],
          value: after.clockM - before.clockM,
          sigma: STEP_SIGMA_M.start,
        };
      }),
    );
  }
  if (groups.length === 0) return undefined;

  for (let round = 1; ; round++) {
    const { values, factor } = solveRowGroups(unknowns, groups);
    if (round === ROUNDS) {
      const axes = [0, 1, 2].map((axis) => single(translation + axis));
      return { errorM: values.slice(translation, translation + 3), covarianceM2: factor.covariance(axes) };
    }
    for (const rows of groups) {
      const residualsM = rows.map((row) => row.value - evaluate(row, values));
      const sigmaM = Math.hypot(STEP_SIGMA_M.floor, robustSigma(residualsM));
      for (const [i, row] of rows.entries())
        row.sigma = sigmaM * Math.max(1, (residualsM[i] / (OUTLIER_SIGMAS * sigmaM)) ** 2);
    }
  }
}
