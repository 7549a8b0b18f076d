import { SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import { CLOCK_BANDS, carrierHz, type SatelliteId, type System, systemOf } from "../base/signals.ts";
import type { Day } from "../base/time.ts";
import { dot, unit, type Vec3 } from "../base/vector.ts";
import type { SimulationSettings } from "./options.ts";
import { type Label, Random } from "./random.ts";
import type { Site } from "./sites.ts";

/** Hardware delays of one signal, as Bias-SINEX counts them: observed minus true. */
export interface Delay {
  codeM: number;
  phaseM: number;
}

/** The two signals whose ionosphere-free code combination has no delay in a satellite. */
export const CLOCK_SIGNALS: Record<System, readonly [string, string]> = {
  G: ["1W", "2W"],
  R: ["1P", "2P"],
  E: ["1C", "5Q"],
  C: ["2I", "6I"],
  J: ["1C", "2L"],
};

/** On the two clock bands, one draw that scales like the ionosphere; elsewhere, a draw per band and one per mode. */
function codeDelayM(owner: Label[], system: System, signal: string, bandSigmaM: number, modeSigmaM: number): number {
  const band = Number(signal[0]);
  const [high, low] = CLOCK_BANDS[system];
  const draw = (what: Label, sigmaM: number) => new Random(...owner, system, "code", what).normal(sigmaM);
  const dispersiveM = draw("dispersive", bandSigmaM) * (carrierHz(system, high) / carrierHz(system, band)) ** 2;
  const bandM = band === high || band === low ? 0 : draw(band, bandSigmaM / 2);
  return dispersiveM + bandM + (CLOCK_SIGNALS[system].includes(signal) ? 0 : draw(signal, modeSigmaM));
}

const wavelengthM = (system: System, signal: string, channel = 0) =>
  SPEED_OF_LIGHT_M_S / carrierHz(system, Number(signal[0]), channel);

/** The tracking modes of a band share one phase delay, as after the alignment that RINEX 3 demands. */
export function satelliteDelay(seed: number, id: SatelliteId, signal: string): Delay {
  const system = systemOf(id);
  // Galileo's pilot and combined codes differ by centimetres, GPS C/A and P(Y) by decimetres.
  const codeM = codeDelayM([seed, id], system, signal, 2, system === "E" ? 0.03 : 0.3);
  return { codeM, phaseM: new Random(seed, id, "phase", signal[0]).uniform(-0.5, 0.5) * wavelengthM(system, signal) };
}

/** The receiver clock refers to the GPS clock signals. `channel` is that of a GLONASS satellite. */
export function receiverDelay(settings: SimulationSettings, site: Site, day: Day, name: string, channel = 0): Delay {
  const { seed, biasStep } = settings;
  const [system, signal] = [name[0] as System, name.slice(1)];
  const owner = [seed, site.name];
  let codeM = codeDelayM(owner, system, signal, 4, 0.3);
  if (system !== "G") codeM += new Random(...owner, system, "inter-system").normal(5);
  if (biasStep?.station === site.name && biasStep.signal === name && day >= biasStep.day) codeM += biasStep.stepM;

  const cycles = new Random(...owner, "phase", carrierHz(system, Number(signal[0]))).uniform(-0.5, 0.5);
  let phaseM = (cycles + (system === "G" ? 0 : site.receiver.interSystemCycles)) * wavelengthM(system, signal, channel);
  if (system === "R" && signal[0] !== "3" && channel !== 0) {
    codeM += channel * site.receiver.codeMPerChannel + new Random(...owner, "channel", signal[0], channel).normal(0.2);
    phaseM += channel * site.receiver.phaseMPerChannel;
  }
  return { codeM, phaseM };
}

/**
 * The L5 phase delay of a GPS IIF satellite. It is thermal, so it follows the angle between Sun and satellite once
 * and twice per revolution, and is largest when the Sun is near the orbital plane (Montenbruck et al. 2012).
 */
export function blockIifDelayM(satelliteM: Vec3, sunM: Vec3): number {
  const cos = dot(unit(satelliteM), unit(sunM));
  return 0.03 * cos + 0.03 * (cos * cos - 0.4);
}

/** A receiver's temperature: a daily cycle, and air conditioning that cycles faster. */
export const temperatureC = (secondOfDay: number): number =>
  22 - 3 * Math.cos((2 * Math.PI * secondOfDay) / 86_400) + 1.5 * Math.sin((2 * Math.PI * secondOfDay) / 7200);
