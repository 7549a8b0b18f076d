import { ranked } from "../../base/collections.ts";
import { ZerodiffError } from "../../base/diagnostics.ts";
import { type Day, dayOf, dayStartS, formatDay } from "../../base/time.ts";
import { type ClockFile, readClocks } from "../../formats/rinex-clock.ts";
import { readSp3, type Sp3 } from "../../formats/sp3.ts";
import type { OrbitModel } from "../../orbits/model.ts";
import { type ArchiveFile, coverageS, nameOf } from "../archive/file.ts";
import { centreOf, isSameSeries, type Series, seriesClass, seriesOrder } from "../archive/series.ts";
import type { Settings } from "../strategy.ts";
import type { ProductReader } from "./reader.ts";

export interface Ephemerides {
  /** Undefined for fitted orbits. */
  series?: Series;
  orbits: Sp3[];
  clocks?: ClockFile;
  precise: boolean;
  names: { orbits: string; clocks: string };
  /** The arcs behind `orbits`, when they are to be estimated. */
  orbitModel?: OrbitModel;
}

/** Finer clocks than these cost time to read and gain nothing, unless the user asks for a finer interval. */
const USUAL_CLOCK_SAMPLING_S = 30;

/** An epoch at midnight may belong to either neighbour. */
const touches = (timeS: Float64Array, day: Day) =>
  timeS.some((time) => dayOf(time - 1) === day && dayOf(time + 1) === day);
export const hasClocks = ({ satellites }: Sp3) => satellites.some(({ clockS }) => clockS.some(Number.isFinite));

const ofSeries = (files: ArchiveFile[], series: Series) => files.filter((file) => isSameSeries(file.series, series));

/** The series that have orbits for the day, best first. */
export function rankedSeries(reader: ProductReader, centres: readonly string[], day = reader.day): Series[] {
  const all = new Set(reader.of("orbits", day).flatMap(({ series }) => series ?? []));
  const allowed = [...all].filter((series) => centres.length === 0 || centres.includes(centreOf(series)));
  return ranked(allowed, (series) => [
    ...seriesClass(series, centres),
    ofSeries(reader.of("clocks", day), series).length === 0,
    ofSeries(reader.of("biases", day), series).length === 0,
    ...seriesOrder(series),
  ]);
}

/** Of an ultra-rapid series' files, the one that starts with the day has it in its observed half. */
export const orbitFiles = (reader: ProductReader, series: Series, day: Day): ArchiveFile[] =>
  ranked(ofSeries(reader.of("orbits", day), series), (file) => [
    -coverageS(file, day),
    Math.abs((file.spanS?.[0] ?? 0) - dayStartS(day)),
    file.samplingS ?? 900,
    file.key,
  ]);

function isOfDay(reader: ProductReader, file: ArchiveFile, times: Float64Array[]): boolean {
  if (times.some((timeS) => touches(timeS, reader.day))) return true;
  reader.warn("product-date-conflict", `it holds no satellite record of ${formatDay(reader.day)}`, nameOf(file));
  return false;
}

function loadClocks(reader: ProductReader, series: Series, { station }: Settings) {
  const wantedS = Math.min(station.intervalS ?? USUAL_CLOCK_SAMPLING_S, USUAL_CLOCK_SAMPLING_S);
  const candidates = ranked(ofSeries(reader.of("clocks"), series), (file) => {
    const samplingS = file.samplingS ?? 300;
    return [-coverageS(file, reader.day), samplingS > wantedS, Math.abs(samplingS - wantedS), file.key];
  });
  return reader.first(
    candidates,
    (source) => readClocks(source, { receivers: false }),
    ({ satellites }, file) =>
      isOfDay(
        reader,
        file,
        satellites.map(({ timeS }) => timeS),
      ),
  );
}

/** The next day's orbit, against which the last minutes of the day are checked. One in another frame is of no use. */
async function loadNext(reader: ProductReader, series: Series, own: ArchiveFile, frame: string): Promise<Sp3[]> {
  const day = reader.day + 1;
  const candidates = orbitFiles(reader, series, day);
  if (candidates.includes(own)) return [];
  const read = await reader.first(candidates, readSp3, (sp3) => sp3.frame === frame && touches(sp3.timeS, day));
  return read ? [read.value] : [];
}

/**
 * Orbits and clocks of the best series that has both. With `clocksOptional`, failing that, the best orbits alone, which
 * are then not `precise`.
 */
export async function loadPrecise(
  reader: ProductReader,
  settings: Settings,
  clocksOptional: boolean,
): Promise<Ephemerides | undefined> {
  const candidates = [];
  for (const series of rankedSeries(reader, settings.centres)) {
    for (const file of orbitFiles(reader, series, reader.day)) {
      const orbit = await reader.peek(file, readSp3);
      if (!orbit || !isOfDay(reader, file, [orbit.value.timeS])) continue;
      const clocks = await loadClocks(reader, series, settings);
      candidates.push({ series, orbit, clocks, precise: clocks !== undefined || hasClocks(orbit.value) });
      break;
    }
    if (candidates.at(-1)?.precise) break;
  }
  const chosen = candidates.find(({ precise }) => precise) ?? candidates.at(0);
  if (!chosen) return undefined;
  const { series, orbit, clocks, precise } = chosen;
  if (!precise && !clocksOptional) {
    const cause = `it has no clocks, and the archive has no usable clock file of ${series} for ${formatDay(reader.day)}`;
    throw new ZerodiffError("no-clocks", cause, { file: orbit.input.name });
  }
  const foreign = reader.of("clocks").filter((file) => !isSameSeries(file.series, series));
  if (precise && !clocks && foreign.length > 0) {
    const cause = `it is not of ${series}, as ${orbit.input.name} is, so that file's own clocks are used`;
    reader.warn("clocks-of-other-series", cause, nameOf(foreign[0]));
  }
  const orbits = [reader.use(orbit), ...(await loadNext(reader, series, orbit.file, orbit.value.frame))];
  const names = { orbits: orbit.input.name, clocks: (clocks ?? orbit).input.name };
  return { series, orbits, clocks: clocks?.value, precise, names };
}

export function noOrbits(reader: ProductReader, { centres }: Settings): ZerodiffError {
  const whose = centres.length > 0 ? ` of ${centres.join(" or ")}` : "";
  const faults = reader.warnings.map(({ message }) => ` ${message}`).join("");
  return new ZerodiffError("no-orbits", `There is no usable SP3 file${whose} for ${formatDay(reader.day)}.${faults}`);
}
