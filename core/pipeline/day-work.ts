import type { Diagnostic } from "../base/diagnostics.ts";
import { packContainer, unpackContainer } from "../formats/container.ts";
import type { ArchiveFile } from "./archive/file.ts";
import type { StationFiles } from "./archive/stations.ts";
import { cached } from "./cache.ts";
import { workKeys } from "./layout.ts";
import type { LoadedDay } from "./products/load.ts";
import { requireRecord, writeRecord } from "./records.ts";
import { workStore } from "./run-record.ts";
import type { DayRef, StageContext, StationOutcome } from "./tasks.ts";

export interface StationJob extends StationFiles {
  siteLog?: ArchiveFile;
  /** Stands for its files' versions, the products and the strategy. */
  fingerprint: string;
  /** Set when its result is known to be current, so that it gets no task. */
  current?: Receipt;
}

/** What a station's task leaves for the rest of the run. */
export interface Receipt extends Omit<StationOutcome, "warnings"> {
  /** That of its solution.json. Absent when a rerun should try again. */
  key?: string;
}

/** A day's work list. */
export interface DayWork {
  /** Stands for the versions of all of the day's files, the strategy and the choice of stations. */
  fingerprint: string;
  stations: StationJob[];
  /** For stations whose header lacks the GLONASS channels. */
  navigation: ArchiveFile[];
  /** Stand for the content of the products, or for the reason why there are none. */
  productsKey: string;
  networkInputsKey: string;
  /** Why the day has no products. Its stations are rejected for it. */
  reason?: Diagnostic;
  warnings: Diagnostic[];
}

const PRODUCTS_FORMAT = ["day-products", 1] as const;

const cacheKey = ({ out, run, day }: DayRef) => `${out} ${run} ${day}`;

export async function saveWork(context: StageContext, ref: DayRef, work: DayWork, loaded?: LoadedDay): Promise<void> {
  const store = await workStore(context, ref);
  const keys = workKeys(ref.run, ref.day);
  if (loaded && !context.memory) await store.put(keys.products, packContainer(...PRODUCTS_FORMAT, loaded));
  if (loaded) await cached(context, "products", `${cacheKey(ref)} ${work.productsKey}`, async () => loaded);
  await writeRecord(store, keys.work, work);
}

export const loadWork = (context: StageContext, ref: DayRef): Promise<DayWork> =>
  cached(context, "work", cacheKey(ref), async () =>
    requireRecord(await workStore(context, ref), workKeys(ref.run, ref.day).work),
  );

/** The products as `planDay` has read them. A worker fetches them once a day. */
export const loadProducts = (context: StageContext, ref: DayRef, work: DayWork): Promise<LoadedDay> =>
  cached(context, "products", `${cacheKey(ref)} ${work.productsKey}`, async () => {
    const key = workKeys(ref.run, ref.day).products;
    const bytes = await (await workStore(context, ref)).get(key);
    if (!bytes) throw new Error(`${ref.out}/${key} is gone`);
    return unpackContainer<LoadedDay>(...PRODUCTS_FORMAT, key, bytes);
  });
