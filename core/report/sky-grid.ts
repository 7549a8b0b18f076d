const RING_DEG = 10;
/** From the horizon up. Fewer toward the zenith, so that the cells are of about equal area. */
const SECTORS = [36, 36, 32, 30, 24, 20, 16, 10, 3];
const FIRST_CELL = SECTORS.map((_, ring) => SECTORS.slice(0, ring).reduce((sum, count) => sum + count, 0));

/** Each from its lower bound to its upper. */
export const skyCells = SECTORS.flatMap((count, ring) =>
  Array.from({ length: count }, (_, sector) => ({
    elevationDeg: [ring * RING_DEG, (ring + 1) * RING_DEG],
    azimuthDeg: [(360 * sector) / count, (360 * (sector + 1)) / count],
  })),
);

export function skyCellOf(azimuthDeg: number, elevationDeg: number): number {
  const ring = Math.max(0, Math.min(SECTORS.length - 1, Math.floor(elevationDeg / RING_DEG)));
  return FIRST_CELL[ring] + (Math.floor((azimuthDeg / 360 + 1) * SECTORS[ring]) % SECTORS[ring]);
}
