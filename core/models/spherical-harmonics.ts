/** The index of degree `n` and order `m` in a triangular list. */
export const harmonicIndex = (n: number, m: number): number => (n * (n + 1)) / 2 + m;

/**
 * Fills `cosines` and `sines` with Pₙₘ(sin φ) cos mλ / rⁿ⁺¹ and its sine twin, not normalised, at a point given in
 * reference radii (Montenbruck and Gill 2000, Satellite Orbits, eq. 3.29 and 3.30).
 */
export function solidHarmonics(
  x: number,
  y: number,
  z: number,
  degree: number,
  cosines: Float64Array,
  sines: Float64Array,
): void {
  const inverse2 = 1 / (x * x + y * y + z * z);
  let sectorialCos = Math.sqrt(inverse2);
  let sectorialSin = 0;
  for (let m = 0; m <= degree; m++) {
    let cos = sectorialCos;
    let sin = sectorialSin;
    let previousCos = 0;
    let previousSin = 0;
    for (let n = m, i = harmonicIndex(m, m); n <= degree; i += ++n) {
      cosines[i] = cos;
      sines[i] = sin;
      const factor = inverse2 / (n + 1 - m);
      cos = factor * ((2 * n + 1) * z * cos - (n + m) * previousCos);
      sin = factor * ((2 * n + 1) * z * sin - (n + m) * previousSin);
      previousCos = cosines[i];
      previousSin = sines[i];
    }
    const nextCos = (2 * m + 1) * inverse2 * (x * sectorialCos - y * sectorialSin);
    sectorialSin = (2 * m + 1) * inverse2 * (x * sectorialSin + y * sectorialCos);
    sectorialCos = nextCos;
  }
}

/** What turns a Schmidt semi-normalised coefficient into an unnormalised one. */
export function schmidtFactor(n: number, m: number): number {
  let square = m === 0 ? 1 : 2;
  for (let k = n - m + 1; k <= n + m; k++) square /= k;
  return Math.sqrt(square);
}

/** Sums several series at a place. `rows` holds, per degree and order, a cosine and a sine coefficient of each. */
export function sumSurfaceHarmonics(
  rows: number[][],
  { latitudeRad, longitudeRad }: { latitudeRad: number; longitudeRad: number },
  normalisation: "none" | "full" = "none",
): number[] {
  const degree = (Math.sqrt(8 * rows.length + 1) - 3) / 2;
  const [cosines, sines] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  const cos = Math.cos(latitudeRad);
  solidHarmonics(
    cos * Math.cos(longitudeRad),
    cos * Math.sin(longitudeRad),
    Math.sin(latitudeRad),
    degree,
    cosines,
    sines,
  );
  const sums = new Array<number>(rows[0].length / 2).fill(0);
  for (let n = 0, i = 0; n <= degree; n++) {
    for (let m = 0; m <= n; m++, i++) {
      const factor = normalisation === "full" ? Math.sqrt(2 * n + 1) * schmidtFactor(n, m) : 1;
      for (let k = 0; k < sums.length; k++)
        sums[k] += factor * (rows[i][2 * k] * cosines[i] + rows[i][2 * k + 1] * sines[i]);
    }
  }
  return sums;
}
