import type { ChannelBias } from "./channel-biases.ts";
import { ambiguities } from "./families/ambiguities.ts";
import { receiverClock } from "./families/clock.ts";
import { codeDelays, constrained, perLink, zeroOnDatum } from "./families/code-delays.ts";
import type { Family } from "./families/family.ts";
import { aprioriIonosphere } from "./families/ionosphere.ts";
import { phaseDrift } from "./families/phase-drift.ts";
import { kinematicPosition, staticPosition } from "./families/position.ts";
import { systemOffsets } from "./families/system-offsets.ts";
import { gradients, mappingError, zenithDelay } from "./families/troposphere.ts";
import type { StationSettings } from "./settings.ts";

/** Random walks, in m/√h. The thesis leaves the nodes free. */
const ZENITH_WALK = 0.003;
const GRADIENT_WALK = 0.0001;
const FREE_WALK = 2;

/** Free code delays would leave the wide lanes undetermined, so fixing constrains them where the biases are known. */
export const codeSetup = ({ setup, ambiguities }: StationSettings) =>
  setup === "raw-link" && ambiguities === "fixed" ? "raw-constrained" : setup;

/** The parameter families of a setup (thesis tables 5.1 and 7.7). */
export function familiesOf(
  settings: StationSettings,
  biases: readonly ChannelBias[],
  { hasIonex, zenithWetM }: { hasIonex: boolean; zenithWetM: number },
): Family[] {
  const setup = codeSetup(settings);
  const thesis = settings.weighting === "thesis";
  const delays = {
    "raw-link": perLink,
    "raw-constrained": constrained(hasIonex),
    "raw-zero": zeroOnDatum,
    "iono-free": zeroOnDatum,
  };
  const families = [
    settings.kinematic ? kinematicPosition : staticPosition,
    receiverClock,
    zenithDelay(settings.zenithIntervalS, thesis ? FREE_WALK : ZENITH_WALK),
    ambiguities(biases),
    codeDelays(delays[setup], biases),
    phaseDrift,
  ];
  if (settings.gradientIntervalS > 0)
    families.push(gradients(settings.gradientIntervalS, thesis ? FREE_WALK : GRADIENT_WALK));
  if (setup === "raw-constrained" && hasIonex) families.push(aprioriIonosphere);
  if (!thesis) families.push(mappingError(zenithWetM), systemOffsets);
  return families;
}
