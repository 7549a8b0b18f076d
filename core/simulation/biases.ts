import { M_PER_NS } from "../base/constants.ts";
import { SYSTEMS, systemOf } from "../base/signals.ts";
import { dayStartS, SECONDS_PER_DAY } from "../base/time.ts";
import type { Bias, BiasFile } from "../formats/bias-sinex.ts";
import { transmits } from "./constellation.ts";
import { CLOCK_SIGNALS, type Delay, receiverDelay, satelliteDelay } from "./delays.ts";
import type { SimulationSettings } from "./options.ts";
import { RECEIVER_TYPES, trackedSignals } from "./receivers.ts";
import type { Site } from "./sites.ts";
import { AGENCY, type Sky } from "./sky.ts";

/** The true code and phase biases of all satellites, and of these sites. A GLONASS receiver bias is per satellite. */
export function trueBiases(settings: SimulationSettings, sky: Sky, sites: readonly Site[]): BiasFile {
  const { day, glonassChannels, antex } = sky.products;
  const span = { fromS: dayStartS(day), untilS: dayStartS(day) + SECONDS_PER_DAY };
  const biases: Bias[] = [];
  const add = (owner: Pick<Bias, "satellite" | "vehicle" | "station">, signal: string, { codeM, phaseM }: Delay) => {
    const row = { ...owner, ...span, kind: "OSB" as const, code2: "", sigmaNs: 0 };
    biases.push(
      { ...row, code: `C${signal}`, valueNs: codeM / M_PER_NS },
      { ...row, code: `L${signal}`, valueNs: phaseM / M_PER_NS },
    );
  };

  for (const { id, vehicle, block } of sky.satellites.map(({ model }) => model)) {
    const system = systemOf(id);
    const tracked = RECEIVER_TYPES.flatMap((type) => trackedSignals(type, system, settings.signals));
    for (const signal of [...new Set([...CLOCK_SIGNALS[system], ...tracked])].sort()) {
      if (!transmits(system, block, signal)) continue;
      add({ satellite: id, vehicle, station: "" }, signal, satelliteDelay(settings.seed, id, signal));
    }
  }
  const systems = SYSTEMS.filter((system) => sky.satellites.some(({ model }) => model.id[0] === system));
  for (const site of sites) {
    for (const satellite of systems.flatMap((system) => (system === "R" ? Object.keys(glonassChannels) : system))) {
      for (const signal of trackedSignals(site.receiver, systemOf(satellite), settings.signals)) {
        const delay = receiverDelay(settings, site, day, satellite[0] + signal, glonassChannels[satellite]);
        add({ satellite, vehicle: "", station: site.name }, signal, delay);
      }
    }
  }
  return {
    agency: AGENCY,
    comments: ["Simulated"],
    antennaModel: antex.model,
    clockReferences: Object.fromEntries(systems.map((system) => [system, CLOCK_SIGNALS[system].map((s) => `C${s}`)])),
    biases,
  };
}
