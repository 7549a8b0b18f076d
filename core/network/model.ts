import { Adjustment } from "./adjustment/adjustment.ts";
import type { FamilyFactory } from "./adjustment/design.ts";
import { type NamedValues, Unknowns } from "./adjustment/unknowns.ts";
import type { BiasDatum } from "./bias-datum.ts";
import type { NetworkExtension } from "./extension.ts";
import { ambiguities, type Fixes } from "./families/ambiguities.ts";
import { receiverClock, satelliteClocks } from "./families/clocks.ts";
import { codeBiases } from "./families/code-biases.ts";
import { globalFamily } from "./families/global.ts";
import { phaseDrift } from "./families/phase-drift.ts";
import { position } from "./families/position.ts";
import { systemOffsets } from "./families/system-offsets.ts";
import { troposphere } from "./families/troposphere.ts";
import { estimatesClocks, type NetworkSettings } from "./settings.ts";
import type { Site, SiteOptions } from "./site.ts";

/** What all adjustments of one day have in common. */
export interface NetworkModel {
  settings: NetworkSettings;
  datum: BiasDatum;
  /** The seconds of the day at which satellite clocks are estimated. */
  epochs: number[];
  /** Whether the stations ran on precise orbits and clocks. */
  preciseClocks: boolean;
  extension?: NetworkExtension;
}

export const siteOptions = (settings: NetworkSettings): SiteOptions => ({
  dual: settings.setup === "iono-free",
  nominalPhases: estimatesClocks(settings),
});

function families({ settings, datum, epochs, extension }: NetworkModel, fixes: Fixes): FamilyFactory[] {
  return [
    position,
    troposphere(settings),
    receiverClock,
    ...(estimatesClocks(settings) ? [satelliteClocks(epochs)] : []),
    ...(extension?.families.map(globalFamily) ?? [systemOffsets]),
    codeBiases(datum, !estimatesClocks(settings)),
    ambiguities(fixes),
    phaseDrift,
  ];
}

/** Not yet solved. It starts from the values in `start`. */
export const jointAdjustment = (model: NetworkModel, sites: readonly Site[], fixes: Fixes, start?: NamedValues) =>
  new Adjustment(new Unknowns(start), sites, families(model, fixes));

/** One station, with everything of the satellites held at its value in `start`. */
export const stationAdjustment = (model: NetworkModel, site: Site, fixes: Fixes, start: NamedValues) =>
  new Adjustment(new Unknowns(start, true), [site], families(model, fixes));
