import { rounded } from "../base/statistics.ts";
import type { Adjustment } from "./adjustment/adjust.ts";
import type { Estimate } from "./adjustment/estimate.ts";
import { signalsOf } from "./station-table.ts";

const BAND_DEG = 5;
const BANDS = 90 / BAND_DEG;

/** Rings of equal width from the horizon to the zenith, each in so many equal sectors from north through east. */
type SkyGrid = readonly number[];
export const ELEVATION_BANDS: SkyGrid = Array.from({ length: BANDS }, () => 1);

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

/** Sums of the used observations' residuals, per signal and cell of the grid. */
export function sumResiduals({ kernel, design }: Estimate, grid: SkyGrid) {
  const firstCell = [0];
  for (const [ring, sectors] of grid.entries()) firstCell.push(firstCell[ring] + sectors);
  const cells = firstCell[grid.length];
  const signals = signalsOf(design.table).signals.length;
  const size = signals * cells;
  kernel.put({ firstCell });
  kernel.reserve({ cellCounts: size, cellSums: size, cellSquares: size });
  kernel.reserve({ unusedCounts: signals, channelCounts: design.table.channels.length });
  kernel.routines.sumResiduals();
  return {
    counts: kernel.view("cellCounts").slice(),
    sumsM: kernel.view("cellSums").slice(),
    squaresM2: kernel.view("cellSquares").slice(),
    /** Per signal: its rejected and excluded observations. */
    unused: kernel.view("unusedCounts").slice(),
    /** Per channel: all its observations. */
    ofChannel: kernel.view("channelCounts").slice(),
  };
}

/** From sums by `ELEVATION_BANDS`. */
export function signalStatistics({ noise }: Adjustment, sums: ReturnType<typeof sumResiduals>): SignalStatistics[] {
  const sum = (values: number[]) => values.reduce((total, value) => total + value);
  return noise.signals
    .map((name, signal) => {
      const [count, square] = [sums.counts, sums.squaresM2].map((values) => [
        ...values.subarray(signal * BANDS, (signal + 1) * BANDS),
      ]);
      return {
        system: name[0],
        code: name.slice(1),
        used: sum(count),
        rejected: sums.unused[signal],
        rms: rounded(Math.sqrt(sum(square) / Math.max(1, sum(count))), 5),
        sigma: rounded(Math.sqrt(noise.signalM2[signal]), 5),
        rmsByElevation: count.map((n, band) => (n > 0 ? rounded(Math.sqrt(square[band] / n), 5) : null)),
      };
    })
    .filter(({ used, rejected }) => used + rejected > 0)
    .sort((a, b) => (a.system + a.code < b.system + b.code ? -1 : 1));
}

export function satelliteStatistics({ estimate, noise }: Adjustment): SatelliteStatistics[] {
  const { table } = estimate.design;
  const epochs = table.linkCounts;
  return table.satellites
    .map(({ id }, s) => ({ satellite: id, epochs: epochs[s], rangeSigma: rounded(Math.sqrt(noise.satelliteM2[s]), 4) }))
    .filter((satellite) => satellite.epochs > 0);
}
