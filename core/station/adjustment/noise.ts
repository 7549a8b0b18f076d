import { isPhase, systemOf } from "../../base/signals.ts";
import type { StationSettings } from "../settings.ts";
import { type StationTable, signalName } from "../station-table.ts";
import type { Weights } from "./design.ts";
import type { Estimate } from "./estimate.ts";
import { LinkFit } from "./link-fit.ts";

const START = { satelliteM: 0.005, troposphereM: 0.002 };
const FLOOR = { phaseM: 0.0003, codeM: 0.02, satelliteM: 0.002, troposphereM: 0.0005 };
/** The thesis has no range error of its own. */
const NO_RANGE_ERROR_M2 = 1e-10;
/** Variances are estimated on about this many links, which pins them to a few per cent. */
const SAMPLED_LINKS = 6000;
const ROUNDS = 8;
/** Squared normalised residuals are capped here, so that outliers don't inflate a variance. */
const CAP = 9;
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
  readonly signalOf: Int32Array;
  private readonly constant: boolean;
  private readonly cosecant2: Float64Array;

  constructor(
    private readonly table: StationTable,
    settings: StationSettings,
  ) {
    const names = table.channels.map((channel) => signalName(table, channel));
    this.signals = [...new Set(names)];
    this.signalOf = Int32Array.from(names, (name) => this.signals.indexOf(name));
    this.signalM2 = Float64Array.from(this.signals, (name) => {
      const { code, noiseFactor } = table.channels[names.indexOf(name)];
      return (noiseFactor * (isPhase(code) ? settings.phaseSigmaM : settings.codeSigmaM)) ** 2;
    });
    this.satelliteM2 = new Float64Array(table.satellites.length).fill(START.satelliteM ** 2);
    this.constant = settings.weighting === "thesis";
    this.cosecant2 = table.links.elevationRad.map((rad) => 1 / Math.max(Math.sin(rad), 0.02) ** 2);
  }

  /** The model's weights, with no regard to outliers. */
  weights(): Weights {
    const { links, observations } = this.table;
    const weights = {
      observation: new Float64Array(observations.channel.length),
      range: new Float64Array(links.epoch.length),
    };
    for (let link = 0; link < links.epoch.length; link++) this.weigh(link, weights);
    return weights;
  }

  private weigh(link: number, weights: Weights): void {
    const { links, observations } = this.table;
    const cosecant2 = this.cosecant2[link];
    const factor = this.constant ? 1 : 0.5 + 0.5 * cosecant2;
    for (let o = links.observationStart[link]; o < links.observationStart[link + 1]; o++) {
      const varianceM2 = factor * this.signalM2[this.signalOf[observations.channel[o]]];
      weights.observation[o] = observations.excluded[o] ? 0 : 1 / varianceM2;
    }
    const rangeM2 =
      this.satelliteM2[links.satellite[link]] + this.troposphereM2 * cosecant2 + links.productSigmaM[link] ** 2;
    weights.range[link] = 1 / (this.constant ? NO_RANGE_ERROR_M2 : rangeM2);
  }

  /**
   * Variance component estimation (Förstner 1979): each variance is scaled by its residuals' weighted square sum over
   * its share of the redundancy. Only the links' own unknowns are solved again between rounds.
   */
  learn(estimate: Estimate): void {
    if (this.constant) return;
    const { links, observations, epochs, satellites } = this.table;
    const linkCount = links.epoch.length;
    const stride = Math.ceil(linkCount / SAMPLED_LINKS);
    const lost = (estimate.design.epochColumns.length * epochs.secondOfDay.length) / linkCount;
    const rangeRedundancy = Math.max(0.2, 1 - lost);
    const weights = { observation: new Float64Array(observations.channel.length), range: new Float64Array(linkCount) };
    const fit = new LinkFit(estimate.design);

    for (let round = 0; round < ROUNDS; round++) {
      const [signal, satellite, troposphere] = [this.signals.length, satellites.length, 1].map((n) => new Ratios(n));
      for (let epoch = 0; epoch < epochs.secondOfDay.length; epoch += stride) {
        for (let link = epochs.linkStart[epoch]; link < epochs.linkStart[epoch + 1]; link++) {
          this.weigh(link, weights);
          fit.load(link, estimate.reducedM, weights);
          for (let i = 0, o = links.observationStart[link]; i < fit.count; i++, o++) {
            if (fit.weight[i] === 0) continue;
            signal.add(
              this.signalOf[observations.channel[o]],
              fit.weight[i] * fit.residualM(i) ** 2,
              fit.redundancy(i),
              1,
            );
          }
          const square = fit.rangePriorWeight * fit.rangeErrorM ** 2;
          const redundancy = (1 - fit.geometryShare) * rangeRedundancy;
          const own = links.satellite[link];
          satellite.add(own, square, redundancy, this.satelliteM2[own] * fit.rangePriorWeight);
          troposphere.add(0, square, redundancy, this.troposphereM2 * this.cosecant2[link] * fit.rangePriorWeight);
        }
      }
      for (const [index, name] of this.signals.entries()) {
        const floorM = isPhase(name.slice(1)) ? FLOOR.phaseM : FLOOR.codeM;
        this.signalM2[index] = Math.max(floorM ** 2, this.signalM2[index] * signal.ratio(index));
      }
      this.troposphereM2 = Math.max(FLOOR.troposphereM ** 2, this.troposphereM2 * troposphere.ratio(0));
      this.updateSatellites(satellite);
    }
  }

  /** Few residuals can look small by chance, or because ambiguities absorb them: each satellite leans on its system. */
  private updateSatellites({ squares, redundancies }: Ratios): void {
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

class Ratios {
  readonly squares: Float64Array;
  readonly redundancies: Float64Array;

  constructor(count: number) {
    this.squares = new Float64Array(count);
    this.redundancies = new Float64Array(count);
  }

  /** `share` is the component's part of the variance behind this residual. */
  add(index: number, weightedSquare: number, redundancy: number, share: number): void {
    this.squares[index] += share * Math.min(weightedSquare, CAP * redundancy);
    this.redundancies[index] += share * redundancy;
  }

  ratio(index: number): number {
    return (this.squares[index] + PRIOR_COUNT) / (this.redundancies[index] + PRIOR_COUNT);
  }
}
