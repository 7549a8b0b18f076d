import { diagnostic } from "../../core/base/diagnostics.ts";
import { type Day, dayStartS, formatDay } from "../../core/base/time.ts";
import { writeBiasSinex } from "../../core/formats/bias-sinex.ts";
import { gzipped, productName } from "../../core/formats/product-name.ts";
import { dayFolder, dayRecordKey, SUMMARY } from "../../core/pipeline/layout.ts";
import { writeRecord } from "../../core/pipeline/records.ts";
import type { DaySummary, StationRow } from "../../core/pipeline/results.ts";
import type { Store } from "../../core/pipeline/store.ts";

const EARTH_RADIUS_M = 6_371_000;
const GOLDEN_ANGLE_RAD = Math.PI * (3 - Math.sqrt(5));
const REJECTED_ONE_IN = 97;
const CODES = { G: ["C1C", "C1W", "C2L", "C2W", "C2X", "C5Q"], E: ["C1C", "C5Q", "C5X", "C6C", "C7Q", "C8Q"] };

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

/** Gives a day a network solution with twelve code biases per station, and six for each of 60 satellites. */
export async function withNetwork(out: Store, day: Day, summary: DaySummary): Promise<DaySummary> {
  const solved = summary.stations.filter((row) => row.status === "solved");
  const biasesOf = (owner: number, system: "G" | "E") =>
    CODES[system].map((code, index) => ({
      code,
      valueNs: 10 * noise(owner, 0, index) + 0.1 * noise(owner, day, index),
      sigmaNs: 0.05,
    }));
  const systems = ["G", "E"] as const;
  const ids = systems.flatMap((system) =>
    Array.from({ length: 30 }, (_, i) => system + String(i + 1).padStart(2, "0")),
  );
  const satellites = ids.flatMap((satellite, index) =>
    biasesOf(-1 - index, satellite[0] as "G" | "E").map((bias) => ({ ...bias, satellite })),
  );
  const receivers = solved.flatMap(({ station }) =>
    systems.flatMap((system) =>
      biasesOf(Number(station.slice(1)), system).map((bias) => ({ ...bias, station, system })),
    ),
  );
  const shared = {
    kind: "OSB" as const,
    vehicle: "",
    station: "",
    code2: "",
    fromS: dayStartS(day),
    untilS: dayStartS(day + 1),
  };
  const biases = [...satellites, ...receivers.map((bias) => ({ ...bias, satellite: bias.system }))].map((bias) => ({
    ...shared,
    ...bias,
  }));
  const [folder, name] = [`${dayFolder(day)}network/`, productName(day, "OSB.BIA")];
  await out.put(folder + name, gzipped(writeBiasSinex({ agency: "ZDF", comments: [], clockReferences: {}, biases })));

  const ambiguities = { candidates: 1000, fixed: 950 + Math.round(30 * noise(0, day, 4)) };
  await writeRecord(out, `${folder}solution.json`, {
    setup: "raw-free",
    stations: solved.map(({ station, position, covariance }, index) => ({
      station,
      position,
      covariance: covariance.flat(),
      role: index % 8 === 0 ? "core" : "attached",
      shiftEnuM: [0, 1, 2].map((axis) => 0.002 * noise(index, day, axis)),
    })),
    satellites: ids.map((satellite) => ({ satellite, rangeRmsM: 0.005 })),
    ambiguities: { ...ambiguities, systems: { G: ambiguities }, crossSystem: { candidates: 0, fixed: 0 } },
    biases: { satellites, receivers },
    datum: { coordinates: "Made up.", biases: ["Made up."], clocks: "Made up." },
    warnings: [],
    files: [{ name }],
  });
  return {
    ...summary,
    network: { status: "solved", stations: solved.length, ambiguities, hasOrbits: false, files: [name] },
  };
}
