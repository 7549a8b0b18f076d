import { groupBy } from "../base/collections.ts";
import { ZerodiffError } from "../base/diagnostics.ts";
import { carrierHz, isSystem, type SatelliteId, type System } from "../base/signals.ts";
import type { GpsSeconds } from "../base/time.ts";
import type { Vec3 } from "../base/vector.ts";
import { type Antenna, type AntennaPattern, type Antex, readAntenna } from "../formats/antex.ts";
import { GridCell } from "./antenna-grid.ts";

interface BandCalibration {
  /** The ANTEX band really used, such as `G02`. */
  band: string;
  /** False when it stands in for a band on another carrier. */
  exact: boolean;
  /** The pattern, as `GridCell` takes it. */
  head: number[];
  valuesM: Float64Array;
  /**
   * Offset and pattern, to add to the computed range (ANTEX 1.4, "sign convention"). Takes the unit vector to the
   * other end: north, east, up for a receiver; body x, y, z for a satellite.
   */
  rangeM(x: number, y: number, z: number): number;
}

/** The type mean of an antenna under its radome, else without one. An individual calibration serves if it is all there is. */
export function findReceiverAntenna(
  antex: Antex,
  type: string,
  radome: string,
): { antenna: Antenna; match: "exact" | "radome-none" } | undefined {
  const normalise = (name: string) => name.trim().toUpperCase();
  const ofType = antex.entries.filter((entry) => normalise(entry.type) === normalise(type));
  const find = (name: string) => {
    const entries = ofType.filter((entry) => (normalise(entry.radome) || "NONE") === name);
    return entries.find((entry) => entry.serial === "") ?? entries.at(0);
  };
  const exact = find(normalise(radome) || "NONE");
  const entry = exact ?? find("NONE");
  return entry && { antenna: readAntenna(antex, entry), match: exact ? "exact" : "radome-none" };
}

const entriesBySerial = new WeakMap<Antex, Map<string, Antex["entries"]>>();

/** The vehicle that had the PRN at that time. Where an older entry was left open, the later one wins. */
export function findSatelliteAntenna(antex: Antex, satellite: SatelliteId, timeS: GpsSeconds): Antenna | undefined {
  const entries = entriesBySerial.get(antex) ?? groupBy(antex.entries, ({ serial }) => serial);
  entriesBySerial.set(antex, entries);
  const valid = (entries.get(satellite) ?? []).filter(
    (entry) => entry.validFromS <= timeS && timeS <= entry.validUntilS,
  );
  if (valid.length === 0) return undefined;
  return readAntenna(
    antex,
    valid.reduce((latest, entry) => (entry.validFromS > latest.validFromS ? entry : latest)),
  );
}

/** The calibration of the band, or of the nearest calibrated frequency; the same system wins at equal distance. */
export function calibrationFor(antenna: Antenna, system: System, band: number): BandCalibration {
  const distanceHz = (pattern: AntennaPattern) => {
    const letter = pattern.band[0];
    const hz = isSystem(letter) ? carrierHz(letter, Number(pattern.band.slice(1))) : Number.NaN;
    const distance = Math.abs(hz - carrierHz(system, band));
    return Number.isNaN(distance) ? Number.MAX_VALUE : distance;
  };
  const distancesHz = antenna.patterns.map(distanceHz);
  const leastHz = Math.min(...distancesHz);
  const nearest = antenna.patterns.filter((_, index) => distancesHz[index] === leastHz);
  const pattern = nearest.find(({ band }) => band[0] === system) ?? nearest.at(0);
  if (!pattern) throw new ZerodiffError("antenna-without-bands", `antenna ${antenna.type} has no calibrated band`);

  const { offsetM, meanM, gridM } = pattern;
  const { zenithFirstDeg, zenithStepDeg, zenithCount, azimuthStepDeg, vehicle } = antenna;
  const grid = [zenithFirstDeg, zenithStepDeg, zenithCount, azimuthStepDeg, Number(vehicle !== "")];
  const head = [...grid, gridM ? zenithCount : 0, ...offsetM];
  const valuesM = gridM ?? meanM;
  function rangeM(...direction: Vec3): number {
    const cell = new GridCell();
    cell.locate(head, direction);
    return cell.rangeM(head, valuesM, direction);
  }
  return { band: pattern.band, exact: leastHz === 0, head, valuesM, rangeM };
}
