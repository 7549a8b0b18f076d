import type { Warn } from "../base/diagnostics.ts";
import { type Day, dayStartS, SECONDS_PER_DAY } from "../base/time.ts";
import { norm, subtract } from "../base/vector.ts";
import type { Equipment, ObservationHeader } from "../formats/observations/index.ts";
import type { SiteEquipment } from "../formats/sinex/index.ts";

const DOMES = /^\d{5}[MS]\d{3}$/;
const siteCode = (name: string) => name.slice(0, 4).toUpperCase();

/** The day's equipment in time order: the header's, overruled by site metadata where that covers the time. */
export function resolveEquipment(
  station: string,
  header: ObservationHeader,
  metadata: readonly SiteEquipment[],
  day: Day,
  warn: Warn,
): Equipment[] {
  if (header.markerName && siteCode(header.markerName) !== siteCode(station)) {
    warn("marker-name-conflict", `the file's name says ${station}, and its header says "${header.markerName}"`);
  }
  const startS = dayStartS(day);
  const inDay = (timeS: number) => timeS > startS && timeS < startS + SECONDS_PER_DAY;
  // Two sites may share a code. The first five digits of the DOMES number tell them apart.
  const elsewhere = ({ domes }: SiteEquipment) =>
    DOMES.test(domes) && DOMES.test(header.markerNumber) && domes.slice(0, 5) !== header.markerNumber.slice(0, 5);
  const rows = metadata.filter((row) => siteCode(row.station) === siteCode(station) && !elsewhere(row));
  const changesS = [...header.equipment, ...rows].map(({ fromS }) => fromS).filter(inDay);

  const conflicts = new Set<string>();
  const resolved = [startS, ...new Set(changesS.sort((a, b) => a - b))].map((fromS) => {
    const stated = header.equipment.findLast((equipment) => equipment.fromS <= fromS) ?? header.equipment[0];
    const valid = rows.filter((row) => row.fromS <= fromS && fromS < row.untilS);
    const known = <K extends keyof SiteEquipment & keyof Equipment>(key: K) =>
      (valid.findLast((row) => row[key] !== undefined)?.[key] ?? stated[key]) as Equipment[K];
    const equipment: Equipment = {
      ...stated,
      fromS,
      antenna: known("antenna"),
      radome: known("radome"),
      antennaSerial: known("antennaSerial"),
      eccentricityEnuM: known("eccentricityEnuM"),
      receiver: known("receiver"),
      firmware: known("firmware"),
    };
    if (antennaName(equipment) !== antennaName(stated)) {
      conflicts.add(`antenna ${antennaName(equipment)}, where the header has ${antennaName(stated)}`);
    }
    if (norm(subtract(equipment.eccentricityEnuM, stated.eccentricityEnuM)) > 1e-4) {
      const [given, headed] = [equipment, stated].map(({ eccentricityEnuM }) => eccentricityEnuM.join(" / "));
      conflicts.add(`eccentricity ${given} m (east / north / up), where the header has ${headed}`);
    }
    return equipment;
  });
  for (const conflict of conflicts) warn("site-metadata-conflict", `the site metadata gives ${conflict}`);
  return resolved;
}

export const antennaName = ({ antenna, radome }: Pick<Equipment, "antenna" | "radome">) => `${antenna} ${radome}`;
