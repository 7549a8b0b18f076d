import { diagnostic } from "../../core/base/diagnostics.ts";
import { type Day, formatDay } from "../../core/base/time.ts";
import { dayFolder, dayRecordKey, SUMMARY } from "../../core/pipeline/layout.ts";
import { writeRecord } from "../../core/pipeline/records.ts";
import type { DaySummary, StationRow } from "../../core/pipeline/results.ts";
import type { Store } from "../../core/pipeline/store.ts";

const EARTH_RADIUS_M = 6_371_000;
const GOLDEN_ANGLE_RAD = Math.PI * (3 - Math.sqrt(5));
const REJECTED_ONE_IN = 97;

/** From −1 to 1, and the same for the same arguments. */
const noise = (station: number, day: Day, axis: number) => (1e4 * Math.sin(station * 12.99 + day * 78.23 + axis)) % 1;

/** Stations all over the globe that drift by 2 cm a year, with a rejection now and then. */
function rowOf(index: number, count: number, day: Day): StationRow {
  const station = `S${String(index).padStart(3, "0")}`;
  if ((index + day) % REJECTED_ONE_IN === 0) {
    return { station, status: "rejected", reason: diagnostic("task-failed", "It was made up"), warnings: [] };
  }
  const [latitude, longitude] = [Math.asin((2 * index + 1) / count - 1), index * GOLDEN_ANGLE_RAD];
  const direction = [
    Math.cos(latitude) * Math.cos(longitude),
    Math.cos(latitude) * Math.sin(longitude),
    Math.sin(latitude),
  ];
  const [x, y, z] = direction.map(
    (part, axis) => EARTH_RADIUS_M * part + 3e-5 * (day - 58_000) + 0.004 * noise(index, day, axis),
  );
  const names = {
    receiver: "RECEIVER",
    receiverSerial: "1",
    firmware: "1.0",
    antenna: "ANTENNA",
    radome: "NONE",
    antennaSerial: "1",
  };
  return {
    station,
    status: "solved",
    kinematic: false,
    position: { x, y, z },
    covariance: [0, 1, 2].map((row) => [0, 1, 2].map((column) => (row === column ? 1e-6 : 0))),
    sigma: { east: 0.001, north: 0.001, up: 0.001 },
    frame: "IGS20",
    epochs: 2880,
    equipment: [
      {
        from: `${formatDay(day)}T00:00:00`,
        ...names,
        eccentricity: { east: 0, north: 0, up: 0 },
        calibration: "exact",
      },
    ],
    ambiguities: { candidates: 100, fixed: 90 + Math.round(9 * noise(index, day, 3)) },
    warnings: [],
  };
}

export const syntheticDay = (day: Day, stations: number): DaySummary => ({
  date: formatDay(day),
  stations: Array.from({ length: stations }, (_, index) => rowOf(index, stations, day)),
});

/** Leaves a day as the summary stage finds it, without the cost of solving it. */
export async function storeDay(out: Store, day: Day, summary: DaySummary): Promise<void> {
  await writeRecord(out, dayFolder(day) + SUMMARY, summary);
  await writeRecord(out, dayRecordKey(day), { summary });
}
