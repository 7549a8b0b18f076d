import { SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import { bandOf, ionosphereMPerTecu, isPhase } from "../base/signals.ts";
import { HALF_CYCLE } from "../formats/observations/index.ts";
import { LinkModel } from "./link-model.ts";
import type { StationChannel, StationTable } from "./station-table.ts";
import type { Signal, Track } from "./tracks.ts";

const L1_HZ = 1575.42e6;

export const channelsOf = ({ codes, phases }: Track, satellite: number): StationChannel[] =>
  [...codes, ...phases].map(({ code, frequencyHz, datum }) => ({
    satellite,
    code,
    frequencyHz,
    datum,
    ionosphereMPerTecu: ionosphereMPerTecu(frequencyHz) * (isPhase(code) ? -1 : 1),
    noiseFactor: isPhase(code) ? L1_HZ / frequencyHz : 1,
  }));

/** Walks the signals of one satellite through the day, and adds them to the table as observed minus computed. */
export class SignalWalk {
  readonly model: LinkModel;
  private readonly signals: Signal[];
  private readonly codeCount: number;
  /** Per band: its frequency, and the computed value of its codes and of its phases. */
  private readonly bandHz: Float64Array;
  private readonly computedM: Float64Array;
  /** Per signal: its entry in `computedM`, its pass or −1, that pass's whole cycles, and its latest sample. */
  private readonly computed: Int32Array;
  private readonly pass: Int32Array;
  private readonly removedM: Float64Array;
  private readonly latest: Int32Array;

  /** `breaks` are those of `findSlips`. The track's channels start at `firstChannel`. */
  constructor(
    track: Track,
    private readonly breaks: readonly Uint8Array[],
    private readonly firstChannel: number,
    private readonly table: Pick<StationTable, "observations" | "passes">,
  ) {
    const signals = [...track.codes, ...track.phases];
    const hzOfBand = new Map(signals.map(({ code, frequencyHz }) => [bandOf(code), frequencyHz]));
    this.signals = signals;
    this.codeCount = track.codes.length;
    this.model = new LinkModel(track.satellite, [...hzOfBand.keys()]);
    this.bandHz = Float64Array.from(hzOfBand.values());
    this.computedM = new Float64Array(2 * hzOfBand.size);
    this.computed = Int32Array.from(
      signals,
      ({ code }) => 2 * this.model.bands.indexOf(bandOf(code)) + Number(isPhase(code)),
    );
    this.pass = new Int32Array(signals.length).fill(-1);
    this.removedM = new Float64Array(signals.length);
    this.latest = new Int32Array(signals.length);
  }

  endPasses(): void {
    this.pass.fill(-1);
  }

  /** Takes the computed values from the model, which has just been evaluated. */
  compute(secondOrderMHz3: number): void {
    const { model, bandHz, computedM } = this;
    const { rangeM, bands } = model;
    for (let i = 0; i < bands.length; i++) {
      const sharedM = rangeM + model.receiverAntennaM[i] + model.satelliteAntennaM[i];
      computedM[2 * i] = sharedM + model.signalM(false, bands[i], bandHz[i], secondOrderMHz3);
      computedM[2 * i + 1] = sharedM + model.signalM(true, bands[i], bandHz[i], secondOrderMHz3);
    }
  }

  /** Writes a sample's observations from row `first` on, and returns the row after them. */
  append(sample: number, first: number): number {
    const { observations } = this.table;
    let o = first;
    for (let s = 0; s < this.signals.length; s++) {
      const valueM = this.signals[s].valueM[sample];
      if (Number.isNaN(valueM)) continue;
      const residualM = valueM - this.computedM[this.computed[s]];
      if (s >= this.codeCount && this.isBroken(s, sample))
        this.startPass(s, sample, residualM - observations.residualM[first]);
      this.latest[s] = sample;
      observations.channel[o] = this.firstChannel + s;
      observations.pass[o] = this.pass[s];
      observations.residualM[o++] = residualM - this.removedM[s];
    }
    return o;
  }

  private isBroken(s: number, sample: number): boolean {
    const breaks = this.breaks[s - this.codeCount];
    let marks = 0;
    for (let i = this.latest[s] + 1; i <= sample; i++) marks |= breaks[i];
    return marks !== 0 || this.pass[s] < 0;
  }

  private startPass(s: number, sample: number, beyondCodeM: number): void {
    const { frequencyHz, lli } = this.signals[s];
    const wavelengthM = SPEED_OF_LIGHT_M_S / frequencyHz;
    const removedCycles = Math.round(beyondCodeM / wavelengthM);
    const halfCycle = (lli[sample] & HALF_CYCLE) !== 0;
    this.pass[s] = this.table.passes.push({ channel: this.firstChannel + s, removedCycles, halfCycle }) - 1;
    this.removedM[s] = removedCycles * wavelengthM;
  }
}
