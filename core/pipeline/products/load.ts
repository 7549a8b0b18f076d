import type { Diagnostic } from "../../base/diagnostics.ts";
import type { Day } from "../../base/time.ts";
import type { Sinex } from "../../formats/sinex/index.ts";
import { estimatesClocks, estimatesOrbits } from "../../network/settings.ts";
import type { OrbitModel } from "../../orbits/model.ts";
import type { DayProducts } from "../../station/day.ts";
import type { ArchiveFile, Input } from "../archive/file.ts";
import { type Latency, latencyOf } from "../archive/series.ts";
import type { Settings } from "../strategy.ts";
import type { StageContext } from "../tasks.ts";
import { loadAntex } from "./antennas.ts";
import { loadAttitude, loadBiases, loadFinals, loadIonex, loadPole } from "./corrections.ts";
import { type Ephemerides, loadPrecise, noOrbits } from "./ephemerides.ts";
import { loadFrame, loadMetadata } from "./metadata.ts";
import { ProductReader } from "./reader.ts";
import { loadTables } from "./tables.ts";

/** Which products a day was solved with. */
export interface ProductChoice {
  /** As `COD0MGXFIN`; absent when the orbits are estimated. */
  series?: string;
  latency: Latency | "estimated";
  orbits: string;
  clocks: string;
  antennas: string;
}

export interface Provenance {
  inputs: Input[];
  warnings: Diagnostic[];
}

/** All that the stations and the network of a day share. Plain data. */
export interface LoadedDay {
  products: DayProducts;
  choice: ProductChoice;
  provenance: Provenance;
  /** What only the network stage uses. Its inputs don't key the stations' results. */
  network: Provenance & { frame?: Sinex; orbitModel?: OrbitModel };
}

/** The stand-ins for precise products are loaded, and used, only when the network is to estimate what they lack. */
async function loadEphemerides(reader: ProductReader, settings: Settings): Promise<Ephemerides> {
  if (estimatesOrbits(settings.network)) return (await import("./apriori.ts")).loadApriori(reader, settings);
  const found = await loadPrecise(reader, settings, estimatesClocks(settings.network));
  if (!found) throw noOrbits(reader, settings);
  if (found.precise) return found;
  const { loadNavigation, withBroadcastClocks } = await import("./broadcast.ts");
  return withBroadcastClocks(reader, found, await loadNavigation(reader));
}

/** Chooses and reads a day's products. A `ZerodiffError` rejects the day. */
export async function loadDay(
  context: StageContext,
  files: readonly ArchiveFile[],
  day: Day,
  settings: Settings,
  frameFile?: ArchiveFile,
): Promise<LoadedDay> {
  const reader = new ProductReader(context, files, day);
  const ephemerides = await loadEphemerides(reader, settings);
  const { series, orbitModel, ...orbitsAndClocks } = ephemerides;
  const products: DayProducts = {
    day,
    ...orbitsAndClocks,
    antex: await loadAntex(reader, ephemerides),
    biases: await loadBiases(reader, series),
    earthRotation: (await loadPole(reader, series)) ?? (await loadFinals(reader)) ?? [],
    ionex: await loadIonex(reader),
    attitude: await loadAttitude(reader, series),
    ...(await loadTables(reader)),
    ...(await loadMetadata(reader, series)),
  };
  const networkReader = new ProductReader(context, files, day);
  const frame = frameFile && (await loadFrame(networkReader, frameFile));
  return {
    products,
    choice: {
      series,
      latency: series ? latencyOf(series) : "estimated",
      ...products.names,
      antennas: products.antex.name,
    },
    provenance: { inputs: reader.inputs, warnings: reader.warnings },
    network: { frame, orbitModel, inputs: networkReader.inputs, warnings: networkReader.warnings },
  };
}
