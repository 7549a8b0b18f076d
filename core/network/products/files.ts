import type { Day } from "../../base/time.ts";
import type { BiasFile } from "../../formats/bias-sinex.ts";
import type { Ionex } from "../../formats/ionex.ts";
import { usualStepS } from "../../formats/product/writing.ts";
import { gzipped, productName } from "../../formats/product-name.ts";
import type { ClockFile } from "../../formats/rinex-clock.ts";
import type { Sinex } from "../../formats/sinex/index.ts";
import type { Sp3 } from "../../formats/sp3.ts";
import type { TroposphereFile } from "../../formats/troposphere-sinex.ts";
import { writeBiasSinex } from "../../formats/writers/bias-sinex.ts";
import { writeIonex } from "../../formats/writers/ionex.ts";
import { writeClocks } from "../../formats/writers/rinex-clock.ts";
import { writeSinex } from "../../formats/writers/sinex.ts";
import { writeSp3 } from "../../formats/writers/sp3.ts";
import { writeTroposphereSinex } from "../../formats/writers/troposphere-sinex.ts";
import type { NetworkResult } from "../input.ts";

export interface Products {
  sinex: Sinex;
  biases: BiasFile;
  troposphere: TroposphereFile;
  clocks?: ClockFile;
  orbits?: Sp3;
  maps?: Ionex;
}

/** A product with nothing in it is not written. */
export function productFiles(
  day: Day,
  epochs: number[],
  { sinex, biases, troposphere, clocks, orbits, maps }: Products,
): NetworkResult["files"] {
  const files: NetworkResult["files"] = [];
  const add = (kind: string, sampling: number | string, bytes: Uint8Array) =>
    files.push({ name: productName(day, kind, sampling), bytes: gzipped(bytes) });
  const stepS = usualStepS(Float64Array.from(epochs));
  add("SOL.SNX", "01D", writeSinex(sinex));
  if (biases.biases.length > 0) add("OSB.BIA", "01D", writeBiasSinex({ ...biases, samplingS: stepS }));
  if (troposphere.stations.length > 0) add("TRO.TRO", stepS, writeTroposphereSinex(troposphere));
  if (clocks) add("CLK.CLK", stepS, writeClocks(clocks));
  if (orbits) add("ORB.SP3", orbits.intervalS, writeSp3(orbits));
  if (maps) add("GIM.INX", "02H", writeIonex(maps));
  return files;
}
