import type { StationSolution } from "../../station/solution.ts";

/** A day's equipment, as the series keep it. */
export interface EquipmentNames {
  receiver: string;
  firmware: string;
  antenna: string;
  eccentricity: string;
}

const KINDS = ["receiver", "firmware", "antenna", "eccentricity"] as const;

/** Of a day with a change, what it ended with. */
export function equipmentNames(setups: StationSolution["equipment"]): EquipmentNames {
  const { receiver, receiverSerial, firmware, antenna, radome, antennaSerial, eccentricity } =
    setups[setups.length - 1];
  const withSerial = (type: string, serial: string) => (serial ? `${type} (${serial})` : type);
  return {
    receiver: withSerial(receiver, receiverSerial),
    firmware,
    antenna: withSerial(`${antenna} ${radome}`, antennaSerial),
    eccentricity: [eccentricity.east, eccentricity.north, eccentricity.up].map((valueM) => valueM.toFixed(4)).join(" "),
  };
}

/** `firmware 4.17 -> 4.85` for each part that differs. */
export const changesBetween = (before: EquipmentNames, after: EquipmentNames): string[] =>
  KINDS.filter((kind) => before[kind] !== after[kind]).map((kind) => `${kind} ${before[kind]} -> ${after[kind]}`);
