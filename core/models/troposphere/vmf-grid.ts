import type { Geodetic } from "../../base/geodetic.ts";
import { toMjd } from "../../base/time.ts";
import type { Orography, VmfGrid } from "../../formats/tables/vmf.ts";
import { interpolateGrid } from "../grid-interpolation.ts";
import type { TroposphereState } from "./climate.ts";
import { vmf1Coefficients } from "./mapping.ts";
import { vmf3Coefficients } from "./vmf3.ts";
import { hydrostaticMPerHpa, pressureRatio } from "./zenith-delay.ts";

const WET_SCALE_HEIGHT_M = 2000;

/**
 * One grid at a site. Each node's delays are first brought from its own height to the site's (Kouba 2008, Journal of
 * Geodesy 82); without the orography they are NaN.
 */
export function vmfState(grid: VmfGrid, site: Geodetic, orography?: Orography): TroposphereState {
  const [hydrostaticA, wetA, zenithHydrostaticM, zenithWetM] = interpolateGrid(grid, site, (values, node) => {
    const nodeHeightM = orography?.heightM[node] ?? Number.NaN;
    const riseM = site.heightM - nodeHeightM;
    const nodeHpa = values[2] / hydrostaticMPerHpa({ ...site, heightM: nodeHeightM });
    return [
      values[0],
      values[1],
      nodeHpa * pressureRatio(riseM) * hydrostaticMPerHpa(site),
      values[3] * Math.exp(-riseM / WET_SCALE_HEIGHT_M),
    ];
  });
  const coefficients = grid.kind === "VMF1" ? vmf1Coefficients : vmf3Coefficients;
  return { ...coefficients(site, toMjd(grid.timeS), hydrostaticA, wetA), zenithHydrostaticM, zenithWetM };
}
