import { ranked } from "../../base/collections.ts";
import { collectInto } from "../../base/diagnostics.ts";
import { dayOf } from "../../base/time.ts";
import { readSp3 } from "../../formats/sp3.ts";
import { aprioriOrbits } from "../../orbits/apriori.ts";
import { ORBIT_TABLE_KINDS, orbitTableKind } from "../../orbits/table-names.ts";
import { type OrbitTables, readOrbitTables } from "../../orbits/tables.ts";
import { nameOf } from "../archive/file.ts";
import type { Settings } from "../strategy.ts";
import { loadNavigation, withBroadcastClocks } from "./broadcast.ts";
import { loadFinals, loadPole } from "./corrections.ts";
import { type Ephemerides, hasClocks, loadPrecise, orbitFiles, rankedSeries } from "./ephemerides.ts";
import type { ProductReader } from "./reader.ts";

async function loadOrbitTables(reader: ProductReader, series: Ephemerides["series"]): Promise<OrbitTables> {
  const files = ranked(reader.of("orbit-table"), (file) => [nameOf(file)]);
  const sources = [];
  for (const kind of ORBIT_TABLE_KINDS) {
    const read = await reader.first(
      files.filter(({ key }) => orbitTableKind(key) === kind),
      (source) => source,
    );
    if (read) sources.push({ ...read.value, warn: collectInto(reader.warnings, read.input.name) });
  }
  // Only the IERS table has UT1 and the celestial pole's offsets as observed.
  const rows = (await loadFinals(reader)) ?? (await loadPole(reader, series)) ?? [];
  return readOrbitTables(sources, rows, reader.day);
}

function loadDayBefore(reader: ProductReader, { centres }: Settings) {
  const day = reader.day - 1;
  const files = rankedSeries(reader, centres, day).flatMap((series) => orbitFiles(reader, series, day));
  return reader.first(files, readSp3, ({ timeS }) => dayOf(timeS[timeS.length >> 1]) === day);
}

/**
 * For `--estimate orbits`: dynamic orbits fitted to the day's own, else to the day before's and the broadcast ones.
 * They belong to no series, so no centre's phase biases or attitude go with them.
 */
export async function loadApriori(reader: ProductReader, settings: Settings): Promise<Ephemerides> {
  const own = await loadPrecise(reader, settings, true);
  const before = own ? undefined : await loadDayBefore(reader, settings);
  const predictsClocks = before && hasClocks(before.value) && reader.of("navigation").length === 0;
  const navigation = own?.precise || predictsClocks ? undefined : await loadNavigation(reader);
  const names = [own?.names.orbits, before?.input.name, navigation?.names].filter(Boolean).join(", ");
  const { sp3, model } = aprioriOrbits({
    day: reader.day,
    navigation: navigation?.files ?? [],
    orbits: own?.orbits.slice(0, 1) ?? (before ? [before.value] : []),
    systems: settings.station.systems.join(""),
    radiation: settings.radiation,
    tables: await loadOrbitTables(reader, own?.series ?? before?.file.series),
    warn: collectInto(reader.warnings, names),
  });
  const fitted: Ephemerides = {
    orbits: [sp3],
    clocks: own?.clocks,
    precise: false,
    names: {
      orbits: `the orbits fitted to ${names}`,
      clocks: own?.names.clocks ?? `the clocks predicted from ${names}`,
    },
    orbitModel: model,
  };
  return navigation ? withBroadcastClocks(reader, fitted, navigation) : fitted;
}
