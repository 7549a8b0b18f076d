import { RAD_PER_DEG } from "../base/constants.ts";
import { ZerodiffError } from "../base/diagnostics.ts";
import { carrierHz, isSystem, type SatelliteId, type System } from "../base/signals.ts";
import type { GpsSeconds } from "../base/time.ts";
import { type Antenna, type AntennaPattern, type Antex, readAntenna } from "../formats/antex.ts";

export interface BandCalibration {
  /** The ANTEX band really used, such as `G02`. */
  band: string;
  /** False when it stands in for a band on another carrier. */
  exact: boolean;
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
  const foreign = (pattern: AntennaPattern) => Number(pattern.band[0] !== system);
  const pattern = antenna.patterns.toSorted((a, b) => distanceHz(a) - distanceHz(b) || foreign(a) - foreign(b)).at(0);
  if (!pattern) throw new ZerodiffError("antenna-without-bands", `antenna ${antenna.type} has no calibrated band`);

  const cell = cellOf(antenna);
  const [offsetX, offsetY, offsetZ] = pattern.offsetM;
  const { meanM, gridM } = pattern;
  return {
    band: pattern.band,
    exact: distanceHz(pattern) === 0,
    rangeM(x, y, z) {
      cell.locate(x, y, z);
      const variationM = gridM ? cell.inGrid(gridM) : cell.alongZenith(meanM, 0);
      return variationM - (offsetX * x + offsetY * y + offsetZ * z);
    },
  };
}

/** Where a direction falls in an antenna's grid. The bands of one link ask in turn, so the last answer is kept. */
class GridCell {
  private x = Number.NaN;
  private y = Number.NaN;
  private z = Number.NaN;
  private column = 0;
  private nextColumn = 0;
  private columnWeight = 0.5;
  private rowStart = 0;
  private rowWeight = 0.5;
  private readonly fromY: boolean;

  constructor(private readonly antenna: Antenna) {
    this.fromY = antenna.vehicle !== "";
  }

  locate(x: number, y: number, z: number): void {
    if (x === this.x && y === this.y && z === this.z) return;
    this.x = x;
    this.y = y;
    this.z = z;
    const { zenithFirstDeg, zenithStepDeg, zenithCount, azimuthStepDeg } = this.antenna;
    // Past the end of the calibration its last value holds.
    const zenithDeg = Math.acos(Math.min(1, z)) / RAD_PER_DEG;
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
    this.rowWeight = row - wholeRow;
  }

  alongZenith(valuesM: Float64Array, rowStart: number): number {
    const firstM = valuesM[rowStart + this.column];
    return firstM + this.columnWeight * (valuesM[rowStart + this.nextColumn] - firstM);
  }

  inGrid(gridM: Float64Array): number {
    const firstM = this.alongZenith(gridM, this.rowStart);
    return firstM + this.rowWeight * (this.alongZenith(gridM, this.rowStart + this.antenna.zenithCount) - firstM);
  }
}

const cells = new WeakMap<Antenna, GridCell>();

function cellOf(antenna: Antenna): GridCell {
  const cell = cells.get(antenna) ?? new GridCell(antenna);
  cells.set(antenna, cell);
  return cell;
}
