import type { Warn } from "../../base/diagnostics.ts";
import { bandOf, systemOf } from "../../base/signals.ts";
import type { Antex } from "../../formats/antex.ts";
import { calibrationFor, findSatelliteAntenna } from "../../models/antenna.ts";
import type { Difference } from "./differences.ts";

/**
 * Takes the satellite antennas' dependence on frequency, up to a metre on BeiDou-2, out of one receiver's differences
 * of codes. The value at the nadir serves, since no station is more than 15° from it.
 */
export function withoutAntennaOffsets(differences: readonly Difference[], antex: Antex, warn: Warn): Difference[] {
  const unknown = new Set<string>();
  const corrected = differences.map((difference) => {
    const { satellite, kind, terms, arcs } = difference;
    if (kind !== "code") return difference;
    const antenna = findSatelliteAntenna(antex, satellite, arcs[0].timeS[0]);
    if (!antenna) {
      unknown.add(satellite);
      return difference;
    }
    const bandM = (code: string) => calibrationFor(antenna, systemOf(satellite), bandOf(code)).rangeM(0, 0, 1);
    const offsetM = terms.reduce((sum, { code, factor }) => sum + factor * bandM(code), 0);
    return { ...difference, arcs: arcs.map((arc) => ({ ...arc, valueM: arc.valueM.map((value) => value - offsetM) })) };
  });
  if (unknown.size > 0) warn("satellite-without-antenna", `it has no entry for ${[...unknown].join(" ")}`);
  return corrected;
}
