import { entryOf, ProductLines, parseDecimal } from "../product/reading.ts";
import type { Source } from "../source.ts";
import { doodsonMultipliers } from "./iers-series.ts";

export interface OceanTideWave {
  /** The multipliers of Doodson's six arguments. */
  multipliers: number[];
  /** C⁺, S⁺, C⁻ and S⁻, fully normalised; those of degree n and order m start at 4 (n (n + 1) / 2 + m). */
  coefficients: Float64Array;
}

/** The size of M2's prograde term of degree and order 2, on which all models agree within a few per cent. */
const M2_AMPLITUDE = 6e-10;
const M2 = "255.555";
const MAX_WAVES = 1000;

/** Reads the changes of the gravity field by ocean tides, in the form of the IERS's fes2004_Cnm-Snm.dat. */
export function readOceanTideField(source: Source, maxDegree = 100): OceanTideWave[] {
  const lines = new ProductLines(source, "an ocean tide model of the gravity field", /^\s*[^<\s]/);
  while (!lines.word().startsWith("DOODSON"))
    if (!lines.nextFilled()) throw lines.wrongFormat("it has no Doodson heading");
  const waves = new Map<string, OceanTideWave>();
  while (lines.nextFilled()) {
    const [doodson, , ...words] = lines.words();
    const n = Number(words[0]);
    if (n > maxDegree) continue;
    const [m, ...values] = words.slice(1).map(parseDecimal);
    const isRow = /^\d{2,3}\.\d{3}$/.test(doodson) && values.length === 4 && values.every(Number.isFinite);
    if (!(isRow && Number.isInteger(n) && Number.isInteger(m) && m >= 0 && m <= n)) {
      throw lines.malformed("expected a wave, a degree, an order and four coefficients");
    }
    const wave = entryOf(waves, doodson, () => ({
      multipliers: doodsonMultipliers(doodson),
      coefficients: new Float64Array(2 * (maxDegree + 1) * (maxDegree + 2)),
    }));
    lines.checkCount("waves", waves.size, MAX_WAVES);
    wave.coefficients.set(values, 2 * n * (n + 1) + 4 * m);
  }
  // Copies of the same numbers state their unit as 1e-11 or as 1e-12, so it is told from the largest tide.
  const amplitude = Math.hypot(...(waves.get(M2)?.coefficients.subarray(20, 22) ?? []));
  if (amplitude === 0) throw lines.malformed("the model ends without the M2 tide");
  const unit = 10 ** Math.round(Math.log10(M2_AMPLITUDE / amplitude));
  return [...waves.values()].map((wave) => ({ ...wave, coefficients: wave.coefficients.map((value) => value * unit) }));
}
