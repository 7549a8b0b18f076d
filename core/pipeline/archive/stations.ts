import { groupBy, mapLimited, ranked } from "../../base/collections.ts";
import { ZerodiffError } from "../../base/diagnostics.ts";
import { toGeodetic } from "../../base/geodetic.ts";
import { type Day, SECONDS_PER_DAY } from "../../base/time.ts";
import { norm, subtract, type Vec3 } from "../../base/vector.ts";
import { readObservationHeader } from "../../formats/observations/index.ts";
import type { StageContext } from "../tasks.ts";
import { type ArchiveFile, coverageS, fetchFile, nameOf } from "./file.ts";

/** Files that together make a station's day: one daily file, or hours, sessions or single systems to be merged. */
export type Choice = ArchiveFile[];

export interface StationFiles {
  station: string;
  /** Best first. A later one is used when those before it cannot be solved. */
  choices: Choice[];
}

/** Header positions are often stale or rough, but not by this much. */
const SAME_SITE_M = 10_000;
const USUAL_SAMPLING_S = 30;
const HEADERS_AT_ONCE = 8;

const nameIn = (choice: Choice) => choice[0].station ?? "";

/** A code stands for every station under it, and a long name also for a file that has only the code. */
export function stationFilter(names?: readonly string[]): (station: string) => boolean {
  if (!names) return () => true;
  const [wanted, codes] = [new Set(names), new Set(names.map((name) => name.slice(0, 4)))];
  return (station) => wanted.has(station) || wanted.has(station.slice(0, 4)) || codes.has(station);
}

/** A short name's session number says that the file is a part of the day, but not which. */
const sessionOf = (file: ArchiveFile) => /^\w{4}\d{3}([1-9])\.\d\d/.exec(nameOf(file))?.[1];

/** Whether two files are parts of one recording, rather than two recordings or two copies of the same hours. */
function complement(a: ArchiveFile, b: ArchiveFile): boolean {
  if (a.station !== b.station || a.samplingS !== b.samplingS || (a.system === "M") !== (b.system === "M")) return false;
  if (a.system !== b.system) return true;
  if (sessionOf(a) && sessionOf(b)) return sessionOf(a) !== sessionOf(b);
  const [[fromA, untilA], [fromB, untilB]] = [a.spanS ?? [0, 0], b.spanS ?? [0, 0]];
  return Math.min(untilA, untilB) - Math.max(fromA, fromB) < Math.min(untilA - fromA, untilB - fromB) / 2;
}

/** In the order of preference that docs/usage.md states. */
export function choicesOf(files: ArchiveFile[], day: Day): Choice[] {
  const choices: Choice[] = [];
  for (const file of ranked(files, (file) => [file.spanS?.[0] ?? 0, nameOf(file).toUpperCase(), file.key])) {
    const choice = choices.find((parts) => parts.every((part) => complement(part, file)));
    if (choice) choice.push(file);
    else choices.push([file]);
  }
  return ranked(choices, (choice) => [
    -Math.min(
      SECONDS_PER_DAY,
      choice.reduce((sumS, file) => sumS + coverageS(file, day), 0),
    ),
    choice[0].system !== "M" || sessionOf(choice[0]) !== undefined,
    nameIn(choice).length === 4,
    Math.abs(Math.log((choice[0].samplingS ?? USUAL_SAMPLING_S) / USUAL_SAMPLING_S)),
    choice.length,
  ]);
}

async function headerPositionM(context: StageContext, [file]: Choice): Promise<Vec3 | undefined> {
  try {
    const positionM = readObservationHeader(
      nameOf(file),
      await fetchFile(context, file),
      () => {},
    ).approximatePositionM;
    return positionM && Math.abs(toGeodetic(positionM).heightM) < SAME_SITE_M ? positionM : undefined;
  } catch (error) {
    if (error instanceof ZerodiffError) return undefined;
    throw error;
  }
}

const GEOHASH_DIGITS = "0123456789BCDEFGHJKMNPQRSTUVWXYZ";

/** The geohash of five digits, a cell of at most 5 km. With the code it fills the nine characters that products allow. */
function placeOf(positionM: Vec3): string {
  const { latitudeRad, longitudeRad } = toGeodetic(positionM);
  const fractions = [longitudeRad / (2 * Math.PI) + 0.5, latitudeRad / Math.PI + 0.5];
  const bit = (index: number) => Math.floor(fractions[index % 2] * 2 ** ((index >> 1) + 1)) % 2;
  const digit = (first: number) => [0, 1, 2, 3, 4].reduce((value, offset) => 2 * value + bit(first + offset), 0);
  return [0, 5, 10, 15, 20].map((first) => GEOHASH_DIGITS[digit(first)]).join("");
}

/** The name that a station's files go by: a name that tells a place stands for its code. */
export const archiveNameOf = (station: string): string =>
  /^\w{4}\d\d[A-Z]{3}$/.test(station) ? station : station.slice(0, 4);

/** Sorts the choices under one code into sites, by long name where there is one, else by position. */
async function sitesOf(
  context: StageContext,
  code: string,
  choices: Choice[],
  isShared: boolean,
): Promise<StationFiles[]> {
  const hasShortName = choices.some((choice) => nameIn(choice) === code);
  const needsPositions = hasShortName && choices.length > 1;
  const sites: { longName?: string; positionM?: Vec3; choices: Choice[] }[] = [];
  for (const choice of ranked(choices, (choice) => [nameIn(choice) === code])) {
    const longName = nameIn(choice) === code ? undefined : nameIn(choice);
    const positionM = needsPositions ? await headerPositionM(context, choice) : undefined;
    const distanceM = (site: (typeof sites)[number]) =>
      site.positionM && positionM ? norm(subtract(site.positionM, positionM)) : SAME_SITE_M;
    const site = longName
      ? sites.find((site) => site.longName === longName)
      : ranked(sites, (site) => [distanceM(site)]).find((site) => distanceM(site) <= SAME_SITE_M);
    if (site) {
      site.choices.push(choice);
      site.positionM ??= positionM;
    } else sites.push({ longName, positionM, choices: [choice] });
  }
  return sites.map(({ longName, positionM, choices: own }) => {
    const byPlace = sites.length > 1 && positionM ? code + placeOf(positionM) : code;
    return {
      station: longName ? (isShared ? longName : code) : byPlace,
      choices: choices.filter((choice) => own.includes(choice)),
    };
  });
}

/** The day's stations, in order of name. `longNames` holds, by code, all long names in the archive. */
export async function stationsOfDay(
  context: StageContext,
  files: ArchiveFile[],
  day: Day,
  longNames: Record<string, string[]>,
): Promise<StationFiles[]> {
  const byCode = groupBy(files, ({ station = "" }) => station.slice(0, 4));
  const sites = await mapLimited(
    [...byCode],
    ([code, own]) => sitesOf(context, code, choicesOf(own, day), longNames[code]?.length > 1),
    HEADERS_AT_ONCE,
  );
  return ranked(sites.flat(), ({ station }) => [station]);
}
