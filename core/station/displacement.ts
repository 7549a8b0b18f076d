import { RAD_PER_DEG } from "../base/constants.ts";
import type { Warn } from "../base/diagnostics.ts";
import { fromGeodetic, toGeodetic } from "../base/geodetic.ts";
import { dayStartS, SECONDS_PER_DAY } from "../base/time.ts";
import { add, norm, scale, subtract, type Vec3 } from "../base/vector.ts";
import type { OceanLoadingSite } from "../formats/blq.ts";
import { earthRotationAt } from "../models/earth-rotation.ts";
import { createAtmosphericLoading } from "../models/tides/atmospheric-loading.ts";
import { createOceanLoading } from "../models/tides/ocean-loading.ts";
import { poleTideM } from "../models/tides/pole-tide.ts";
import { createSolidTide } from "../models/tides/solid-tide.ts";
import type { DayProducts } from "./day.ts";

/** Linear interpolation over this span is good to 0.1 mm. */
const STEP_S = 300;
/** The distance within which loading providers advise sharing one site's coefficients. */
const LOADING_REACH_M = 10_000;

export interface Displacement {
  /** The effects in use, each giving an Earth-fixed displacement. */
  effects: Record<string, (secondOfDay: number) => Vec3>;
  totalM(secondOfDay: number): Vec3;
}

/** The tidal motion of a site through the day. */
export function createDisplacement(station: string, siteM: Vec3, products: DayProducts, warn: Warn): Displacement {
  const startS = dayStartS(products.day);
  const effects: Displacement["effects"] = { solidTide: createSolidTide(siteM, products.day) };

  const noonS = startS + SECONDS_PER_DAY / 2;
  const pole = earthRotationAt(products.earthRotation, noonS);
  if (pole) {
    // The IGS changed to the secular pole with its third reprocessing, and with the frame IGS20.
    const meanPole = /R3|[2-7]\d$/.test(products.orbits[0].frame) ? "secular" : "iers2010";
    const poleTide = poleTideM(noonS, siteM, pole, meanPole);
    effects.poleTide = () => poleTide;
  } else warn("no-pole-tide", "no Earth rotation file covers the day, so the pole tide (up to 25 mm) is not modelled");

  const loading = findLoadingSite(station, siteM, products.oceanLoading);
  if (loading) effects.oceanLoading = createOceanLoading(loading, siteM, products.day);
  else warn("no-ocean-loading", `no BLQ file has ${station.slice(0, 4)} or a site within 10 km of it`);

  const table = products.atmosphericTides;
  const atmospheric = table && createAtmosphericLoading(table, station, siteM);
  if (atmospheric) effects.atmosphericLoading = (second) => atmospheric(startS + second);

  const nodes: Vec3[] = [];
  const node = (index: number) => {
    nodes[index] ??= Object.values(effects).reduce<Vec3>((sum, effect) => add(sum, effect(index * STEP_S)), [0, 0, 0]);
    return nodes[index];
  };
  return {
    effects,
    totalM(secondOfDay) {
      const index = Math.max(0, Math.floor(secondOfDay / STEP_S));
      const fraction = secondOfDay / STEP_S - index;
      return fraction === 0 ? node(index) : add(scale(node(index), 1 - fraction), scale(node(index + 1), fraction));
    },
  };
}

/** The site of that name unless it lies elsewhere, else the nearest within reach. */
function findLoadingSite(station: string, siteM: Vec3, sites: readonly OceanLoadingSite[]) {
  const { heightM } = toGeodetic(siteM);
  const distanceM = ({ latitudeDeg = Number.NaN, longitudeDeg = Number.NaN }: OceanLoadingSite) => {
    const place = { latitudeRad: latitudeDeg * RAD_PER_DEG, longitudeRad: longitudeDeg * RAD_PER_DEG, heightM };
    return norm(subtract(fromGeodetic(place), siteM));
  };
  const code = station.slice(0, 4);
  // Some files give geocentric latitudes, which differ by up to 21 km.
  const named = sites.find(
    (site) => site.name.slice(0, 4).toUpperCase() === code && !(distanceM(site) > 3 * LOADING_REACH_M),
  );
  return (
    named ?? sites.filter((site) => distanceM(site) < LOADING_REACH_M).sort((a, b) => distanceM(a) - distanceM(b))[0]
  );
}
