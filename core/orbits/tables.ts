import { ZerodiffError } from "../base/diagnostics.ts";
import { type Day, dayStartS, formatDay } from "../base/time.ts";
import type { EarthRotationRow } from "../formats/erp.ts";
import type { Source } from "../formats/source.ts";
import { type GravityField, readGravityField } from "../formats/tables/gravity-field.ts";
import { type PoleSeries, readPoleSeries, readTidalTerms, type TidalTerm } from "../formats/tables/iers-series.ts";
import { type OceanTideWave, readOceanTideField } from "../formats/tables/ocean-tide-field.ts";
import { readSpk, type SpkSegment } from "../formats/tables/spk.ts";
import { coversBodies, ephemerisSeconds } from "./forces/bodies.ts";
import { ORBIT_TABLE_KINDS, type OrbitTableKind, orbitTableKind } from "./table-names.ts";

/** Higher degrees move a navigation satellite by less than 0.1 mm a day. */
const GRAVITY_DEGREE = 12;
const OCEAN_TIDE_DEGREE = 8;

/** The part of the model tables that one day and the day before it need. Plain data. */
export interface OrbitTables {
  gravity: GravityField;
  oceanTides: OceanTideWave[];
  /** The frequency dependence of the Love numbers: amplitudes in phase and out of phase, in units of 1e-12. */
  solidTides: TidalTerm[];
  ephemeris: SpkSegment[];
  celestialPole: { x: PoleSeries; y: PoleSeries; s: PoleSeries };
  /** Sine and cosine amplitudes: of x and y in microarcseconds, and of UT1 in microseconds. */
  subdaily: { pole: TidalTerm[]; ut1: TidalTerm[] };
  /** In ascending order. */
  earthRotation: EarthRotationRow[];
}

function nearbyRotation(rows: EarthRotationRow[], day: Day): EarthRotationRow[] {
  const near = rows.filter(({ mjd }) => mjd >= day - 3 && mjd <= day + 3).sort((a, b) => a.mjd - b.mjd);
  if (!near.some(({ mjd }) => Math.abs(mjd - day - 0.5) <= 1)) {
    throw new ZerodiffError("orbit-table-missing", `No IERS finals table or ERP file covers ${formatDay(day)}`);
  }
  return near.filter((row, i) => i === 0 || row.mjd > near[i - 1].mjd);
}

/** Of several files of one kind, the first counts. */
export function readOrbitTables(sources: Source[], earthRotation: EarthRotationRow[], day: Day): OrbitTables {
  const found = new Map(sources.toReversed().map((source) => [orbitTableKind(source.name), source]));
  const source = (kind: OrbitTableKind) => {
    const match = found.get(kind);
    if (match) return match;
    const missing = ORBIT_TABLE_KINDS.filter((other) => !found.has(other));
    throw new ZerodiffError("orbit-table-missing", `Orbit determination lacks ${missing.join(", ")}`);
  };
  const tooSmall = (kind: OrbitTableKind, cause: string) =>
    new ZerodiffError("orbit-table-range", cause, { file: source(kind).name });

  const gravity = readGravityField(source("a gravity field (*.gfc)"), GRAVITY_DEGREE);
  if (gravity.degree < GRAVITY_DEGREE) {
    throw tooSmall("a gravity field (*.gfc)", `it ends at degree ${gravity.degree}, and ${GRAVITY_DEGREE} is needed`);
  }
  const spanS = [ephemerisSeconds(dayStartS(day - 1) - 3600), ephemerisSeconds(dayStartS(day + 1) + 3600)];
  const ephemeris = readSpk(source("a planetary ephemeris (de*.bsp)"), ...spanS);
  if (!spanS.every((timeS) => coversBodies(ephemeris, timeS))) {
    throw tooSmall(
      "a planetary ephemeris (de*.bsp)",
      `it lacks the Sun, the Moon or a planet around ${formatDay(day)}`,
    );
  }
  const withValues = (terms: TidalTerm[], pick: (values: number[]) => number[]) =>
    terms.map((term) => ({ ...term, values: pick(term.values) }));
  return {
    gravity,
    oceanTides: readOceanTideField(source("an ocean tide model (*_Cnm-Snm.dat)"), OCEAN_TIDE_DEGREE),
    solidTides: [
      ...readTidalTerms(source("tab6.5a.txt"), 48, 2),
      ...withValues(readTidalTerms(source("tab6.5b.txt"), 21, 3), ([inPhase, , outOfPhase]) => [inPhase, outOfPhase]),
      ...withValues(readTidalTerms(source("tab6.5c.txt"), 2, 1), ([inPhase]) => [inPhase, 0]),
    ],
    ephemeris,
    celestialPole: {
      x: readPoleSeries(source("tab5.2a.txt")),
      y: readPoleSeries(source("tab5.2b.txt")),
      s: readPoleSeries(source("tab5.2d.txt")),
    },
    subdaily: {
      pole: readTidalTerms(source("tab8.2ab.txt"), 71, 4),
      ut1: readTidalTerms(source("tab8.3ab.txt"), 71, 2),
    },
    earthRotation: nearbyRotation(earthRotation, day),
  };
}
