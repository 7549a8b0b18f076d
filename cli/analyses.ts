import { basename, dirname } from "node:path";
import { withoutAntennaOffsets } from "../core/analysis/delays/antenna-offsets.ts";
import { calibrate, calibrateDaily } from "../core/analysis/delays/calibration.ts";
import {
  type Difference,
  differencesInReceiver,
  differencesOverBaseline,
} from "../core/analysis/delays/differences.ts";
import { describeDifferences, describeVariation } from "../core/analysis/delays/figures.ts";
import { networkHistories, relativeHistories } from "../core/analysis/delays/histories.ts";
import { linksOf } from "../core/analysis/delays/links.ts";
import { describeStability } from "../core/analysis/delays/stability.ts";
import { readTemperature, regressOnTemperature } from "../core/analysis/delays/temperature.ts";
import { type DaySpan, readJson, stationDays } from "../core/analysis/results.ts";
import { ZerodiffError } from "../core/base/diagnostics.ts";
import { isSystem } from "../core/base/signals.ts";
import { formatTime } from "../core/base/time.ts";
import { norm, subtract } from "../core/base/vector.ts";
import { readAntex } from "../core/formats/antex.ts";
import { writeBiasSinex } from "../core/formats/bias-sinex.ts";
import { readObservations } from "../core/formats/observations/index.ts";
import { openSource } from "../core/formats/unpack.ts";
import type { Store } from "../core/pipeline/store.ts";
import type { StationSolution } from "../core/station/solution.ts";
import { openInput, readBytes, warnAbout, writeOutput } from "./input-file.ts";
import { openStore } from "./open-store.ts";
import { type PrintFlags, printFindings } from "./print-findings.ts";
import { stationsFrom } from "./station-list.ts";

/** Beyond this, the ionosphere between two receivers hides the millimetres of their phase delays. */
const MAX_BASELINE_M = 5000;

type ObservationFlags = PrintFlags & {
  systems?: string;
  series?: string;
  solution?: string;
  antex?: string;
  temperature?: string;
};
type ResultFlags = PrintFlags & DaySpan & { stations?: string; reference?: string; out?: string; minStep: number };

function seriesCsv(differences: readonly Difference[]): Uint8Array {
  const parts = differences.flatMap(({ satellite, signals, arcs }) =>
    arcs.map(({ timeS, valueM }, arc) =>
      Buffer.from(
        timeS.map((atS, i) => `${formatTime(atS)},${satellite},${signals},${arc},${valueM[i].toFixed(4)}\n`).join(""),
      ),
    ),
  );
  return Buffer.concat([Buffer.from("time,satellite,signals,arc,value_m\n"), ...parts]);
}

async function readDifferences(path: string, otherPath: string | undefined, { systems }: ObservationFlags) {
  if (systems !== undefined && ![...systems].every(isSystem)) {
    throw new ZerodiffError("invalid-option", `--systems takes letters of GRECJ, not "${systems}"`);
  }
  async function read(name: string) {
    const file = readObservations(name, await readBytes(name), warnAbout(name), { kinds: "CL", systems });
    return { ...file.header, links: linksOf(file, warnAbout(name)) };
  }
  const [own, other] = [await read(path), otherPath === undefined ? undefined : await read(otherPath)];
  if (own.approximatePositionM && other?.approximatePositionM) {
    const lengthM = norm(subtract(own.approximatePositionM, other.approximatePositionM));
    if (lengthM > MAX_BASELINE_M)
      warnAbout(otherPath)("long-baseline", `it is ${Math.round(lengthM / 1000)} km from ${path}`);
  }
  const found = other ? differencesOverBaseline(own.links, other.links) : differencesInReceiver(own.links);
  if (found.length > 0) return found;
  const cause = other ? `it has no two signals at the same epochs as ${otherPath}` : "no satellite has two signals";
  throw new ZerodiffError("nothing-in-common", cause, { file: path });
}

async function readCodeDelays(path: string): Promise<StationSolution["codeDelays"]> {
  const solution = await readJson<Partial<StationSolution>>(
    { location: dirname(path), get: () => readBytes(path) },
    basename(path),
  );
  if (solution?.codeDelays) return solution.codeDelays;
  throw new ZerodiffError("results-missing", "it is not the solution.json of a solved station", { file: path });
}

export async function differences(path: string, other: string | undefined, flags: ObservationFlags): Promise<void> {
  if (other && (flags.solution || flags.antex))
    throw new ZerodiffError("invalid-option", "--solution and --antex go with one receiver, not two");
  const source = flags.antex === undefined ? undefined : await openInput(flags.antex);
  const codeDelays = flags.solution === undefined ? undefined : await readCodeDelays(flags.solution);
  const raw = await readDifferences(path, other, flags);
  const found = source ? withoutAntennaOffsets(raw, readAntex(source), source.warn) : raw;
  if (flags.series) await writeOutput(flags.series, seriesCsv(found));
  const findings = describeDifferences(found, codeDelays);
  if (!source && findings.summary.some(({ signals, pppM }) => signals.includes("(") && Number.isFinite(pppM)))
    warnAbout(path)("antenna-offsets-left-in", "differences across bands may miss the PPP's by decimetres");
  printFindings(findings, flags);
}

export async function variation(path: string, other: string | undefined, flags: ObservationFlags): Promise<void> {
  const { temperature: name } = flags;
  const temperatureAt =
    name === undefined ? undefined : readTemperature(openSource(name, await readBytes(name), warnAbout(name)));
  const found = await readDifferences(path, other, flags);
  const findings = {
    ...describeVariation(found),
    temperature: temperatureAt && regressOnTemperature(found, temperatureAt),
  };
  if (findings.temperature?.length === 0) {
    throw new ZerodiffError("nothing-in-common", `it shows no change of temperature during ${path}`, { file: name });
  }
  if (!findings.temperature && findings.summary.length === 0) {
    const cause = "one receiver needs a third band, or two phases on one band, to tell a delay from the ionosphere";
    throw new ZerodiffError("nothing-in-common", cause, { file: path });
  }
  if (flags.series)
    await writeOutput(flags.series, seriesCsv(found.filter(({ kind, ionosphere }) => kind === "phase" && !ionosphere)));
  printFindings(findings, flags);
}

const chosen = async (list?: string) =>
  list === undefined ? undefined : (await stationsFrom(list)).map((name) => name.toUpperCase());

async function daily(results: Store, reference: string, flags: ResultFlags) {
  const all = await stationDays(results, flags);
  const names = [...new Set(all.map(({ station }) => station))];
  const inResults = (name: string) => {
    const found = names.find((one) => one === name) ?? names.find((one) => one.slice(0, 4) === name.slice(0, 4));
    if (found) return found;
    throw new ZerodiffError("results-missing", `there is no solution of ${name}`, { file: results.location });
  };
  const stations = (await chosen(flags.stations))?.map(inResults) ?? names;
  const days = [...new Set(all.map(({ day }) => day))];
  return calibrateDaily(results, { days, stations, reference: inResults(reference) }, warnAbout());
}

export async function calibration(location: string, flags: ResultFlags & { reference: string }): Promise<void> {
  const results = await openStore(location);
  const { file, summary } = await calibrate(results, await daily(results, flags.reference, flags), warnAbout());
  if (flags.out) await writeOutput(flags.out, writeBiasSinex(file));
  printFindings({ summary }, flags);
}

export async function stability(location: string, flags: ResultFlags): Promise<void> {
  if (!(flags.minStep > 0)) throw new ZerodiffError("invalid-option", "--min-step must be above zero");
  const results = await openStore(location);
  const histories = flags.reference
    ? relativeHistories(await daily(results, flags.reference, flags))
    : await networkHistories(results, { ...flags, stations: await chosen(flags.stations) });
  if (histories.every(({ series }) => series.length === 0)) {
    throw new ZerodiffError("results-missing", "there are no biases of those stations and days", { file: location });
  }
  printFindings(describeStability(histories, flags.minStep), flags);
}
