import { ZerodiffError } from "../../base/diagnostics.ts";
import { dayOf, dayStartS, SECONDS_PER_DAY } from "../../base/time.ts";
import { type BiasFile, readBiasSinex } from "../../formats/bias-sinex.ts";
import { readCodeDcb } from "../../formats/code-dcb.ts";
import { describeFormat, type FileFormat, identify } from "../../formats/identify.ts";
import { readIonex } from "../../formats/ionex.ts";
import { readNavigation } from "../../formats/navigation.ts";
import { readObservations } from "../../formats/observations/index.ts";
import { readOrbex } from "../../formats/orbex.ts";
import { readClocks } from "../../formats/rinex-clock.ts";
import type { Source } from "../../formats/source.ts";
import { readSp3 } from "../../formats/sp3.ts";
import { openHead, openSource } from "../../formats/unpack.ts";
import type { Identity, Kind } from "./file.ts";
import { seriesOfAgency } from "./series.ts";

// The stage that uses a file warns of its faults. Here it is only being told what it is.
const ignore = () => {};

function spanOf(series: ArrayLike<number>[]): Identity["spanS"] {
  const filled = series.filter(({ length }) => length > 0);
  const firstS = filled.reduce((least, timeS) => Math.min(least, timeS[0]), Number.POSITIVE_INFINITY);
  const lastS = filled.reduce((most, timeS) => Math.max(most, timeS[timeS.length - 1]), firstS);
  // A closing epoch at midnight does not make a file cover the next day.
  return filled.length > 0 ? [firstS, dayStartS(dayOf(Math.max(firstS, lastS - 1))) + SECONDS_PER_DAY] : undefined;
}

/** Undefined when the file states no bounds. */
function validityOf({ biases }: BiasFile): Identity["spanS"] {
  const isBounded = biases.every(({ fromS, untilS }) => Number.isFinite(untilS - fromS));
  return isBounded ? spanOf(biases.map(({ fromS, untilS }) => [fromS, untilS])) : undefined;
}

/** A marker name is free text. Only letters and digits of it become a station's name, and so a folder's. */
function stationOf(markerName: string, fileName: string): string {
  const [marker, file] = [markerName, fileName].map((name) => name.toUpperCase().replace(/[^A-Z0-9]/g, ""));
  return /^\w{4}\d\d[A-Z]{3}$/.test(marker) ? marker : (marker || file).padEnd(4, "X").slice(0, 4);
}

function describeObservations(name: string, bytes: Uint8Array): Identity {
  const { header, originS, offsetS } = readObservations(name, bytes, ignore, { kinds: "C", intervalS: 30 });
  if (offsetS.length === 0)
    throw new ZerodiffError("wrong-format", "it holds no epoch of observations", { file: name });
  const [firstS, lastS] = [originS + offsetS[0], originS + offsetS[offsetS.length - 1]];
  return {
    kind: "observations",
    spanS: [Math.round(firstS), Math.max(Math.round(lastS), Math.round(firstS) + 1)],
    station: stationOf(header.markerName, name),
    system: "M",
    samplingS: header.intervalS,
  };
}

const undated = (kind: Kind) => (): Identity => ({ kind });

const DESCRIBERS: Partial<Record<FileFormat, (source: Source) => Identity>> = {
  sp3(source) {
    const { timeS, agency, intervalS } = readSp3(source);
    return { kind: "orbits", spanS: spanOf([timeS]), series: seriesOfAgency(agency), samplingS: intervalS };
  },
  "rinex-clock"(source) {
    const { satellites, agency } = readClocks(source, { receivers: false });
    return { kind: "clocks", spanS: spanOf(satellites.map(({ timeS }) => timeS)), series: seriesOfAgency(agency) };
  },
  "rinex-navigation"(source) {
    return {
      kind: "navigation",
      spanS: spanOf(readNavigation(source).records.map(({ timeS }) => [timeS])),
      system: "M",
    };
  },
  "bias-sinex"(source) {
    const file = readBiasSinex(source);
    return { kind: "biases", spanS: validityOf(file), series: seriesOfAgency(file.agency) };
  },
  "code-dcb": (source) => ({ kind: "code-biases", spanS: validityOf(readCodeDcb(source)) }),
  orbex(source) {
    const { satellites, agency } = readOrbex(source);
    return { kind: "attitude", spanS: spanOf(satellites.map(({ timeS }) => timeS)), series: seriesOfAgency(agency) };
  },
  ionex: (source) => ({ kind: "ionex", spanS: spanOf([readIonex(source).timeS]) }),
  erp: undated("rotation"),
  "iers-finals": undated("finals"),
  gpt3: undated("gpt3"),
  antex: undated("antex"),
  blq: undated("ocean-loading"),
  sinex: undated("sinex"),
};

/** Tells what a file is when its name does not. Throws when it is nothing that a run can use. */
export function describeContent(name: string, bytes: Uint8Array): Identity {
  const { format } = identify(openHead(name, bytes));
  if (format === "rinex-observation" || format === "compact-rinex") return describeObservations(name, bytes);
  const describe = DESCRIBERS[format];
  if (describe) return describe(openSource(name, bytes, ignore));
  throw new ZerodiffError("wrong-format", `it is ${describeFormat(format)}, which is no input of a solution`, {
    file: name,
  });
}
