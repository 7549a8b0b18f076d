import { rms } from "../../../core/base/statistics.ts";
import { subtract } from "../../../core/base/vector.ts";
import type { Sp3 } from "../../../core/formats/sp3.ts";
import { createEnvironment } from "../../../core/orbits/environment.ts";
import { fitArc } from "../../../core/orbits/fit.ts";
import { forceTerms, type RadiationModel } from "../../../core/orbits/parameters.ts";
import { dayOfSp3, sp3Pieces } from "../../../core/orbits/pieces.ts";
import type { OrbitTables } from "../../../core/orbits/tables.ts";
import { tablesOf } from "./data.ts";

const FREE_SIGMA = 100;

/** Fits one arc to each satellite's day, with free force terms and no position left out. Errors are 1D RMS. */
export function fitDay(sp3: Sp3, options: { pattern?: RegExp; radiation?: RadiationModel; tables?: OrbitTables } = {}) {
  const day = dayOfSp3(sp3);
  const { pattern = /./, radiation = "ecom", tables = tablesOf(day) } = options;
  const environment = createEnvironment(tables, day);
  const chosen = { ...sp3, satellites: sp3.satellites.filter(({ satellite }) => pattern.test(satellite)) };
  const fits = [...sp3Pieces(environment, chosen, 0.01)].map(([satellite, pieces]) => {
    const terms = forceTerms(radiation, satellite).map((term) => ({ ...term, sigma: FREE_SIGMA }));
    const arc = fitArc(
      environment,
      satellite,
      pieces,
      pieces[pieces.length >> 1],
      terms,
      Number.POSITIVE_INFINITY,
    )?.arc;
    if (!arc) throw new Error(`the fit of ${satellite} does not converge`);
    const residualsM = pieces.flatMap(({ nodes, positionsM }) =>
      nodes.flatMap((node, i) => subtract(positionsM[i], arc.positionM(node))),
    );
    return { arc, errorMm: 1e3 * rms(residualsM) };
  });
  return {
    arcs: fits.map(({ arc }) => arc),
    errorsMm: new Map(fits.map(({ arc, errorMm }) => [arc.satellite, errorMm])),
  };
}
