import { isPhase, systemOf } from "../../base/signals.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { StationSettings } from "../settings.ts";
import { type StationTable, signalsOf } from "../station-table.ts";

const START = { satelliteM: 0.005, troposphereM: 0.002 };
const FLOOR = { phaseM: 0.0003, codeM: 0.02, satelliteM: 0.002, troposphereM: 0.0005 };
/** Variances are estimated on about this many links, which pins them to a few per cent. */
const SAMPLED_LINKS = 6000;
const ROUNDS = 8;
/** How many observations' worth of trust goes to the value before, or to the satellite's system. */
const PRIOR_COUNT = 10;

/**
 * The stochastic model. Each signal has its own noise, rising toward the horizon. All signals of a link also share a
 * range error: the satellite's orbit and clock, and the slant troposphere. Without that shared part, a satellite with
 * five frequencies would count several times as much as its orbit deserves.
 */
export class NoiseModel {
  /** At the zenith, per signal such as `GL1C`. */
  readonly signals: string[];
  readonly signalM2: Float64Array;
  readonly satelliteM2: Float64Array;
  troposphereM2 = START.troposphereM ** 2;
  private readonly constant: boolean;

  constructor(
    private readonly kernel: Kernel,
    private readonly table: StationTable,
    settings: StationSettings,
  ) {
    const { signals, signalOf } = signalsOf(table);
    this.signals = signals;
    this.signalM2 = Float64Array.from(this.signals, (_, signal) => {
      const { code, noiseFactor } = table.channels[signalOf.indexOf(signal)];
      return (noiseFactor * (isPhase(code) ? settings.phaseSigmaM : settings.codeSigmaM)) ** 2;
    });
    this.satelliteM2 = new Float64Array(table.satellites.length).fill(START.satelliteM ** 2);
    this.constant = settings.weighting === "thesis";
    const components = this.putVariances();
    kernel.reserve({
      componentSquares: components,
      componentRedundancies: components,
      cosecant2: table.links.epoch.length,
    });
    kernel.routines.findCosecants();
  }

  /** Gives the kernel's observations the model's weights, with no regard to outliers. */
  weigh(): void {
    this.kernel.routines.weighLinks(this.constant);
  }

  /**
   * Variance component estimation (Förstner 1979) on the kernel's latest solution: each variance is scaled by its
   * residuals' weighted square sum over its share of the redundancy. Only the links' own unknowns are solved again
   * between rounds.
   */
  learn(unknownsPerEpoch: number): void {
    if (this.constant) return;
    const { kernel, signals } = this;
    const links = this.table.links.epoch.length;
    const rangeRedundancy = Math.max(0.2, 1 - (unknownsPerEpoch * this.table.epochs.secondOfDay.length) / links);
    for (let round = 0; round < ROUNDS; round++) {
      kernel.routines.sumComponents(Math.ceil(links / SAMPLED_LINKS), rangeRedundancy);
      const [squares, redundancies] = [kernel.view("componentSquares"), kernel.view("componentRedundancies")];
      const ratio = (index: number) => (squares[index] + PRIOR_COUNT) / (redundancies[index] + PRIOR_COUNT);
      for (const [index, name] of signals.entries()) {
        const floorM = isPhase(name.slice(1)) ? FLOOR.phaseM : FLOOR.codeM;
        this.signalM2[index] = Math.max(floorM ** 2, this.signalM2[index] * ratio(index));
      }
      this.troposphereM2 = Math.max(FLOOR.troposphereM ** 2, this.troposphereM2 * ratio(squares.length - 1));
      this.updateSatellites(squares.subarray(signals.length, -1), redundancies.subarray(signals.length, -1));
      this.putVariances();
    }
  }

  /** Returns their number. */
  private putVariances(): number {
    this.kernel.putJoined("componentM2", [this.signalM2, this.satelliteM2, [this.troposphereM2]]);
    return this.kernel.view("componentM2").length;
  }

  /** Few residuals can look small by chance, or because ambiguities absorb them: each satellite leans on its system. */
  private updateSatellites(squares: Float64Array, redundancies: Float64Array): void {
    const systems = this.table.satellites.map(({ id }) => systemOf(id));
    const totals = squares.map((square, index) => square * this.satelliteM2[index]);
    for (const system of new Set(systems)) {
      const members = [...systems.keys()].filter((index) => systems[index] === system);
      const sum = (values: Float64Array) => members.reduce((total, index) => total + values[index], 0);
      const systemM2 = (sum(totals) + START.satelliteM ** 2) / (sum(redundancies) + 1);
      for (const index of members) {
        const varianceM2 = (totals[index] + PRIOR_COUNT * systemM2) / (redundancies[index] + PRIOR_COUNT);
        this.satelliteM2[index] = Math.max(FLOOR.satelliteM ** 2, varianceM2);
      }
    }
  }
}
