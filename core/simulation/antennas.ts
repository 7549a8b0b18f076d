import { carrierHz, type SatelliteId, SYSTEMS, type System, systemOf } from "../base/signals.ts";
import { rounded } from "../base/statistics.ts";
import { add, type Vec3 } from "../base/vector.ts";
import type { Antenna, AntennaPattern } from "../formats/antex.ts";
import { blockOf } from "./constellation.ts";
import { Random } from "./random.ts";

const ALWAYS = { validFromS: 0, validUntilS: Number.POSITIVE_INFINITY };
const bandsOf = (system: System) => [1, 2, 3, 5, 6, 7, 8].filter((band) => carrierHz(system, band) > 0);
/** ANTEX keeps a hundredth of a millimetre. */
const stored = (valueM: number) => rounded(valueM, 5);

function pattern(system: System, band: number, offsetM: Vec3, count: number, valueM: (index: number) => number) {
  return {
    band: `${system}0${band}`,
    offsetM: [stored(offsetM[0]), stored(offsetM[1]), stored(offsetM[2])],
    meanM: Float64Array.from({ length: count }, (_, index) => stored(valueM(index))),
  } satisfies AntennaPattern;
}

/** Two invented receiver antennas, whose phase centres and patterns vary with frequency. */
export const RECEIVER_ANTENNAS: readonly Antenna[] = [
  { type: "SIMCHOKE", radome: "NONE", upM: 0.09, upMPerGhz: -0.08, patternM: -0.009 },
  { type: "SIMPATCH", radome: "DOME", upM: 0.066, upMPerGhz: 0.025, patternM: -0.004 },
].map(({ type, radome, upM, upMPerGhz, patternM }) => ({
  ...ALWAYS,
  type,
  radome,
  serial: "",
  vehicle: "",
  zenithFirstDeg: 0,
  zenithStepDeg: 5,
  zenithCount: 19,
  azimuthStepDeg: 0,
  patterns: SYSTEMS.flatMap((system) =>
    bandsOf(system).map((band) => {
      const ratio = carrierHz(system, band) / carrierHz("G", 1);
      const offsetM: Vec3 = [0.001 * ratio, -0.0005, upM + upMPerGhz * 1.575 * (ratio - 1)];
      return pattern(system, band, offsetM, 19, (step) => patternM * ratio * Math.sin((Math.PI * step) / 17) ** 2);
    }),
  ),
}));

const TYPICAL_OFFSET_M: Record<System, Vec3> = {
  G: [0, 0, 1.2],
  R: [-0.545, 0, 2.4],
  E: [0.12, -0.01, 0.75],
  C: [-0.2, 0, 1.4],
  J: [0, 0, 3.2],
};

export function satelliteAntenna(seed: number, id: SatelliteId): Antenna {
  const system = systemOf(id);
  const block = blockOf(id);
  const random = new Random(seed, "satellite antenna", id);
  const offsetM = add(TYPICAL_OFFSET_M[system], [block === "BLOCK IIF" ? 0.394 : 0, 0, random.normal(0.1)]);
  const patternM = random.uniform(0.002, 0.008);
  return {
    ...ALWAYS,
    type: block,
    radome: "",
    serial: id,
    // A range of vehicle numbers that no real satellite has, so that no model mistakes it for a known one.
    vehicle: `${system}6${id.slice(1)}`,
    zenithFirstDeg: 0,
    zenithStepDeg: 1,
    zenithCount: 18,
    azimuthStepDeg: 0,
    patterns: bandsOf(system).map((band) => {
      const bandM = system === "G" || system === "R" ? 0 : random.normal(0.06);
      return pattern(system, band, add(offsetM, [0, 0, bandM]), 18, (deg) => patternM * Math.cos(deg * 0.4));
    }),
  };
}

export const withOffset = (antenna: Antenna, errorM: Vec3): Antenna => ({
  ...antenna,
  patterns: antenna.patterns.map((band) => ({ ...band, offsetM: add(band.offsetM, errorM) })),
});
