/** From the horizon up. Fewer toward the zenith, so that the cells are of about equal area. */
export const SECTORS = [36, 36, 32, 30, 24, 20, 16, 10, 3];
const RING_DEG = 90 / SECTORS.length;

/** Each from its lower bound to its upper. */
export const skyCells = SECTORS.flatMap((count, ring) =>
  Array.from({ length: count }, (_, sector) => ({
    elevationDeg: [ring * RING_DEG, (ring + 1) * RING_DEG],
    azimuthDeg: [(360 * sector) / count, (360 * (sector + 1)) / count],
  })),
);
