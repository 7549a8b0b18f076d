import { ZerodiffError } from "../../base/diagnostics.ts";
import type { Site } from "../site.ts";
import { createDesign, type Design, type FamilyFactory } from "./design.ts";
import type { Factor } from "./factor.ts";
import { factorise } from "./factorise.ts";
import { addGradient, type Equations } from "./links.ts";
import { dot, evaluate, type Terms, type Unknowns } from "./unknowns.ts";

/** Converged when no function of the unknowns can be further than this many of its sigmas from the optimum. */
const TOLERANCE_SIGMAS = 0.3;
const MAX_ITERATIONS = 60;
/** A factorisation up to this size is repeated after a change of weights. A larger one goes on preconditioning. */
const CHEAP_FLOPS = 5e9;
/** But not once the weight of a satellite or a station has changed by this factor: that takes many more steps. */
const STALE_RATIO = 10;
const PHASE_NOISE_M2 = 0.004 ** 2;

/**
 * The joint least-squares adjustment of some stations' raw observations. It is solved by conjugate gradients on the
 * exact normal equations, which are never formed, with the nearly exact factor of `factorise` as the preconditioner.
 */
export class Adjustment {
  readonly designs: Design[];
  readonly values: Float64Array;
  private current?: Factor;
  /** Whether every unknown has a value from some solution. */
  private isNear: boolean;
  private weightsOfFactor = new Map<string, number>();

  constructor(
    readonly unknowns: Unknowns,
    sites: readonly Site[],
    families: readonly FamilyFactory[],
  ) {
    this.designs = sites.map((site) =>
      createDesign(
        site,
        families.map((family) => family(site, unknowns)),
      ),
    );
    const { values, isComplete } = unknowns.startValues();
    this.values = values;
    this.isNear = isComplete;
  }

  get factor(): Factor {
    if (!this.current) {
      this.current = factorise(this.unknowns, this.designs);
      this.weightsOfFactor = this.rangeWeights();
    }
    return this.current;
  }

  /** Of sums of unknowns. A factor from before a change of weights is scaled by the mean change. */
  covariance(sums: readonly Terms[]): Float64Array {
    const covariance = this.factor.covariance(sums);
    const scale = total(this.weightsOfFactor) / total(this.rangeWeights());
    return covariance.map((value) => value * scale);
  }

  /** The sums of the links' weights, by station and by satellite. */
  private rangeWeights(): Map<string, number> {
    const sums = new Map<string, number>();
    for (const { site } of this.designs) {
      for (const { satellite, links } of site.arcs) {
        let sum = 0;
        for (const link of links) sum += 1 / (site.rangeVarianceM2[link] + PHASE_NOISE_M2);
        for (const name of [site.name, satellite]) sums.set(name, (sums.get(name) ?? 0) + sum);
      }
    }
    return sums;
  }

  isFactorStale(): boolean {
    const ratios = [...this.rangeWeights()].map(([name, sum]) => sum / (this.weightsOfFactor.get(name) as number));
    return ratios.some((ratio) => ratio > STALE_RATIO || ratio < 1 / STALE_RATIO);
  }

  weightsChanged(): void {
    if (this.current && (this.current.flops < CHEAP_FLOPS || this.isFactorStale())) this.current = undefined;
  }

  /** The block's first value; 0 when there is no such block. */
  valueOf(name: string): number {
    const index = this.unknowns.find(name);
    return index === undefined ? 0 : this.values[index];
  }

  solve(toleranceSigmas = TOLERANCE_SIGMAS): this {
    if (!this.isNear) this.approach();
    if (this.iterate(toleranceSigmas) < 0) return this;
    this.current = undefined;
    const worst = this.iterate(toleranceSigmas);
    if (worst < 0) return this;
    throw new ZerodiffError("network-rank-defect", `the estimate of ${this.unknowns.nameOf(worst)} does not settle`);
  }

  /** The factor's own equations have a solution as well. It is unbiased, so only noise is left to the iteration. */
  private approach(): void {
    const step = this.gradient(this.values, "factor", new Float64Array(this.values.length));
    this.factor.solve(step);
    combine(this.values, 1, step, 1);
    this.isNear = true;
  }

  /** Returns −1 on convergence, else the unknown that is furthest from it. */
  private iterate(toleranceSigmas: number): number {
    const { values, factor } = this;
    const gradient = this.gradient(values, "exact", new Float64Array(values.length));
    const [direction, step, change] = [0, 1, 2].map(() => new Float64Array(values.length));
    for (let iteration = 0, previous = Number.POSITIVE_INFINITY; ; iteration++) {
      step.set(gradient);
      factor.solve(step);
      const energy = dot(gradient, step);
      if (energy < toleranceSigmas ** 2) return -1;
      if (iteration === MAX_ITERATIONS || Number.isNaN(energy)) {
        const shares = step.map((value, i) => Math.abs(value * gradient[i]));
        return shares.reduce((worst, share, i) => (share <= shares[worst] ? worst : i), 0);
      }
      combine(direction, energy / previous, step, 1);
      previous = energy;
      this.gradient(direction, "unobserved", change);
      const length = -energy / dot(direction, change);
      combine(values, 1, direction, length);
      combine(gradient, 1, change, length);
    }
  }

  private gradient(values: Float64Array, equations: Equations, gradient: Float64Array): Float64Array {
    const { priorWeight, constraints } = this.unknowns;
    pullToZero(priorWeight, values, gradient);
    for (const constraint of constraints) {
      const { indices, coefficients, value, sigma } = constraint;
      const pull = ((equations === "unobserved" ? 0 : value) - evaluate(constraint, values)) / (sigma * sigma);
      for (let i = 0; i < indices.length; i++) gradient[indices[i]] += pull * coefficients[i];
    }
    for (const design of this.designs) addGradient(design, values, equations, gradient);
    return gradient;
  }
}

const total = (sums: Map<string, number>) => [...sums.values()].reduce((sum, value) => sum + value, 0);

function pullToZero(weights: readonly number[], values: Float64Array, gradient: Float64Array): void {
  for (let i = 0; i < values.length; i++) gradient[i] = -weights[i] * values[i];
}

/** a ← p a + q b */
function combine(a: Float64Array, p: number, b: Float64Array, q: number): void {
  for (let i = 0; i < a.length; i++) a[i] = p * a[i] + q * b[i];
}
