import { SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import { ionosphereMPerTecu, type ObservationCode, type SatelliteId, systemOf } from "../base/signals.ts";
import { dayStartS } from "../base/time.ts";
import type { ObservationFile, SatelliteObservations } from "../formats/observations/index.ts";
import { Kernel } from "../station/kernel/kernel.ts";
import { LinkModel, linkModelBytes } from "../station/link-model.ts";
import { transmits } from "./constellation.ts";
import { receiverDelay, satelliteDelay } from "./delays.ts";
import { drawFaults, type Fault } from "./faults.ts";
import { createGround, type Ground } from "./ground.ts";
import type { SimulationSettings } from "./options.ts";
import { Random } from "./random.ts";
import { type Rays, traceRays } from "./rays.ts";
import { hasPhase, trackedSignals } from "./receivers.ts";
import type { Site } from "./sites.ts";
import type { Sky } from "./sky.ts";

/** At the zenith. */
const PHASE_SIGMA_M = 0.0007;
const PHASE_MULTIPATH_M = 0.0012;
const CODE_MULTIPATH_M = 0.12;
const MULTIPATH_CORRELATION_S = 150;

/** An unbroken stretch of one phase. Its observed cycles are range, delays and wind-up, plus `cycles`. */
export interface TruePass {
  satellite: SatelliteId;
  code: ObservationCode;
  /** The first and the last epoch, as seconds of the day. */
  fromS: number;
  untilS: number;
  cycles: number;
}

interface TrueFault extends Pick<Fault, "kind" | "band" | "size"> {
  satellite: SatelliteId;
  secondOfDay: number;
}

export interface SimulatedStation extends Ground {
  file: ObservationFile;
  /** Per satellite of the file, as long as its `epoch`. */
  slantTecu: number[][];
  passes: TruePass[];
  /** `band` is the RINEX band number. */
  faults: TrueFault[];
}

/** A first-order Gauss-Markov process, and white noise for a correlation of 0. It is 4.5 times as large at 7°. */
function noiseM(rays: Rays, sigmaM: number, correlation: number, random: Random): Float64Array {
  const values = new Float64Array(rays.epoch.length);
  const innovation = Math.sqrt(1 - correlation * correlation);
  for (let i = 0, state = random.normal(); sigmaM > 0 && i < values.length; i++) {
    state = correlation * state + random.normal(innovation);
    values[i] = sigmaM * state * (0.5 + 0.5 / rays.sinElevation[i]);
  }
  return values;
}

function observeSatellite(
  settings: SimulationSettings,
  sky: Sky,
  station: SimulatedStation,
  model: LinkModel,
  index: number,
): void {
  const { seed, noise, intervalS } = settings;
  const { site } = station;
  const { day, glonassChannels } = sky.products;
  const { id: satellite, block } = sky.satellites[index].model;
  const system = systemOf(satellite);
  const signals = trackedSignals(site.receiver, system, settings.signals).filter((s) => transmits(system, block, s));
  if (signals.length === 0) return;
  const rays = traceRays(settings, sky, station, model, sky.satellites[index], [
    ...new Set(signals.map((s) => Number(s[0]))),
  ]);
  const { epoch, slantTecu } = rays;
  if (epoch.length === 0) return;

  const faults = drawFaults(rays, intervalS, settings.faults, new Random(seed, site.name, day, satellite, "faults"));
  for (const { kind, sample, band, size } of faults) {
    station.faults.push({ satellite, secondOfDay: epoch[sample] * intervalS, kind, band: rays.bands[band].band, size });
  }
  const observed: SatelliteObservations = { satellite, epoch: Int32Array.from(epoch), codes: [], values: [], lli: [] };
  const record = (code: ObservationCode, values: Float64Array, lli = new Uint8Array(epoch.length)) => {
    observed.codes.push(code);
    observed.values.push(values);
    observed.lli.push(lli);
  };

  for (const [bandIndex, { band, frequencyHz, codeM, phaseM }] of rays.bands.entries()) {
    const reflections = new Random(seed, site.mount, day, satellite, band, "multipath");
    const correlation = Math.exp(-intervalS / MULTIPATH_CORRELATION_S);
    const codeMultipathM = noiseM(rays, noise * CODE_MULTIPATH_M, correlation, reflections);
    const phaseMultipathM = noiseM(rays, noise * PHASE_MULTIPATH_M, correlation, reflections);
    const mPerTecu = ionosphereMPerTecu(frequencyHz);
    const ownFaults = faults.filter((fault) => fault.band === bandIndex);

    for (const signal of signals.filter((name) => Number(name[0]) === band)) {
      const random = new Random(seed, site.name, day, satellite, signal);
      const sent = satelliteDelay(seed, satellite, signal);
      const received = receiverDelay(settings, site, day, system + signal, glonassChannels[satellite]);
      const codes = noiseM(rays, noise * site.receiver.codeSigmaM, 0, random);
      for (let i = 0; i < codes.length; i++) {
        codes[i] += codeM[i] + mPerTecu * slantTecu[i] + sent.codeM + received.codeM + codeMultipathM[i];
      }
      for (const { kind, sample, size } of ownFaults) if (kind === "code-outlier") codes[sample] += size;
      record(`C${signal}`, codes);
      if (!hasPhase(system, signal, signals)) continue;

      const code = `L${signal}`;
      const cyclesPerM = frequencyHz / SPEED_OF_LIGHT_M_S;
      const phases = noiseM(rays, noise * PHASE_SIGMA_M, 0, random);
      const lli = new Uint8Array(epoch.length);
      let pass: TruePass | undefined;
      for (let i = 0, next = 0; i < phases.length; i++) {
        const fault = next < ownFaults.length && ownFaults[next].sample === i ? ownFaults[next++] : undefined;
        const fromS = epoch[i] * intervalS;
        const rises = i === 0 || epoch[i] !== epoch[i - 1] + 1;
        if (!pass || rises || fault?.kind.endsWith("slip")) {
          const cycles = pass && fault ? pass.cycles + fault.size : random.integer(-200, 200);
          pass = { satellite, code, fromS, untilS: fromS, cycles };
          station.passes.push(pass);
          lli[i] = fault?.kind === "slip" || epoch[i] === 0 ? 0 : 1;
        }
        pass.untilS = fromS;
        const errorM = phases[i] + phaseMultipathM[i] + (fault?.kind === "phase-outlier" ? fault.size : 0);
        phases[i] =
          (phaseM[i] - mPerTecu * slantTecu[i] + sent.phaseM + received.phaseM + errorM) * cyclesPerM + pass.cycles;
      }
      record(code, phases, lli);
    }
  }
  station.file.satellites.push(observed);
  station.slantTecu.push(slantTecu);
}

/** One station's day: what its receiver records, and what is true. */
export function observe(settings: SimulationSettings, sky: Sky, site: Site): SimulatedStation {
  const ground = createGround(settings, site, sky);
  const [x, y, z] = ground.markerM.map(Math.round);
  const file: ObservationFile = {
    header: {
      version: 3.05,
      markerName: site.name,
      markerNumber: site.domes,
      approximatePositionM: [x, y, z],
      intervalS: settings.intervalS,
      equipment: [ground.equipment],
      glonassChannels: sky.products.glonassChannels,
    },
    originS: dayStartS(sky.products.day),
    offsetS: sky.secondOfDay,
    satellites: [],
  };
  const station: SimulatedStation = { ...ground, file, slantTecu: [], passes: [], faults: [] };
  const kernel = new Kernel(linkModelBytes(ground.epochs.length));
  const model = new LinkModel(
    kernel,
    ground.epochs.map(({ receiver }) => receiver),
  );
  for (const index of sky.satellites.keys()) observeSatellite(settings, sky, station, model, index);
  kernel.release();
  return station;
}
