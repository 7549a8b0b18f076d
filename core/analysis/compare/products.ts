import { ZerodiffError } from "../../base/diagnostics.ts";
import { type Day, dayOf, dayStartS, SECONDS_PER_DAY } from "../../base/time.ts";
import type { Vec3 } from "../../base/vector.ts";
import { type Bias, readBiasSinex } from "../../formats/bias-sinex.ts";
import { readCodeDcb } from "../../formats/code-dcb.ts";
import { describeFormat, identify } from "../../formats/identify.ts";
import { readIonex } from "../../formats/ionex.ts";
import { readClocks } from "../../formats/rinex-clock.ts";
import { readPostSeismic, readSinex, readSsc, type SiteCoordinates } from "../../formats/sinex/index.ts";
import type { Source } from "../../formats/source.ts";
import { readSp3, type Sp3 } from "../../formats/sp3.ts";
import { readTroposphereSinex } from "../../formats/troposphere-sinex.ts";
import { sortedGroups } from "../group.ts";
import { TableReader } from "../table-reader.ts";
import { type Clocks, clocksOf } from "./clocks.ts";
import type { Frame } from "./coordinates.ts";
import type { ZenithDelays } from "./zenith-delays.ts";

/** Whatever one side of a comparison has. */
export interface Comparable {
  coordinates?: Frame;
  clocks?: Clocks;
  biases?: Bias[];
  troposphere?: ZenithDelays[];
  orbits?: Sp3[];
}

export type Kind = keyof Comparable;

/** A position that holds for one day, or without a day for ever. */
export function fixedSite(station: string, positionM: Vec3, day?: Day): SiteCoordinates {
  const [fromS, untilS] =
    day === undefined ? [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY] : [day, day + 1].map(dayStartS);
  return {
    station,
    domes: "",
    solution: 1,
    fromS,
    untilS,
    epochS: fromS + SECONDS_PER_DAY / 2,
    positionM,
    sigmaM: [0, 0, 0],
  };
}

/** `station` names the rows of a table that has no such column. */
export function zenithDelaysOf(table: TableReader, station?: string): ZenithDelays[] {
  const [timeS, zenithM] = [table.times(/^time/i, "time"), table.numbers(/^ztd_m$/i, "ztd_m")];
  const names = station === undefined ? table.texts(/^station$/i, "station") : undefined;
  const known = [...timeS.keys()].filter((i) => !Number.isNaN(zenithM[i])).sort((a, b) => timeS[a] - timeS[b]);
  return sortedGroups(known, (i) => station ?? names?.[i].toUpperCase() ?? "").map(([name, rows]) => ({
    station: name,
    timeS: Float64Array.from(rows, (i) => timeS[i]),
    zenithM: Float64Array.from(rows, (i) => zenithM[i]),
  }));
}

function readTable(source: Source): Comparable {
  const table = new TableReader(source);
  if (table.has(/^ztd_m$/i)) return { troposphere: zenithDelaysOf(table) };
  const [x, y, z] = ["x", "y", "z"].map((axis) => table.numbers(new RegExp(`^${axis}(_m)?$`, "i"), axis));
  const days = table.has(/^date$/i) ? table.times(/^date$/i, "date").map(dayOf) : [];
  const sites = table
    .texts(/^station$/i, "station")
    .map((name, i) => fixedSite(name.toUpperCase(), [x[i], y[i], z[i]], days[i]));
  return {
    coordinates: { coordinates: sites.filter(({ positionM }) => positionM.every(Number.isFinite)), postSeismic: [] },
  };
}

export function readComparable(source: Source): Comparable {
  if (/\.csv(\.\w+)?$/i.test(source.name)) return readTable(source);
  const { format } = identify(source);
  switch (format) {
    case "sinex":
      return { coordinates: readSinex(source) };
    case "ssc":
      return { coordinates: readSsc(source) };
    case "post-seismic":
      return { coordinates: readPostSeismic(source) };
    case "rinex-clock":
      return { clocks: readClocks(source) };
    case "bias-sinex":
      return { biases: readBiasSinex(source).biases };
    case "code-dcb":
      return { biases: readCodeDcb(source).biases };
    case "ionex":
      return { biases: readIonex(source).biases };
    case "troposphere-sinex":
      return { troposphere: readTroposphereSinex(source).stations };
    case "sp3": {
      const orbits = readSp3(source);
      return { orbits: [orbits], clocks: clocksOf(orbits) };
    }
    default:
      throw new ZerodiffError("wrong-format", `it is ${describeFormat(format)}, which holds nothing to compare`, {
        file: source.name,
      });
  }
}

/** All of the parts together, less the stations and satellites whose names are not `wanted`. */
export function combine(parts: readonly Comparable[], wanted: (name: string) => boolean): Comparable {
  const all = <T>(pick: (part: Comparable) => readonly T[] | undefined, name: (item: T) => string) =>
    parts.flatMap((part) => pick(part) ?? []).filter((item) => wanted(name(item)));
  const ofStation = ({ station }: { station: string }) => station;
  const combined: Comparable = {
    coordinates: {
      coordinates: all((part) => part.coordinates?.coordinates, ofStation),
      postSeismic: all((part) => part.coordinates?.postSeismic, ofStation),
    },
    clocks: {
      satellites: all(
        (part) => part.clocks?.satellites,
        ({ name }) => name,
      ),
      receivers: all(
        (part) => part.clocks?.receivers,
        ({ name }) => name,
      ),
    },
    biases: all(
      (part) => part.biases,
      ({ station, satellite }) => station || satellite,
    ).filter(({ satellite }) => wanted(satellite)),
    troposphere: all((part) => part.troposphere, ofStation),
    orbits: parts
      .flatMap(({ orbits = [] }) => orbits)
      .map((file) => ({ ...file, satellites: file.satellites.filter(({ satellite }) => wanted(satellite)) })),
  };
  return Object.fromEntries(Object.entries(combined).filter(([kind]) => parts.some((part) => kind in part)));
}

/** The days that it has values of its own for, as against a frame or a monthly mean, which serve many. */
export function daysOf({ coordinates, clocks, biases, troposphere, orbits }: Comparable): Day[] {
  const series = [
    ...(clocks?.satellites ?? []),
    ...(clocks?.receivers ?? []),
    ...(troposphere ?? []),
    ...(orbits ?? []),
  ];
  const timesS = [
    // A closing epoch at midnight belongs to the day before.
    ...series.flatMap(({ timeS }) => [timeS[0], timeS[timeS.length >> 1], timeS[timeS.length - 2]]),
    ...(coordinates?.coordinates.map(({ epochS }) => epochS) ?? []),
    ...(biases?.map(({ fromS, untilS }) => (Number.isFinite(untilS) ? (fromS + untilS) / 2 : fromS)) ?? []),
  ];
  return [...new Set(timesS.filter(Number.isFinite).map(dayOf))].sort((a, b) => a - b);
}
