import { RAD_PER_DEG } from "../base/constants.ts";
import { fromEnu, fromGeodetic, type Geodetic, localFrame, toGeodetic } from "../base/geodetic.ts";
import type { Day } from "../base/time.ts";
import { add, cross, scale, type Vec3 } from "../base/vector.ts";
import type { Antenna } from "../formats/antex.ts";
import type { OceanLoadingSite } from "../formats/blq.ts";
import { RECEIVER_ANTENNAS } from "./antennas.ts";
import { type SimulationSettings, stationName } from "./options.ts";
import { Random } from "./random.ts";
import { RECEIVER_TYPES, type ReceiverType } from "./receivers.ts";

export interface Site {
  name: string;
  domes: string;
  /** The site whose weather this one has: itself, or its neighbour on a short baseline. */
  place: string;
  /** The site whose multipath this one has: itself, or the one whose antenna it shares. */
  mount: string;
  /** The marker at noon of the first day. */
  positionM: Vec3;
  velocityMPerYear: Vec3;
  eccentricityEnuM: Vec3;
  receiver: ReceiverType;
  antenna: Antenna;
  loading: OceanLoadingSite;
}

const EARTH_RADIUS_KM = 6371;
const CENTRAL_EUROPE: Geodetic = { latitudeRad: 50 * RAD_PER_DEG, longitudeRad: 9 * RAD_PER_DEG, heightM: 0 };
/** One rigid plate for all, turning about as fast as Eurasia. */
const PLATE_RAD_PER_YEAR: Vec3 = [-0.4e-9, -2.5e-9, 3.7e-9];
/** Typical vertical amplitudes of the eleven BLQ tides. */
const LOADING_MM = [12, 4, 2.5, 1.1, 6, 4, 2, 0.8, 0.6, 0.3, 0.3];

/** A Fibonacci lattice, a little shaken, over the globe or over a cap of it. */
function latticePoint(index: number, { stations, radiusKm }: SimulationSettings, random: Random): Geodetic {
  const capRad = Math.min(Math.PI, (radiusKm ?? Number.POSITIVE_INFINITY) / EARTH_RADIUS_KM);
  const cos = 1 - ((1 - Math.cos(capRad)) * (index + random.uniform(0.3, 0.7))) / stations;
  const sin = Math.sqrt(1 - cos * cos);
  const bearingRad = index * Math.PI * (3 - Math.sqrt(5)) + random.normal(0.2 / Math.sqrt(stations));
  const [x, y, z] = fromEnu(localFrame(CENTRAL_EUROPE), [sin * Math.sin(bearingRad), sin * Math.cos(bearingRad), cos]);
  return { latitudeRad: Math.asin(z), longitudeRad: Math.atan2(y, x), heightM: random.uniform(30, 900) };
}

function createSite(index: number, settings: SimulationSettings): Site {
  const name = stationName(index);
  const random = new Random(settings.seed, "site", name);
  const geodetic = latticePoint(index, settings, random);
  const positionM = fromGeodetic(geodetic);
  const amplitudeMm = (at: number) => LOADING_MM[at % 11] * (at < 11 ? 1 : 0.25) * random.uniform(0.3, 1.5);
  return {
    name,
    domes: `${90_001 + index}M001`,
    place: name,
    mount: name,
    positionM,
    velocityMPerYear: cross(PLATE_RAD_PER_YEAR, positionM),
    eccentricityEnuM: [0, 0, random.integer(0, 5000) / 1e4],
    receiver: RECEIVER_TYPES[index % RECEIVER_TYPES.length],
    antenna: RECEIVER_ANTENNAS[index % RECEIVER_ANTENNAS.length],
    loading: {
      name,
      longitudeDeg: geodetic.longitudeRad / RAD_PER_DEG,
      latitudeDeg: geodetic.latitudeRad / RAD_PER_DEG,
      amplitudeM: Float64Array.from({ length: 33 }, (_, at) => Math.round(amplitudeMm(at) * 100) / 1e5),
      phaseDeg: Float64Array.from({ length: 33 }, () => random.integer(-1799, 1799) / 10),
    },
  };
}

export function createSites(settings: SimulationSettings): Site[] {
  const sites = Array.from({ length: settings.stations }, (_, index) => createSite(index, settings));
  const { baselineM } = settings;
  if (baselineM !== undefined) {
    const [first, { name, domes, receiver }] = sites;
    const positionM = add(first.positionM, scale(localFrame(toGeodetic(first.positionM)).east, baselineM));
    const mount = baselineM === 0 ? first.name : name;
    sites[1] = { ...first, name, domes, receiver, mount, positionM, loading: { ...first.loading, name } };
  }
  return sites;
}

export const markerOn = (site: Site, day: Day, { from }: SimulationSettings): Vec3 =>
  add(site.positionM, scale(site.velocityMPerYear, (day - from) / 365.25));
