import { ranked } from "../../base/collections.ts";
import { dayStartS } from "../../base/time.ts";
import { readBlq } from "../../formats/blq.ts";
import { readAtmosphericTides } from "../../formats/tables/atmospheric-tides.ts";
import { readGpt3 } from "../../formats/tables/gpt3.ts";
import { readOrography, readVmfGrid } from "../../formats/tables/vmf.ts";
import type { TroposphereTables } from "../../models/troposphere/index.ts";
import type { DayProducts } from "../../station/day.ts";
import { type Kind, nameOf } from "../archive/file.ts";
import type { ProductReader } from "./reader.ts";

const byName = (reader: ProductReader, kind: Kind) => ranked(reader.of(kind), (file) => [nameOf(file).toUpperCase()]);

async function loadTroposphere(reader: ProductReader): Promise<TroposphereTables> {
  const gpt3 = (await reader.first(byName(reader, "gpt3"), readGpt3))?.value;
  const ofDay = byName(reader, "vmf");
  if (ofDay.length === 0) return { gpt3 };
  const closing = reader.of("vmf", reader.day + 1).filter(({ spanS }) => spanS?.[0] === dayStartS(reader.day + 1));
  const vmf = await reader.all([...ofDay, ...closing], readVmfGrid);
  const [best] = ranked(vmf, ({ kind, rows }) => [kind !== "VMF3", -rows]);
  const orography = await reader.first(byName(reader, "orography"), readOrography, ({ rows }) => rows === best?.rows);
  return { gpt3, vmf, orography: orography?.value };
}

/** The model tables. None is needed: a built-in model stands in, or the station says what it lacks. */
export async function loadTables(
  reader: ProductReader,
): Promise<Pick<DayProducts, "oceanLoading" | "atmosphericTides" | "troposphere">> {
  return {
    oceanLoading: (await reader.all(byName(reader, "ocean-loading"), readBlq)).flat(),
    atmosphericTides: (await reader.first(byName(reader, "atmospheric-tides"), readAtmosphericTides))?.value,
    troposphere: await loadTroposphere(reader),
  };
}
