import { readdirSync } from "node:fs";
import { median, rms } from "../../../core/base/statistics.ts";
import type { Day } from "../../../core/base/time.ts";
import type { EarthRotationRow } from "../../../core/formats/erp.ts";
import { readFinals } from "../../../core/formats/iers-finals.ts";
import type { Source } from "../../../core/formats/source.ts";
import type { Sp3 } from "../../../core/formats/sp3.ts";
import { isOrbitTable } from "../../../core/orbits/table-names.ts";
import { type OrbitTables, readOrbitTables } from "../../../core/orbits/tables.ts";
import { dataPath, openData } from "../../real-data.ts";

let loaded: { sources: Source[]; finals: EarthRotationRow[] } | undefined;

/** With Earth rotation from the IERS. */
export function tablesOf(day: Day): OrbitTables {
  loaded ??= {
    sources: readdirSync(dataPath("tables"))
      .filter(isOrbitTable)
      .map((name) => openData(`tables/${name}`)),
    finals: readFinals(openData("tables/finals.all.iau2000.txt.gz")),
  };
  return readOrbitTables(loaded.sources, loaded.finals, day);
}

/** By satellite, the RMS of a coordinate's difference at the epochs of both. No transformation is applied. */
export function orbitErrorsMm(orbits: Sp3, reference: Sp3): Map<string, number> {
  const errorsMm = new Map<string, number>();
  for (const { satellite, positionM } of orbits.satellites) {
    const trueM = reference.satellites.find((other) => other.satellite === satellite)?.positionM;
    const differencesM = [...orbits.timeS].flatMap((timeS, epoch) => {
      const at = reference.timeS.indexOf(timeS);
      return trueM && at >= 0 ? [0, 1, 2].map((axis) => positionM[3 * epoch + axis] - trueM[3 * at + axis]) : [];
    });
    if (differencesM.some(Number.isFinite)) errorsMm.set(satellite, 1e3 * rms(differencesM.filter(Number.isFinite)));
  }
  return errorsMm;
}

export function medianBySystem(bySatellite: Map<string, number>): Record<string, number> {
  const systems = [...new Set([...bySatellite.keys()].map((satellite) => satellite[0]))].sort();
  const ofSystem = (system: string) =>
    [...bySatellite].flatMap(([satellite, value]) => (satellite[0] === system ? [value] : []));
  return Object.fromEntries(systems.map((system) => [system, Number(median(ofSystem(system)).toFixed(1))]));
}
