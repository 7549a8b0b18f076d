import { bandOf, carrierHz, type ObservationCode, type SatelliteId, SYSTEMS, type System } from "../../base/signals.ts";
import type { FamilyFactory } from "../adjustment/design.ts";
import { type BiasDatum, type BiasPrior, receiverCodes } from "../bias-datum.ts";
import type { AddPartial } from "../extension.ts";
import { arcName } from "./ambiguities.ts";

/**
 * What multipath and the receiver's response to one satellite's signal leave in the mean of an arc. GLONASS adds the
 * part of its channel-dependent bias that is not linear, and BeiDou the standing multipath of its high orbits.
 */
const ARC_SIGMA_M: Record<System, number> = { G: 0.08, R: 0.6, E: 0.08, C: 0.2, J: 0.08 };
const SLOPE_SIGMA_M = 0.2;
const SYSTEM_SIGMA_M = 1000;
const CLOCK_OFFSET_SIGMA_M = 3;

export const BIAS_NAMES = {
  satellite: (id: SatelliteId, code: ObservationCode) => `${id} ${code} satellite bias`,
  /** Between a held clock and the codes that it should refer to. */
  clockOffset: (id: SatelliteId) => `${id} code offset`,
  receiver: (station: string, system: System, code: ObservationCode) => `${station} ${system} ${code} receiver bias`,
  system: (station: string, system: System) => `${station} ${system} system bias`,
  slope: (station: string, band: number) => `${station} R band ${band} bias per channel`,
};

/** 0 on the bands that all satellites share. */
export function glonassChannel(band: number, frequencyHz: number): number {
  const spacingHz = carrierHz("R", band, 1) - carrierHz("R", band, 0);
  return spacingHz > 0 ? (frequencyHz - carrierHz("R", band, 0)) / spacingHz : 0;
}

/** The daily bias of each code in its satellite and in its receiver (thesis eq. 4.1), and what each arc adds to it. */
export const codeBiases =
  (datum: BiasDatum, clocksHeld: boolean): FamilyFactory =>
  (site, unknowns) => {
    const main = receiverCodes(site);
    const clockSystem = SYSTEMS.find((system) => main[system]);
    const daily = (name: string, { knownM, sigmaM }: BiasPrior, shared: boolean, add: AddPartial, partial = 1) => {
      if (sigmaM > 0) add(unknowns.declare(name, { scope: "lasting", sigma: sigmaM, shared }), partial);
      return knownM;
    };
    const free = (sigmaM: number) => ({ knownM: 0, sigmaM });
    return {
      constant({ arc, code, pass, frequencyHz }, add) {
        if (pass >= 0) return 0;
        const { satellite, system } = site.arcs[arc];
        add(unknowns.declare(`${arcName(site, arc)} ${code}`, { scope: "arc", sigma: ARC_SIGMA_M[system] }), 1);
        if (clocksHeld) daily(BIAS_NAMES.clockOffset(satellite), free(CLOCK_OFFSET_SIGMA_M), true, add);
        if (system !== clockSystem) daily(BIAS_NAMES.system(site.name, system), free(SYSTEM_SIGMA_M), false, add);
        const channel = system === "R" ? glonassChannel(bandOf(code), frequencyHz) : 0;
        if (channel !== 0) daily(BIAS_NAMES.slope(site.name, bandOf(code)), free(SLOPE_SIGMA_M), false, add, channel);
        const receiver = datum.receiver(site.name, system, code, main[system]?.includes(code) ?? false);
        return (
          daily(BIAS_NAMES.satellite(satellite, code), datum.satellite(satellite, code), true, add) +
          daily(BIAS_NAMES.receiver(site.name, system, code), receiver, false, add)
        );
      },
    };
  };
