import { localFrame, toEnu, toGeodetic } from "../../core/base/geodetic.ts";
import { scale, subtract } from "../../core/base/vector.ts";
import { writeObservations } from "../../core/formats/observations/index.ts";
import { openSource } from "../../core/formats/unpack.ts";
import { simulateArchive } from "../../core/simulation/index.ts";
import { prepareDay } from "../../core/station/day.ts";
import { DEFAULT_STATION_SETTINGS } from "../../core/station/settings.ts";
import { solveStation } from "../../core/station/solve.ts";

export const noWarning = (code, cause) => {
  throw new Error(`unexpected warning ${code}: ${cause}`);
};

/** A simulated archive in memory. `open` unpacks the first file whose path matches. */
export function archiveOf(options) {
  const files = new Map(Array.from(simulateArchive(options), ({ path, bytes }) => [path, bytes]));
  const find = (pattern) => [...files.keys()].find((path) => pattern.test(path));
  return { files, find, open: (pattern) => openSource(find(pattern), files.get(find(pattern)), noWarning) };
}

/** The station stage on a simulated station-day, through RINEX. */
export function solveSimulated(products, { site, file }, settings = {}) {
  return solveStation({
    station: site.name,
    files: [{ name: site.name, bytes: writeObservations(file) }],
    day: prepareDay(products),
    settings: { ...DEFAULT_STATION_SETTINGS, ...settings },
    warnings: [],
  });
}

/** East, north and up. */
export const errorMm = ({ x, y, z }, trueM) =>
  scale(toEnu(localFrame(toGeodetic(trueM)), subtract([x, y, z], trueM)), 1e3);
