import { bandOf, CLOCK_BANDS, carrierHz, type ObservationCode, type System } from "../base/signals.ts";

/** Tracking modes, starting with those to which the analysis centres refer their clocks. */
const MODE_PREFERENCE: Record<System, string> = {
  G: "WPYCLSXQIDMN",
  R: "PCQXIAB",
  E: "CQXIBAZ",
  C: "IXQPDZA",
  J: "CLXSQIZEBDP",
};

/** Bands closer than this, such as E5a and E5b, cannot separate the ionosphere from the range. */
const MIN_BAND_SPACING_HZ = 200e6;
/** A preferred signal gives way to one that it covers less than this share of. */
const MIN_COVERAGE = 0.8;

export interface Candidate {
  code: ObservationCode;
  /** How many epochs have it. */
  count: number;
}

/** The best tracking mode on one band. */
export function bestOnBand<T extends Candidate>(system: System, band: number, candidates: readonly T[]): T | undefined {
  const onBand = candidates.filter(({ code }) => bandOf(code) === band);
  const most = Math.max(...onBand.map(({ count }) => count));
  const rank = ({ code }: T) => `${MODE_PREFERENCE[system]}${code[2]}`.indexOf(code[2]);
  return onBand.filter(({ count }) => count >= MIN_COVERAGE * most).sort((a, b) => rank(a) - rank(b))[0];
}

/**
 * The two bands that define a satellite's clock and TEC level in this receiver: those of the clock products where it
 * tracks them well, else the best others. One band when there is no usable second.
 */
export function datumBands(system: System, candidates: readonly Candidate[]): number[] {
  const coverage = (band: number) => bestOnBand(system, band, candidates)?.count ?? 0;
  const bands = [...new Set([...CLOCK_BANDS[system], ...candidates.map(({ code }) => bandOf(code)).sort()])];
  const pairs = bands.flatMap((high) =>
    bands
      .filter((low) => carrierHz(system, high) - carrierHz(system, low) > MIN_BAND_SPACING_HZ)
      .map((low) => ({ bands: [high, low], count: Math.min(coverage(high), coverage(low)) })),
  );
  const most = Math.max(1, ...pairs.map(({ count }) => count));
  const pair = pairs.find(({ count }) => count >= 0.5 * most);
  return pair ? pair.bands : bands.sort((a, b) => coverage(b) - coverage(a)).slice(0, 1);
}
