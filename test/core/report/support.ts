import { skyCells } from "../../../core/report/sky-grid.ts";

/** By the bounds that the page draws. */
export function skyCellOf(azimuthDeg, elevationDeg) {
  const within = (value, [from, to]) => value >= from && value < to;
  return skyCells.findIndex(
    (cell) =>
      within((azimuthDeg + 360) % 360, cell.azimuthDeg) && within(Math.min(elevationDeg, 89.999), cell.elevationDeg),
  );
}
