import { CATALOGUE } from "../base/catalogue/index.ts";
import { RAD_PER_DEG } from "../base/constants.ts";
import type { Diagnostic } from "../base/diagnostics.ts";
import { toGeodetic } from "../base/geodetic.ts";
import { rounded } from "../base/statistics.ts";
import type { StationSolution } from "../station/solution.ts";
import type { FixCount, Glossary, OverviewPage, Place } from "./pages.ts";

// What the report reads of the results' summaries.

export type StationRow = { station: string; warnings: string[] } & (
  | ({ status: "solved" } & Pick<StationSolution, "position" | "sigma" | "epochs" | "equipment" | "ambiguities">)
  | { status: "rejected"; reason: Diagnostic }
);

export interface DaySummary {
  date: string;
  products?: { series?: string; latency: string };
  stations: StationRow[];
  network?: { status: "solved" } | { status: "rejected"; reason: Diagnostic };
}

export interface Summary {
  software: { version: string };
  /** In time order. */
  days: {
    date: string;
    solved: number;
    rejections: { code: string }[];
    network?: { code?: string } & Partial<FixCount>;
  }[];
  stations: { station: string; solved: number; rejected: number; first: string; last: string }[];
  orbitOverlaps?: OverviewPage["overlaps"];
  twoDayOverlaps?: OverviewPage["overlaps"];
}

export function placeOf({ x, y, z }: StationSolution["position"]): Place {
  const { latitudeRad, longitudeRad } = toGeodetic([x, y, z]);
  return { latitudeDeg: rounded(latitudeRad / RAD_PER_DEG, 3), longitudeDeg: rounded(longitudeRad / RAD_PER_DEG, 3) };
}

export function glossaryOf(codes: Iterable<string>): Glossary {
  const catalogue: Glossary = CATALOGUE;
  const known = [...new Set(codes)].filter((code) => code in catalogue).sort();
  return Object.fromEntries(known.map((code) => [code, catalogue[code]]));
}
