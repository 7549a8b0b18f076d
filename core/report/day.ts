import { sortedGroups } from "../analysis/group.ts";
import { type Results, readJson } from "../analysis/results.ts";
import type { Diagnostic } from "../base/diagnostics.ts";
import { median, rounded } from "../base/statistics.ts";
import { formatDay, parseDay } from "../base/time.ts";
import type { NetworkSolution, NetworkStation, SignalBias } from "../network/solution.ts";
import { orbitOverlaps } from "../orbits/overlaps.ts";
import type { OrbitSolution } from "../orbits/solution.ts";
import { type DaySummary, glossaryOf, placeOf, type StationRow } from "./input.ts";
import type { BiasTable, DayFigures, DayPage, DayStation } from "./pages.ts";
import { folderOfDate } from "./paths.ts";

type NetworkRecord = Omit<NetworkSolution, "orbits"> & {
  orbits?: OrbitSolution;
  warnings: Diagnostic[];
  files: { name: string }[];
};

const readNetwork = (results: Results, date: string) =>
  readJson<NetworkRecord>(results, `${folderOfDate(date)}network/solution.json`);

const inMm = (valueM: number) => rounded(1e3 * valueM, 1);

function stationOf(row: StationRow, adjusted?: NetworkStation): DayStation {
  const { station, warnings } = row;
  if (row.status === "rejected") return { station, warnings, reason: row.reason };
  return {
    station,
    warnings,
    ...placeOf(row.position),
    epochs: row.epochs,
    receiver: row.equipment.at(-1)?.receiver,
    sigmaMm: [row.sigma.east, row.sigma.north, row.sigma.up].map(inMm),
    candidates: row.ambiguities.candidates,
    fixed: row.ambiguities.fixed,
    role: adjusted?.role,
    shiftMm: adjusted?.shiftEnuM.map(inMm),
  };
}

function biasTable<T extends SignalBias>(
  biases: T[],
  system: (bias: T) => string,
  owner: (bias: T) => string,
): BiasTable {
  const bySignal = sortedGroups(biases, (bias) => `${system(bias)} ${bias.code}`).map(([signal, own]) => [
    signal,
    {
      owner: own.map(owner),
      valueNs: own.map(({ valueNs }) => rounded(valueNs, 3)),
      sigmaNs: own.map(({ sigmaNs }) => rounded(sigmaNs, 3)),
    },
  ]);
  return Object.fromEntries(bySignal);
}

function networkOf({
  setup,
  ambiguities,
  files,
  warnings,
  datum,
  satellites,
  biases,
}: NetworkRecord): DayPage["network"] {
  return {
    setup,
    ambiguities,
    warnings,
    files: files.map(({ name }) => name),
    datum: [`Coordinates: ${datum.coordinates}`, `Biases: ${datum.biases.join(" ")}`, `Clocks: ${datum.clocks}`],
    satellites: satellites.map(({ satellite, rangeRmsM }) => ({ satellite, rangeRmsMm: inMm(rangeRmsM) })),
    satelliteBiases: biasTable(
      biases.satellites,
      ({ satellite }) => satellite[0],
      ({ satellite }) => satellite,
    ),
    receiverBiases: biasTable(
      biases.receivers,
      ({ system }) => system,
      ({ station }) => station,
    ),
  };
}

async function orbitsOf(results: Results, orbits: OrbitSolution): Promise<DayPage["orbits"]> {
  const before = (await readNetwork(results, formatDay((parseDay(orbits.date) ?? 0) - 1)))?.orbits;
  return {
    earthRotation: orbits.earthRotation,
    satellites: orbits.satellites.map(({ satellite, status, sigmaM, correctionM }) => ({
      satellite,
      status,
      sigmaM,
      correctionM,
    })),
    overlaps: before ? orbitOverlaps(before, orbits).satellites : [],
  };
}

export async function dayPage(
  results: Results,
  day: DaySummary,
  neighbours: Pick<DayPage, "previous" | "next">,
): Promise<DayPage> {
  const { date, products } = day;
  const network = day.network?.status === "solved" ? await readNetwork(results, date) : undefined;
  const adjusted = new Map(network?.stations.map((entry) => [entry.station, entry]));
  const stations = day.stations.map((row) => stationOf(row, adjusted.get(row.station)));
  return {
    kind: "day",
    date,
    ...neighbours,
    products: products && [products.series ?? [], products.latency].flat().join(", "),
    stations,
    networkReason: day.network?.status === "rejected" ? day.network.reason : undefined,
    network: network && networkOf(network),
    orbits: network?.orbits && (await orbitsOf(results, network.orbits)),
    glossary: glossaryOf(stations.flatMap(({ warnings }) => warnings)),
  };
}

export function figuresOf({ stations, orbits }: DayPage): DayFigures {
  const total = (key: "candidates" | "fixed") => stations.reduce((sum, station) => sum + (station[key] ?? 0), 0);
  const stationFixes = { candidates: total("candidates"), fixed: total("fixed") };
  if (!orbits) return { stationFixes };
  const { xPoleMas, yPoleMas, lodMs } = orbits.earthRotation;
  const observed = orbits.satellites.filter(({ status }) => status !== "unobserved");
  const sigmas = sortedGroups(observed, ({ satellite }) => satellite[0]).map(([system, own]) => [
    system,
    rounded(median(own.map(({ sigmaM }) => sigmaM)), 4),
  ]);
  return {
    stationFixes,
    rotation: { xPoleMas: xPoleMas.value, yPoleMas: yPoleMas.value, lodMs: lodMs.value },
    orbitSigmaM: Object.fromEntries(sigmas),
  };
}
