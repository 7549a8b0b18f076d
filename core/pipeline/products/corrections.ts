import { groupBy, ranked } from "../../base/collections.ts";
import { isPhase } from "../../base/signals.ts";
import { dayStartS, formatDay, SECONDS_PER_DAY } from "../../base/time.ts";
import { type BiasFile, readBiasSinex } from "../../formats/bias-sinex.ts";
import { readCodeDcb } from "../../formats/code-dcb.ts";
import { type EarthRotationRow, readErp } from "../../formats/erp.ts";
import { readFinals } from "../../formats/iers-finals.ts";
import { type Ionex, readIonex } from "../../formats/ionex.ts";
import { type Orbex, readOrbex } from "../../formats/orbex.ts";
import { earthRotationAt } from "../../models/earth-rotation.ts";
import { type ArchiveFile, nameOf } from "../archive/file.ts";
import { centreOf, isSameSeries, type Series, seriesClass, seriesOrder } from "../archive/series.ts";
import type { ProductReader } from "./reader.ts";

/** Further centres' files add the codes that the first ones lack. Beyond this many they add nothing. */
const MAX_BIAS_FILES = 4;
const ROTATION_REACH_DAYS = 5;

/** The orbits' own series, then their centre, then the usual order; within a series, the most specific file. */
export const closestTo = (own: Series | undefined, files: ArchiveFile[]): ArchiveFile[] =>
  ranked(files, ({ series = "", spanS, key }) => [
    !isSameSeries(series, own),
    centreOf(series) !== centreOf(own ?? "-"),
    ...seriesClass(series, []),
    ...seriesOrder(series),
    spanS ? spanS[1] - spanS[0] : Number.POSITIVE_INFINITY,
    key,
  ]);

const noonOf = ({ day }: ProductReader) => dayStartS(day) + SECONDS_PER_DAY / 2;

/** Best first, and only the rows of the day. Phase biases fit one series' clocks, so those of others are dropped. */
export async function loadBiases(reader: ProductReader, series: Series | undefined): Promise<BiasFile[]> {
  const startS = dayStartS(reader.day);
  const rowsOfDay = ({ biases }: BiasFile) =>
    biases.filter(({ fromS, untilS }) => fromS < startS + SECONDS_PER_DAY && untilS > startS);
  function isOfDay(biases: BiasFile, file: ArchiveFile): boolean {
    if (rowsOfDay(biases).length > 0) return true;
    reader.warn("product-date-conflict", `it holds no bias that is valid on ${formatDay(reader.day)}`, nameOf(file));
    return false;
  }

  const files: BiasFile[] = [];
  for (const candidate of closestTo(series, reader.of("biases"))) {
    const read = files.length < MAX_BIAS_FILES && (await reader.first([candidate], readBiasSinex, isOfDay));
    if (!read) continue;
    const biases = rowsOfDay(read.value).filter(({ code }) => isSameSeries(candidate.series, series) || !isPhase(code));
    files.push({ ...read.value, biases });
  }
  // One file for each pair of codes: the month's before one without a date, and one with receivers before one without.
  const monthly = ranked(reader.of("code-biases"), (file) => [
    nameOf(file).slice(0, 4).toUpperCase(),
    !file.spanS,
    !/_ALL/i.test(nameOf(file)),
    file.key,
  ]);
  for (const candidates of groupBy(monthly, (file) => nameOf(file).slice(0, 4).toUpperCase()).values()) {
    const read = await reader.first(candidates, readCodeDcb, isOfDay);
    if (read) files.push({ ...read.value, biases: rowsOfDay(read.value) });
  }
  return files;
}

const coversDay = (reader: ProductReader, rows: EarthRotationRow[]) =>
  earthRotationAt(rows, noonOf(reader)) !== undefined;
const nearDay = ({ day }: ProductReader, rows: EarthRotationRow[]) =>
  rows.filter(({ mjd }) => Math.abs(mjd - day - 0.5) <= ROTATION_REACH_DAYS);

/** From the ERP files of the orbits' centre, else of another, with those of the neighbouring days. */
export async function loadPole(
  reader: ProductReader,
  series: Series | undefined,
): Promise<EarthRotationRow[] | undefined> {
  const own = await reader.first(closestTo(series, reader.of("rotation")), readErp, (rows) => coversDay(reader, rows));
  if (!own) return undefined;
  const rows = [...own.value];
  for (const neighbour of [reader.day - 1, reader.day + 1]) {
    const candidates = reader.of("rotation", neighbour).filter((file) => file.series === own.file.series);
    if (!candidates.includes(own.file)) rows.push(...((await reader.first(candidates, readErp))?.value ?? []));
  }
  return nearDay(reader, rows);
}

export async function loadFinals(reader: ProductReader): Promise<EarthRotationRow[] | undefined> {
  const table = await reader.first(reader.of("finals"), readFinals, (rows, file) => {
    const covers = coversDay(reader, rows);
    if (!covers) reader.warn("table-out-of-range", `it does not cover ${formatDay(reader.day)}`, nameOf(file));
    return covers;
  });
  return table && nearDay(reader, table.value);
}

export async function loadIonex(reader: ProductReader): Promise<Ionex | undefined> {
  const read = await reader.first(closestTo(undefined, reader.of("ionex")), readIonex, ({ timeS }, file) => {
    const covers = timeS[0] <= noonOf(reader) && timeS[timeS.length - 1] >= noonOf(reader);
    if (!covers) reader.warn("product-date-conflict", `its maps do not cover ${formatDay(reader.day)}`, nameOf(file));
    return covers;
  });
  return read?.value;
}

export async function loadAttitude(reader: ProductReader, series: Series | undefined): Promise<Orbex | undefined> {
  return (
    await reader.first(
      reader.of("attitude").filter((file) => isSameSeries(file.series, series)),
      readOrbex,
    )
  )?.value;
}
