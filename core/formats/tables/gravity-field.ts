import { ProductLines, parseDecimal } from "../product/reading.ts";
import type { Source } from "../source.ts";

export interface GravityField {
  name: string;
  gmM3S2: number;
  radiusM: number;
  /** Whether C₂₀ holds the Earth's permanent deformation by the tides. */
  isZeroTide: boolean;
  degree: number;
  /** Fully normalised; degree n and order m at n (n + 1) / 2 + m. */
  cosines: Float64Array;
  sines: Float64Array;
}

/** Reads the static part of a field in the ICGEM format, up to `maxDegree`. */
export function readGravityField(source: Source, maxDegree = 360): GravityField {
  const lines = new ProductLines(source, "an ICGEM gravity field", /^\s*[^<\s]/);
  const header = new Map<string, string>();
  for (let words = lines.words(); !words[0]?.startsWith("END_OF_HEAD"); words = lines.words()) {
    header.set(words[0], words[1]);
    if (!lines.nextFilled()) throw lines.wrongFormat("it has no end_of_head line");
  }
  const [gmM3S2, radiusM, ownDegree] = ["EARTH_GRAVITY_CONSTANT", "RADIUS", "MAX_DEGREE"].map((key) =>
    parseDecimal(header.get(key)),
  );
  if (!(Math.abs(gmM3S2 / 3.986e14 - 1) < 1e-3 && Math.abs(radiusM / 6.378e6 - 1) < 1e-3 && ownDegree >= 2)) {
    throw lines.wrongFormat("its header lacks the Earth's gravity constant, its radius or the degree");
  }
  const tideSystem = header.get("TIDE_SYSTEM");
  if (header.get("NORM") === "UNNORMALIZED" || tideSystem === "MEAN_TIDE") {
    throw lines.wrongFormat("only fully normalised fields, tide-free or zero-tide, are read");
  }

  const degree = Math.min(Math.floor(ownDegree), maxDegree);
  const cosines = new Float64Array(((degree + 1) * (degree + 2)) / 2).fill(Number.NaN, 3).fill(1, 0, 1);
  const sines = new Float64Array(cosines.length);
  for (let missing = cosines.length - 3; missing > 0; ) {
    if (!lines.nextFilled() || !lines.isTerminated)
      throw lines.malformed(`the field ends before degree ${degree} is complete`);
    const [key, ...words] = lines.words();
    if (key !== "GFC" && key !== "GFCT") continue;
    const [n, m, cosine, sine] = [0, 1, 2, 3].map((i) => parseDecimal(words[i]));
    if (!(Number.isInteger(n) && Number.isInteger(m) && m >= 0 && m <= n && Math.abs(cosine) + Math.abs(sine) <= 1)) {
      throw lines.malformed("expected a degree, an order and two coefficients");
    }
    const at = (n * (n + 1)) / 2 + m;
    if (n > degree || !Number.isNaN(cosines[at])) continue;
    [cosines[at], sines[at]] = [cosine, sine];
    missing--;
  }
  return {
    name: header.get("MODELNAME") ?? source.name,
    gmM3S2,
    radiusM,
    isZeroTide: tideSystem === "ZERO_TIDE",
    degree,
    cosines,
    sines,
  };
}
