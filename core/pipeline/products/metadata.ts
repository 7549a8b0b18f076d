import { ranked } from "../../base/collections.ts";
import { ZerodiffError } from "../../base/diagnostics.ts";
import { dayStartS, SECONDS_PER_DAY } from "../../base/time.ts";
import { readPostSeismic, readSinex, readSsc, type Sinex } from "../../formats/sinex/index.ts";
import type { Source } from "../../formats/source.ts";
import type { DayProducts } from "../../station/day.ts";
import { type ArchiveFile, nameOf } from "../archive/file.ts";
import { centreOf, OWN_CENTRE, type Series } from "../archive/series.ts";
import { closestTo } from "./corrections.ts";
import type { ProductReader } from "./reader.ts";

/** A SINEX with its covariance is slow to read, and says no more of the sites than one without. */
const MAX_QUICK_BYTES = 1_000_000;

/** Site equipment and GLONASS channels from SINEX files. Where rows overlap, the later one counts. */
export async function loadMetadata(
  reader: ProductReader,
  series: Series | undefined,
): Promise<Pick<DayProducts, "equipment" | "glonassChannels">> {
  const files = reader.of("sinex");
  // Our own SINEX only repeats the headers that it was made from.
  const solutions = closestTo(
    series,
    files.filter((file) => file.series && centreOf(file.series) !== OWN_CENTRE),
  );
  const solution = await reader.first(
    ranked(solutions, ({ size }) => [size > MAX_QUICK_BYTES]),
    readSinex,
    ({ equipment }) => equipment.length > 0,
  );
  const lists = await reader.all(
    ranked(
      files.filter((file) => !file.series),
      (file) => [nameOf(file)],
    ),
    readSinex,
  );
  const all = solution ? [solution.value, ...lists] : lists;

  const startS = dayStartS(reader.day);
  const isOfDay = ({ fromS, untilS }: { fromS: number; untilS: number }) =>
    fromS < startS + SECONDS_PER_DAY && untilS > startS;
  const channels = all
    .flatMap(({ vehicles }) => vehicles.filter(isOfDay))
    .flatMap(({ satellite, channel }) => (channel === undefined ? [] : [[satellite, channel] as const]));
  return {
    equipment: all.flatMap(({ equipment }) => equipment.filter(isOfDay)),
    glonassChannels: Object.fromEntries(channels),
  };
}

/** The extension `.ssc` is used both for SINEX without matrices and for the ITRF's table. */
function readFrame(source: Source): Sinex {
  const isSinex = /^\s*%=SNX/.test(Buffer.from(source.bytes.subarray(0, 200)).toString("latin1"));
  const frame = isSinex ? readSinex(source) : readSsc(source);
  if (frame.coordinates.length > 0) return frame;
  throw new ZerodiffError("wrong-format", "it holds no station coordinates", { file: source.name });
}

const realisationOf = (file: ArchiveFile) => /(?:ITRF20|IG[SBC])(\d\d)(?![\dP])/i.exec(nameOf(file))?.[1];

/** The user's frame, with the post-seismic terms of the same realisation when they lie in a file of their own. */
export async function loadFrame(reader: ProductReader, file: ArchiveFile): Promise<Sinex> {
  const frame = (await reader.first([file], readFrame))?.value;
  if (!frame) throw new ZerodiffError("no-frame", reader.faults.at(-1)?.message ?? "", { file: nameOf(file) });
  if (frame.postSeismic.length > 0 || !frame.coordinates.some(({ velocityMPerYear }) => velocityMPerYear)) return frame;
  const candidates = reader
    .of("post-seismic")
    .filter((terms) => realisationOf(file) && realisationOf(terms) === realisationOf(file));
  const terms = await reader.first(candidates, (source) =>
    /\.snx/i.test(source.name) ? readSinex(source) : readPostSeismic(source),
  );
  return { ...frame, postSeismic: terms?.value.postSeismic ?? [] };
}
