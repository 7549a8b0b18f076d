import { collectInto, ZerodiffError } from "../../base/diagnostics.ts";
import { formatDay } from "../../base/time.ts";
import { type NavigationFile, readNavigation } from "../../formats/navigation.ts";
import { broadcastClocks } from "../../orbits/broadcast-clocks.ts";
import { navigationFiles } from "../archive/navigation.ts";
import type { Ephemerides } from "./ephemerides.ts";
import type { ProductReader } from "./reader.ts";

/** A station's file holds only what it saw. This many of them, spread over the globe or not, hold all there is. */
const MAX_NAVIGATION_FILES = 40;

interface Navigation {
  files: NavigationFile[];
  names: string;
}

export async function loadNavigation(reader: ProductReader): Promise<Navigation> {
  const before = reader.inputs.length;
  const files = await reader.all(navigationFiles(reader.of("navigation"), MAX_NAVIGATION_FILES), readNavigation);
  if (files.length === 0)
    throw new ZerodiffError("no-navigation", `There is no usable navigation file for ${formatDay(reader.day)}`);
  const names = reader.inputs.slice(before).map(({ name }) => name);
  return { files, names: names.length > 3 ? `${names[0]} and ${names.length - 1} more` : names.join(", ") };
}

export const withBroadcastClocks = (
  reader: ProductReader,
  orbits: Ephemerides,
  { files, names }: Navigation,
): Ephemerides => ({
  ...orbits,
  clocks: broadcastClocks(files, reader.day, collectInto(reader.warnings, names)),
  names: { ...orbits.names, clocks: names },
});
