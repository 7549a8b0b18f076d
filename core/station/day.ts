import { isSystem, type SatelliteId } from "../base/signals.ts";
import { type Day, dayStartS, SECONDS_PER_DAY } from "../base/time.ts";
import type { Antex } from "../formats/antex.ts";
import type { BiasFile } from "../formats/bias-sinex.ts";
import type { OceanLoadingSite } from "../formats/blq.ts";
import type { EarthRotationRow } from "../formats/erp.ts";
import type { Ionex } from "../formats/ionex.ts";
import type { Orbex } from "../formats/orbex.ts";
import type { ClockFile } from "../formats/rinex-clock.ts";
import type { SiteEquipment } from "../formats/sinex/index.ts";
import type { Sp3 } from "../formats/sp3.ts";
import type { AtmosphericTideTable } from "../formats/tables/atmospheric-tides.ts";
import { findSatelliteAntenna } from "../models/antenna.ts";
import { createAttitude } from "../models/attitude/index.ts";
import { createClockTracks } from "../models/clock-interpolation.ts";
import { createOrbitTracks } from "../models/orbit-interpolation.ts";
import type { TroposphereTables } from "../models/troposphere/index.ts";
import type { SatelliteModel } from "./link-model.ts";

/** What all stations of a day share. Plain data, so that it can be read once and stored. */
export interface DayProducts {
  day: Day;
  /** The day's own file, then any of its neighbours from the same centre. */
  orbits: Sp3[];
  /** Without it, the clocks are those of the day's orbit file. */
  clocks?: ClockFile;
  /** False when orbits or clocks come from broadcast ephemerides. */
  precise: boolean;
  antex: Antex;
  /** Best first: the orbit centre's own, then other centres' and DCB files. */
  biases: BiasFile[];
  earthRotation: EarthRotationRow[];
  oceanLoading: OceanLoadingSite[];
  atmosphericTides?: AtmosphericTideTable;
  troposphere: TroposphereTables;
  ionex?: Ionex;
  attitude?: Orbex;
  glonassChannels: Record<SatelliteId, number>;
  /** Site metadata, which wins over observation headers. */
  equipment: SiteEquipment[];
  /** File names, for messages. */
  names: { orbits: string; clocks: string };
}

export interface PreparedDay {
  products: DayProducts;
  clockIntervalS: number;
  /** The letters of the systems that have orbits. */
  systems: ReadonlySet<string>;
  /** The satellite's models, or what the products lack for it. */
  satellite(id: SatelliteId): SatelliteModel | "orbit" | "clock" | "antenna";
}

/** Sets up the interpolators. They cache as they go, so keep the result for further stations of the day. */
export function prepareDay(products: DayProducts): PreparedDay {
  const { day } = products;
  const orbits = createOrbitTracks(products.orbits, day);
  const clocks = createClockTracks(products.clocks ?? products.orbits[0], day);
  const models = new Map<SatelliteId, ReturnType<PreparedDay["satellite"]>>();

  function build(id: SatelliteId): ReturnType<PreparedDay["satellite"]> {
    const orbit = isSystem(id[0]) ? orbits.get(id) : undefined;
    if (!orbit) return "orbit";
    const clock = clocks.tracks.get(id);
    if (!clock) return "clock";
    const antenna = findSatelliteAntenna(products.antex, id, dayStartS(day) + SECONDS_PER_DAY / 2);
    if (!antenna) return "antenna";
    const satellite = { id, vehicle: antenna.vehicle, block: antenna.type };
    return { ...satellite, orbit, clock, antenna, attitude: createAttitude(satellite, orbit, day, products.attitude) };
  }

  return {
    products,
    clockIntervalS: clocks.intervalS,
    systems: new Set([...orbits.keys()].map((id) => id[0])),
    satellite(id) {
      const model = models.get(id) ?? build(id);
      models.set(id, model);
      return model;
    },
  };
}
