import { RAD_PER_DEG } from "../base/constants.ts";
import { rounded } from "../base/statistics.ts";
import type { Adjustment } from "./adjustment/adjust.ts";
import type { Residuals } from "./residuals.ts";

const BAND_DEG = 5;
const BANDS = 90 / BAND_DEG;

export interface SignalStatistics {
  system: string;
  code: string;
  used: number;
  /** Outliers, and phases in passes too short to use. */
  rejected: number;
  /** Of the used observations' residuals, in metres. */
  rms: number;
  /** The signal's own noise at the zenith, as it was weighted. */
  sigma: number;
  /** The same RMS in bands of 5° from the horizon up; null where there is no observation. */
  rmsByElevation: (number | null)[];
}

export interface SatelliteStatistics {
  satellite: string;
  epochs: number;
  /** The estimated error of its orbit and clock, as it was weighted. */
  rangeSigma: number;
}

export function signalStatistics(
  { estimate, noise, rejected }: Adjustment,
  { residualM }: Residuals,
): SignalStatistics[] {
  const { links, observations } = estimate.design.table;
  const counts = new Float64Array(noise.signals.length * BANDS);
  const squares = new Float64Array(counts.length);
  const rejections = new Float64Array(noise.signals.length);
  for (let link = 0; link < links.epoch.length; link++) {
    const band = Math.max(0, Math.min(BANDS - 1, Math.floor(links.elevationRad[link] / RAD_PER_DEG / BAND_DEG)));
    for (let o = links.observationStart[link]; o < links.observationStart[link + 1]; o++) {
      const signal = noise.signalOf[observations.channel[o]];
      if (rejected[o] || observations.excluded[o]) rejections[signal]++;
      else {
        counts[signal * BANDS + band]++;
        squares[signal * BANDS + band] += residualM[o] * residualM[o];
      }
    }
  }
  const sum = (values: number[]) => values.reduce((total, value) => total + value);
  return noise.signals
    .map((name, signal) => {
      const [count, square] = [counts, squares].map((values) => [
        ...values.subarray(signal * BANDS, (signal + 1) * BANDS),
      ]);
      return {
        system: name[0],
        code: name.slice(1),
        used: sum(count),
        rejected: rejections[signal],
        rms: rounded(Math.sqrt(sum(square) / Math.max(1, sum(count))), 5),
        sigma: rounded(Math.sqrt(noise.signalM2[signal]), 5),
        rmsByElevation: count.map((n, band) => (n > 0 ? rounded(Math.sqrt(square[band] / n), 5) : null)),
      };
    })
    .filter(({ used, rejected }) => used + rejected > 0)
    .sort((a, b) => (a.system + a.code < b.system + b.code ? -1 : 1));
}

export function satelliteStatistics({ estimate, noise }: Adjustment): SatelliteStatistics[] {
  const { satellites, links } = estimate.design.table;
  const epochs = new Int32Array(satellites.length);
  for (const satellite of links.satellite) epochs[satellite]++;
  return satellites
    .map(({ id }, s) => ({ satellite: id, epochs: epochs[s], rangeSigma: rounded(Math.sqrt(noise.satelliteM2[s]), 4) }))
    .filter((satellite) => satellite.epochs > 0);
}
