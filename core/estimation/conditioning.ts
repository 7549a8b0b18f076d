/** Conditions correlated unknowns on one another, one at a time and in any order: a Cholesky factorisation by columns. */
export class Conditioning {
  /** Of each unknown, given all that were taken. */
  readonly variances: Float64Array;
  /** Row i holds unknown i's covariances with the normalised innovations of those taken. */
  readonly rows: Float64Array[];
  readonly taken: number[] = [];
  private readonly open: Set<number>;

  constructor(
    private readonly covariance: Float64Array,
    private readonly size: number,
  ) {
    this.variances = Float64Array.from({ length: size }, (_, i) => covariance[i * size + i]);
    this.rows = Array.from({ length: size }, () => new Float64Array(size));
    this.open = new Set(this.variances.keys());
  }

  /** The best known unknown that is neither taken nor passed over, or −1. */
  mostPrecise(passedOver?: Uint8Array): number {
    let best = -1;
    for (const i of this.open) {
      if (!passedOver?.[i] && (best < 0 || this.variances[i] < this.variances[best])) best = i;
    }
    return best;
  }

  take(pivot: number): void {
    const { covariance, rows, size, variances } = this;
    const step = this.taken.length;
    const pivotRow = rows[pivot];
    // An unknown that the others determine has a variance of rounding errors, of either sign.
    const sigma = Math.sqrt(Math.max(variances[pivot], 1e-13 * covariance[pivot * size + pivot], 1e-14));
    pivotRow[step] = sigma;
    this.open.delete(pivot);
    this.taken.push(pivot);
    for (const i of this.open) {
      const row = rows[i];
      let sum = covariance[pivot * size + i];
      for (let k = 0; k < step; k++) sum -= row[k] * pivotRow[k];
      row[step] = sum / sigma;
      variances[i] -= row[step] ** 2;
    }
  }
}
