import { sortedGroups } from "../analysis/group.ts";
import type { SeriesIndex } from "../analysis/series/index.ts";
import { glossaryOf, type Summary } from "./input.ts";
import type { DayFigures, OverviewPage, Place } from "./pages.ts";
import { motionOf } from "./station.ts";

export function overviewPage(
  summary: Summary,
  series: SeriesIndex,
  figures: ReadonlyMap<string, DayFigures | undefined>,
  places: ReadonlyMap<string, Place | undefined>,
): OverviewPage {
  const motions = new Map(series.stations.map((entry) => [entry.station, entry]));
  const days = summary.days.map(({ date, solved, rejections, network }) => ({
    date,
    solved,
    reasons: Object.fromEntries(sortedGroups(rejections, ({ code }) => code).map(([code, own]) => [code, own.length])),
    network: network && { code: network.code, candidates: network.candidates, fixed: network.fixed },
    figures: figures.get(date),
  }));
  return {
    kind: "overview",
    version: summary.software.version,
    days,
    stations: summary.stations.map((entry) => ({
      ...entry,
      latitudeDeg: places.get(entry.station)?.latitudeDeg,
      longitudeDeg: places.get(entry.station)?.longitudeDeg,
      ...motionOf(motions.get(entry.station)),
    })),
    overlaps: summary.orbitOverlaps ?? [],
    twoDayOverlaps: summary.twoDayOverlaps ?? [],
    glossary: glossaryOf(days.flatMap(({ reasons, network }) => [...Object.keys(reasons), network?.code ?? ""])),
  };
}
