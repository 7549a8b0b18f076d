import { SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import { bandOf, carrierHz, isPhase } from "../base/signals.ts";
import { median, robustSigma } from "../base/statistics.ts";
import type { SatelliteObservations } from "../formats/observations/index.ts";

/** Over this much change in range, half a metre of code noise is a twentieth of a channel. */
const MIN_RANGE_CHANGE_M = 30_000;
const MIN_SAMPLES = 5;
/** A long track is sampled at about this many places. */
const USUAL_SAMPLES = 50;

/** The frequency channel that the data shows: the phase's change in cycles over the code's in metres is f / c. */
export function deriveGlonassChannel({ codes, values }: SatelliteObservations): number | undefined {
  const phase = codes.findIndex((code) => isPhase(code) && bandOf(code) === 1);
  const code = codes.findIndex((code) => code[0] === "C" && bandOf(code) === 1);
  if (phase < 0 || code < 0) return undefined;
  const [cycles, rangeM] = [values[phase], values[code]];
  const centreHz = carrierHz("R", 1, 0);
  const spacingHz = carrierHz("R", 1, 1) - centreHz;

  const channels: number[] = [];
  const skipped = Math.floor(cycles.length / USUAL_SAMPLES);
  for (let i = 0, from = -1; i < cycles.length; i++) {
    if (Number.isNaN(cycles[i] + rangeM[i])) continue;
    if (from >= 0) {
      if (Math.abs(rangeM[i] - rangeM[from]) < MIN_RANGE_CHANGE_M) continue;
      const frequencyHz = (SPEED_OF_LIGHT_M_S * (cycles[i] - cycles[from])) / (rangeM[i] - rangeM[from]);
      channels.push((frequencyHz - centreHz) / spacingHz);
    }
    from = from >= 0 && skipped > 0 ? -1 : i;
    if (from < 0) i += skipped;
  }
  if (channels.length < MIN_SAMPLES) return undefined;
  const channel = Math.round(median(channels));
  // Channels ran up to 24 before the frequency plan of 2005.
  return channel >= -7 && channel <= 24 && robustSigma(channels, channel) < 0.25 ? channel + 0 : undefined;
}
