import type { ProductLines } from "../product/reading.ts";

/** A regular grid around the whole Earth. Node `row * columns + column` lies `row` steps south of the first. */
export interface GlobalGrid {
  northDeg: number;
  latitudeStepDeg: number;
  rows: number;
  /** From 0 up to one step. */
  westDeg: number;
  longitudeStepDeg: number;
  /** Once around, without a repeat at 360°. */
  columns: number;
  /** `width` values per node. */
  values: Float32Array;
  width: number;
}

/** Appends the first `count` blank-separated numbers of the line, and refuses a line that lacks one. */
export function appendNumbers(lines: ProductLines, count: number, into: number[]): void {
  let column = 0;
  for (let field = 0; field < count; field++) {
    while (column < lines.length && lines.byte(column) <= 32) column++;
    const from = column;
    while (lines.byte(column) > 32) column++;
    const value = lines.number(from, column);
    if (Number.isNaN(value)) throw lines.malformed(`field ${field + 1} of ${count} is not a number`);
    into.push(value);
  }
  lines.checkCount("values", into.length);
}

/** From records of two coordinates in degrees and `width` values, in any order. Every node must be there. */
export function toGlobalGrid(
  lines: ProductLines,
  records: number[],
  width: number,
  first: "latitude" | "longitude",
): GlobalGrid {
  const starts = Array.from({ length: records.length / (width + 2) }, (_, i) => i * (width + 2));
  const latitudeOf = (start: number) => records[start + (first === "latitude" ? 0 : 1)];
  const longitudeOf = (start: number) => (records[start + (first === "latitude" ? 1 : 0)] + 360) % 360;
  const latitudes = [...new Set(starts.map(latitudeOf))].sort((a, b) => b - a);
  const longitudes = [...new Set(starts.map(longitudeOf))].sort((a, b) => a - b);
  const [rows, columns] = [latitudes.length, longitudes.length];
  const latitudeStepDeg = (latitudes[0] - latitudes[rows - 1]) / (rows - 1);
  const longitudeStepDeg = 360 / columns;
  const refusal = (code: "truncated-file" | "malformed-record", fault: string) =>
    lines.error(code, `the ${lines.format} ${fault}, so it cannot be used`);
  if (rows * columns > starts.length) throw refusal("truncated-file", "lacks some nodes");
  const isRegular =
    latitudes.every((value, row) => Math.abs(latitudes[0] - row * latitudeStepDeg - value) < 1e-3) &&
    longitudes.every((value, column) => Math.abs(longitudes[0] + column * longitudeStepDeg - value) < 1e-3);
  const reachesPoles = Math.min(latitudes[0], -latitudes[rows - 1]) + latitudeStepDeg / 2 > 89.999;
  if (!isRegular || !reachesPoles) throw refusal("malformed-record", "does not cover the Earth in even steps");

  const values = new Float32Array(rows * columns * width).fill(Number.NaN);
  for (const start of starts) {
    const row = Math.round((latitudes[0] - latitudeOf(start)) / latitudeStepDeg);
    const column = Math.round((longitudeOf(start) - longitudes[0]) / longitudeStepDeg);
    for (let i = 0; i < width; i++) values[(row * columns + column) * width + i] = records[start + 2 + i];
  }
  if (values.includes(Number.NaN)) throw refusal("truncated-file", "lacks some nodes");
  const [northDeg, westDeg] = [latitudes[0], longitudes[0]];
  return { northDeg, latitudeStepDeg, rows, westDeg, longitudeStepDeg, columns, values, width };
}
