/**
 * When an unknown is eliminated. `arc`: with its arc, before all else. `epoch`: with one station's epoch. `clock`: with
 * that epoch of all stations. `lasting`: after its last observation.
 */
export type Scope = "arc" | "epoch" | "clock" | "lasting";

export interface Declaration {
  scope: Scope;
  /** Each unknown is drawn toward zero with its sigma. */
  sigma: number | readonly number[];
  count?: number;
  /** Names of the single unknowns, for messages. */
  labels?: readonly string[];
  /** Belongs to the satellites, so a station on its own takes it as given. */
  shared?: boolean;
}

/** A weighted sum of unknowns. */
export interface Terms {
  indices: ArrayLike<number>;
  coefficients: ArrayLike<number>;
}

/** A pseudo-observation. */
export interface Constraint extends Terms {
  value: number;
  sigma: number;
}

/** Estimates by the name of their block. Plain data, so that it passes from one adjustment or task to the next. */
export type NamedValues = Record<string, Float64Array>;

export const single = (index: number): Terms => ({ indices: [index], coefficients: [1] });

export function evaluate({ indices, coefficients }: Terms, values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < indices.length; i++) sum += coefficients[i] * values[indices[i]];
  return sum;
}

/** The unknowns of an adjustment, declared in named blocks. */
export class Unknowns {
  readonly scope: Scope[] = [];
  readonly priorWeight: number[] = [];
  readonly held: boolean[] = [];
  readonly constraints: Constraint[] = [];
  private readonly blocks = new Map<
    string,
    { first: number; count: number; shared: boolean; labels?: readonly string[] }
  >();

  /** Blocks named in `start` begin at those values. With `holdShared`, the shared ones among them stay there. */
  constructor(
    private readonly start: NamedValues = {},
    private readonly holdShared = false,
  ) {}

  get count(): number {
    return this.scope.length;
  }

  /** The index of the block's first unknown. A name that is already declared gives the same block. */
  declare(name: string, { scope, sigma, count = 1, shared = false, labels }: Declaration): number {
    const known = this.blocks.get(name);
    if (known) return known.first;
    const first = this.count;
    this.blocks.set(name, { first, count, shared, labels });
    const held = shared && this.holdShared && name in this.start;
    for (let i = 0; i < count; i++) {
      this.scope.push(scope);
      this.priorWeight.push((typeof sigma === "number" ? sigma : sigma[i]) ** -2);
      this.held.push(held);
    }
    return first;
  }

  find(name: string): number | undefined {
    return this.blocks.get(name)?.first;
  }

  /** Ties each unknown of a run to the next. */
  randomWalk(first: number, count: number, stepSigma: number): void {
    for (let i = first + 1; i < first + count; i++) {
      this.constraints.push({ indices: [i - 1, i], coefficients: [-1, 1], value: 0, sigma: stepSigma });
    }
  }

  nameOf(index: number): string {
    for (const [name, { first, count, labels }] of this.blocks) {
      if (index < first + count) return count > 1 ? `${name} ${labels?.[index - first] ?? `[${index - first}]`}` : name;
    }
    throw new RangeError(`there is no unknown ${index}`);
  }

  startValues(): { values: Float64Array; isComplete: boolean } {
    const values = new Float64Array(this.count);
    let isComplete = true;
    for (const [name, { first, count }] of this.blocks) {
      if (this.start[name]?.length === count) values.set(this.start[name], first);
      else isComplete = false;
    }
    return { values, isComplete };
  }

  named(values: Float64Array, which: "all" | "shared" = "all"): NamedValues {
    const named: NamedValues = {};
    for (const [name, { first, count, shared }] of this.blocks) {
      if (shared || which === "all") named[name] = values.slice(first, first + count);
    }
    return named;
  }
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
