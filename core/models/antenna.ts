import { RAD_PER_DEG } from "../base/constants.ts";
import { ZerodiffError } from "../base/diagnostics.ts";
import { carrierHz, isSystem, type SatelliteId, type System } from "../base/signals.ts";
import type { GpsSeconds } from "../base/time.ts";
import type { Vec3 } from "../base/vector.ts";
import { type Antenna, type AntennaPattern, type Antex, readAntenna } from "../formats/antex.ts";

export interface BandCalibration {
  /** The ANTEX band really used, such as `G02`. */
  band: string;
  /** False when it stands in for a band on another carrier. */
  exact: boolean;
  offsetM: Float64Array;
  /** A row per azimuth when it `hasGrid`, else one row. */
  valuesM: Float64Array;
  hasGrid: boolean;
  cell: GridCell;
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

/** The vehicle that had the PRN at that time. Where an older entry was left open, the later one wins. */
export function findSatelliteAntenna(antex: Antex, satellite: SatelliteId, timeS: GpsSeconds): Antenna | undefined {
  const valid = antex.entries.filter(
    (entry) => entry.serial === satellite && entry.validFromS <= timeS && timeS <= entry.validUntilS,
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
  const calibration: BandCalibration = {
    band: pattern.band,
    exact: leastHz === 0,
    offsetM: Float64Array.from(offsetM),
    valuesM: gridM ?? meanM,
    hasGrid: gridM !== undefined,
    cell: new GridCell(antenna),
    rangeM(x, y, z) {
      antennaRangesM([calibration], [x, y, z], oneM);
      return oneM[0];
    },
  };
  return calibration;
}

const oneM = new Float64Array(1);

/** Writes the `rangeM` of each of some bands of one antenna to `outM`. The direction is located only once. */
export function antennaRangesM(bands: readonly BandCalibration[], direction: Vec3, outM: Float64Array): void {
  const { cell } = bands[0];
  cell.locate(direction);
  for (let i = 0; i < bands.length; i++) {
    const { offsetM, valuesM, hasGrid } = bands[i];
    const firstM = cell.alongZenith(valuesM, hasGrid ? cell.rowStart : 0);
    const nextM = cell.alongZenith(valuesM, hasGrid ? cell.nextRowStart : 0);
    const offsetRangeM = offsetM[0] * direction[0] + offsetM[1] * direction[1] + offsetM[2] * direction[2];
    outM[i] = firstM + cell.rowWeight * (nextM - firstM) - offsetRangeM;
  }
}

/** Where a direction falls in an antenna's grid. */
class GridCell {
  private column = 0;
  private nextColumn = 0;
  private columnWeight = 0.5;
  rowStart = 0;
  nextRowStart = 0;
  rowWeight = 0.5;
  private readonly fromY: boolean;

  constructor(private readonly antenna: Antenna) {
    this.fromY = antenna.vehicle !== "";
  }

  locate(direction: Vec3): void {
    const x = direction[0];
    const y = direction[1];
    const { zenithFirstDeg, zenithStepDeg, zenithCount, azimuthStepDeg } = this.antenna;
    // Past the end of the calibration its last value holds.
    const zenithDeg = Math.acos(Math.min(1, direction[2])) / RAD_PER_DEG;
    const column = Math.max(0, Math.min((zenithDeg - zenithFirstDeg) / zenithStepDeg, zenithCount - 1));
    this.column = column | 0;
    this.nextColumn = Math.min(this.column + 1, zenithCount - 1);
    this.columnWeight = column - this.column;
    if (!(azimuthStepDeg > 0)) return;
    // Azimuth runs from north to east at a receiver, and from +y to +x at a satellite.
    const azimuthDeg = (this.fromY ? Math.atan2(x, y) : Math.atan2(y, x)) / RAD_PER_DEG;
    const row = (azimuthDeg < 0 ? azimuthDeg + 360 : azimuthDeg) / azimuthStepDeg;
    const wholeRow = Math.min(row | 0, Math.round(360 / azimuthStepDeg) - 1);
    this.rowStart = wholeRow * zenithCount;
    this.nextRowStart = this.rowStart + zenithCount;
    this.rowWeight = row - wholeRow;
  }

  alongZenith(valuesM: Float64Array, rowStart: number): number {
    const firstM = valuesM[rowStart + this.column];
    return firstM + this.columnWeight * (valuesM[rowStart + this.nextColumn] - firstM);
  }
}
