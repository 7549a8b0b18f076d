import { type Warn, ZerodiffError } from "../base/diagnostics.ts";
import { fromEnu, type Geodetic, localFrame, toGeodetic } from "../base/geodetic.ts";
import { dayStartS } from "../base/time.ts";
import { add, type Vec3 } from "../base/vector.ts";
import type { Antenna } from "../formats/antex.ts";
import type { Equipment } from "../formats/observations/index.ts";
import { findReceiverAntenna } from "../models/antenna.ts";
import { createTroposphere, type Troposphere } from "../models/troposphere/index.ts";
import type { DayProducts } from "./day.ts";
import { createDisplacement, type Displacement } from "./displacement.ts";
import { antennaName } from "./equipment.ts";
import type { ReceiverState } from "./link-model.ts";

/** Scale heights of pressure and of water vapour, for a receiver that climbs or sinks. */
const HYDROSTATIC_SCALE_M = 8000;
const WET_SCALE_M = 2000;

interface Setup extends Equipment {
  calibration: Antenna;
  match: "exact" | "radome-none";
}

export interface Site {
  markerM: Vec3;
  place: Geodetic;
  setups: Setup[];
  troposphere: Troposphere;
  displacement: Displacement;
  setupAt(secondOfDay: number): Setup;
  /** `markerM` differs from the site's only for a receiver on the move. */
  stateAt(secondOfDay: number, markerM: Vec3): ReceiverState;
}

/** The models of the receiving end. Throws when an antenna has no calibration. */
export function createSite(
  input: { station: string; file: string; markerM: Vec3; equipment: readonly Equipment[]; products: DayProducts },
  warn: Warn,
): Site {
  const { station, markerM, products } = input;
  const setups = input.equipment.map((equipment): Setup => {
    const found = findReceiverAntenna(products.antex, equipment.antenna, equipment.radome);
    const missing = `${products.antex.name} has no calibration of "${antennaName(equipment)}"`;
    if (!found) throw new ZerodiffError("antenna-unknown", missing, { file: input.file });
    if (found.match !== "exact") warn("radome-unknown", `${missing}, so that of radome NONE is used`);
    return { ...equipment, calibration: found.antenna, match: found.match };
  });
  const place = toGeodetic(markerM);
  const home = localFrame(place);
  const troposphere = createTroposphere(place, products.day, products.troposphere, warn);
  const displacement = createDisplacement(station, markerM, products, warn);
  const startS = dayStartS(products.day);
  const setupAt = (secondOfDay: number) => setups.findLast(({ fromS }) => fromS <= startS + secondOfDay) ?? setups[0];

  function stateAt(secondOfDay: number, positionM: Vec3): ReceiverState {
    const here = positionM === markerM ? place : toGeodetic(positionM);
    const frame = here === place ? home : localFrame(here);
    const climbM = here.heightM - place.heightM;
    const { eccentricityEnuM, calibration } = setupAt(secondOfDay);
    const air = troposphere.at(secondOfDay);
    return {
      secondOfDay,
      positionM: add(add(positionM, fromEnu(frame, eccentricityEnuM)), displacement.totalM(secondOfDay)),
      frame,
      antenna: calibration,
      mapping: air,
      heightM: place.heightM,
      zenithHydrostaticM: air.zenithHydrostaticM * Math.exp(-climbM / HYDROSTATIC_SCALE_M),
      zenithWetM: air.zenithWetM * Math.exp(-climbM / WET_SCALE_M),
    };
  }
  return { markerM, place, setups, troposphere, displacement, setupAt, stateAt };
}
