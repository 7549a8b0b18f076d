import type { Random } from "./random.ts";
import type { Rays } from "./rays.ts";

/** Per hour of one satellite at the zenith. They grow toward the horizon. */
const SLIPS_PER_HOUR = 0.012;
/** Per observation of one satellite. */
const OUTLIER_RATE = 0.001;

/** `sample` counts within the satellite's rays, and `band` indexes their bands. */
export interface Fault {
  kind: "flagged-slip" | "slip" | "code-outlier" | "phase-outlier";
  sample: number;
  band: number;
  /** Cycles for a slip, metres for an outlier. */
  size: number;
}

/** Cycles on each band: on one alone, or on all, among them the sizes that one of the usual detectors is blind to. */
function slipCycles({ bands }: Rays, random: Random): number[] {
  const sign = random.uniform() < 0.5 ? -1 : 1;
  const one = random.integer(0, bands.length - 1);
  const highestHz = Math.max(...bands.map(({ frequencyHz }) => frequencyHz));
  switch (random.integer(0, 4)) {
    case 0:
      return bands.map(() => sign);
    case 1:
      return bands.map(({ frequencyHz }) => sign * Math.round((9 * frequencyHz) / highestHz));
    case 2:
      return bands.map(() => sign * random.integer(1, 1000));
    default:
      return bands.map((_, band) => (band === one ? sign * random.integer(1, 20) : 0));
  }
}

/** In time order. Half of the slips carry the loss-of-lock flag. */
export function drawFaults(rays: Rays, intervalS: number, scale: number, random: Random): Fault[] {
  const faults: Fault[] = [];
  for (let sample = 1; scale > 0 && sample < rays.epoch.length; sample++) {
    const slipChance = (scale * SLIPS_PER_HOUR * intervalS) / 3600 / rays.sinElevation[sample];
    const draw = random.uniform();
    if (rays.epoch[sample] !== rays.epoch[sample - 1] + 1) continue;
    if (draw < slipChance) {
      const kind = random.uniform() < 0.5 ? "flagged-slip" : "slip";
      for (const [band, size] of slipCycles(rays, random).entries())
        if (size !== 0) faults.push({ kind, sample, band, size });
    } else if (draw < slipChance + scale * OUTLIER_RATE) {
      const [band, sign] = [random.integer(0, rays.bands.length - 1), random.uniform() < 0.5 ? -1 : 1];
      if (random.uniform() < 0.8)
        faults.push({ kind: "code-outlier", sample, band, size: sign * random.uniform(5, 60) });
      else faults.push({ kind: "phase-outlier", sample, band, size: sign * random.uniform(0.03, 0.08) });
    }
  }
  return faults;
}
