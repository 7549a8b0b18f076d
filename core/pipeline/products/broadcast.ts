import { ZerodiffError } from "../../base/diagnostics.ts";
import { formatDay } from "../../base/time.ts";
import { type NavigationFile, readNavigation } from "../../formats/navigation.ts";
import { navigationFiles } from "../archive/navigation.ts";
import type { ProductReader } from "./reader.ts";

/** A station's file holds only what it saw. This many of them, spread over the globe or not, hold all there is. */
const MAX_NAVIGATION_FILES = 40;

export async function loadNavigation(reader: ProductReader): Promise<{ files: NavigationFile[]; names: string }> {
  const before = reader.inputs.length;
  const files = await reader.all(navigationFiles(reader.of("navigation"), MAX_NAVIGATION_FILES), readNavigation);
  if (files.length === 0)
    throw new ZerodiffError("no-navigation", `There is no usable navigation file for ${formatDay(reader.day)}`);
  const names = reader.inputs.slice(before).map(({ name }) => name);
  return { files, names: names.length > 3 ? `${names[0]} and ${names.length - 1} more` : names.join(", ") };
}
