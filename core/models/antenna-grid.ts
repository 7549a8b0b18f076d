import { RAD_PER_DEG } from "../base/constants.ts";
import { type Doubles, type Int, toInt } from "../base/portable.ts";

// The head of a pattern. Its first five numbers are the same for all bands of an antenna.
const ZENITH_FIRST_DEG = 0;
const ZENITH_STEP_DEG = 1;
const ZENITH_COUNT = 2;
const AZIMUTH_STEP_DEG = 3;
const IS_SATELLITE = 4;
/** 0 when one row serves every azimuth. */
const ROW_LENGTH = 5;
const OFFSET_M = 6;
export const HEAD_LENGTH = 9;

/** Where a direction falls in an antenna's grid. It is located once for all bands. */
export class GridCell {
  private column: Int = 0;
  private nextColumn: Int = 0;
  private columnWeight: number = 0;
  private row: Int = 0;
  private rowWeight: number = 0;

  locate(head: Doubles, direction: Doubles): void {
    const last = head[ZENITH_COUNT] - 1;
    // Past the end of the calibration its last value holds.
    const zenithDeg = Math.acos(Math.min(1, direction[2])) / RAD_PER_DEG;
    const column = Math.max(0, Math.min((zenithDeg - head[ZENITH_FIRST_DEG]) / head[ZENITH_STEP_DEG], last));
    this.column = toInt(column);
    this.nextColumn = this.column < last ? this.column + 1 : this.column;
    this.columnWeight = column - this.column;
    this.row = 0;
    this.rowWeight = 0;
    if (!(head[AZIMUTH_STEP_DEG] > 0)) return;
    // Azimuth runs from north to east at a receiver, and from +y to +x at a satellite.
    const start = toInt(head[IS_SATELLITE]);
    const azimuthDeg = Math.atan2(direction[1 - start], direction[start]) / RAD_PER_DEG;
    const row = (azimuthDeg < 0 ? azimuthDeg + 360 : azimuthDeg) / head[AZIMUTH_STEP_DEG];
    this.row = toInt(Math.min(row, Math.round(360 / head[AZIMUTH_STEP_DEG]) - 1));
    this.rowWeight = row - this.row;
  }

  /** Offset and pattern of one band. `valuesM` has a row per azimuth. */
  rangeM(head: Doubles, valuesM: Doubles, direction: Doubles): number {
    const rowLength = toInt(head[ROW_LENGTH]);
    const firstM = this.alongZenith(valuesM, this.row * rowLength);
    const nextM = this.alongZenith(valuesM, (this.row + 1) * rowLength);
    const offsetM =
      head[OFFSET_M] * direction[0] + head[OFFSET_M + 1] * direction[1] + head[OFFSET_M + 2] * direction[2];
    return firstM + this.rowWeight * (nextM - firstM) - offsetM;
  }

  private alongZenith(valuesM: Doubles, rowStart: Int): number {
    const firstM = valuesM[rowStart + this.column];
    return firstM + this.columnWeight * (valuesM[rowStart + this.nextColumn] - firstM);
  }
}
