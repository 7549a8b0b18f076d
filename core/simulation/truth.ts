import { type Day, dayFolder, dayStartS, formatTime, SECONDS_PER_DAY } from "../base/time.ts";
import { writeBiasSinex } from "../formats/bias-sinex.ts";
import { writeErp } from "../formats/erp.ts";
import { type ClockSeries, writeClocks } from "../formats/rinex-clock.ts";
import { type Sinex, writeSinex } from "../formats/sinex/index.ts";
import { type TroposphereSeries, writeTroposphereSinex } from "../formats/troposphere-sinex.ts";
import { trueBiases } from "./biases.ts";
import { csv, packed, type SimulatedFile, simulatedName } from "./files.ts";
import type { SimulatedStation } from "./observe.ts";
import type { SimulationSettings } from "./options.ts";
import { MASK_DEG } from "./rays.ts";
import type { Simulation } from "./simulation.ts";
import { markerOn } from "./sites.ts";
import { AGENCY, type Sky } from "./sky.ts";

/** The true coordinates and velocities, at noon of a day. */
export function trueFrame({ settings, sites }: Simulation, day: Day): Sinex {
  const coordinates = sites.map((site): Sinex["coordinates"][number] => ({
    station: site.name,
    domes: site.domes,
    solution: 1,
    fromS: dayStartS(settings.from),
    untilS: dayStartS(settings.from + settings.days),
    epochS: dayStartS(day) + SECONDS_PER_DAY / 2,
    positionM: markerOn(site, day, settings),
    sigmaM: [0.001, 0.001, 0.001],
    velocityMPerYear: site.velocityMPerYear,
  }));
  return { agency: AGENCY, comments: ["Simulated"], coordinates, equipment: [], postSeismic: [], vehicles: [] };
}

/** Gathers a day's truth station by station, so that no station's observations need be kept. */
export class DayTruth {
  private readonly clocks: ClockSeries[] = [];
  private readonly zenithDelays: TroposphereSeries[] = [];
  private readonly passes: (string | number)[][] = [];
  private readonly faults: (string | number)[][] = [];
  private readonly folder: string;
  private readonly timeS: Float64Array;
  private readonly times: string[];
  private readonly settings: SimulationSettings;
  private mapping = "";

  constructor(
    private readonly simulation: Simulation,
    private readonly sky: Sky,
  ) {
    this.settings = simulation.settings;
    this.folder = `truth/${dayFolder(sky.products.day)}`;
    this.timeS = sky.secondOfDay.map((second) => dayStartS(sky.products.day) + second);
    this.times = Array.from(this.timeS, (timeS) => formatTime(timeS));
  }

  /** Returns the files that belong to this station alone. */
  add({ site: { name }, markerM: positionM, epochs, passes, faults, mapping }: SimulatedStation): SimulatedFile[] {
    const { timeS, times, settings } = this;
    const column = (value: (epoch: SimulatedStation["epochs"][number]) => number) =>
      Float64Array.from(epochs.map(value));
    const time = (secondOfDay: number) => times[secondOfDay / settings.intervalS];
    this.mapping = mapping;
    this.clocks.push({ name, timeS, clockS: column(({ clockS }) => clockS), positionM });
    this.zenithDelays.push({
      station: name,
      positionM,
      timeS,
      zenithM: column(({ receiver }) => receiver.zenithHydrostaticM + receiver.zenithWetM),
      zenithSigmaM: column(() => 0),
      northM: column(({ northGradientM }) => northGradientM),
      eastM: column(({ eastGradientM }) => eastGradientM),
    });
    for (const p of passes) this.passes.push([name, p.satellite, p.code, time(p.fromS), time(p.untilS), p.cycles]);
    for (const f of faults)
      this.faults.push([name, f.satellite, f.band, time(f.secondOfDay), f.kind, +f.size.toFixed(4)]);

    const files: SimulatedFile[] = [];
    if (settings.moving?.station === name) {
      const rows = epochs.map(({ markerM }, i) => [times[i], ...markerM.map((valueM) => valueM.toFixed(4))]);
      files.push({ path: `${this.folder}trajectory.csv`, bytes: csv("time,x,y,z", rows) });
    }
    if (settings.thermal?.station === name) {
      const rows = epochs.map(({ temperatureC }, i) => [times[i], temperatureC.toFixed(3)]);
      files.push({ path: `${this.folder}temperature.csv`, bytes: csv("time,temperature_c", rows) });
    }
    return files;
  }

  /** All but orbits and ionosphere maps, whose bytes the archive may share. */
  files(): SimulatedFile[] {
    const { simulation, sky, settings } = this;
    const { day, clocks, earthRotation } = sky.products;
    const troposphere = { agency: AGENCY, mapping: this.mapping, cutoffDeg: MASK_DEG, stations: this.zenithDelays };
    return Object.entries({
      [simulatedName(day, "SOL.SNX")]: writeSinex(trueFrame(simulation, day)),
      [simulatedName(day, "CLK.CLK", sky.clockIntervalS)]: writeClocks({ ...clocks, receivers: this.clocks }),
      [simulatedName(day, "TRO.TRO", settings.intervalS)]: writeTroposphereSinex(troposphere),
      [simulatedName(day, "OSB.BIA")]: writeBiasSinex(trueBiases(settings, sky, simulation.sites)),
      [simulatedName(day, "ERP.ERP")]: writeErp(earthRotation, "Simulated"),
      "ambiguities.csv.gz": csv("station,satellite,code,from,until,cycles", this.passes),
      "faults.csv.gz": csv("station,satellite,band,time,kind,size", this.faults),
    }).map(([name, bytes]) => ({ path: `${this.folder}${name}`, bytes: packed(bytes) }));
  }
}
