import { RAD_PER_DEG } from "../../base/constants.ts";
import { dayStartS, formatTime } from "../../base/time.ts";
import type { StationResult } from "../solve.ts";
import { type Field, writeCsv } from "./csv.ts";
import { epochPositionsM } from "./epoch-positions.ts";

/** The time of each epoch, as the tables give it. */
export const epochLabels = ({ day, final }: StationResult): string[] =>
  Array.from(final.estimate.design.table.epochs.secondOfDay, (second) => formatTime(dayStartS(day), second));

export function epochsCsv(result: StationResult, times: string[]): Uint8Array {
  const { solution, results, varianceFactor, solvedEpochs, final } = result;
  const { linkStart } = final.estimate.design.table.epochs;
  const epochs = Float64Array.from(times.keys()).filter((epoch) => solvedEpochs[epoch]);
  const field = (name: string, decimals: number, valueAt: (epoch: number) => number): Field => ({
    name,
    decimals,
    values: epochs.map(valueAt),
  });
  const positionsM = epochPositionsM(result);
  const { clockM, zenithM, gradientNorthM, gradientEastM, motionEnuM } = results;
  return writeCsv(final.estimate, [
    { name: "time", labels: times, values: epochs },
    ...["x", "y", "z"].map((name, axis) => field(name, 4, (epoch) => positionsM[epoch][axis])),
    field("clock_m", 4, (epoch) => clockM[epoch]),
    field("ztd_m", 4, (epoch) => zenithM.value[epoch]),
    field("ztd_sigma_m", 4, (epoch) => Math.sqrt(zenithM.variance[epoch] * varianceFactor)),
    field("gradient_north_m", 5, (epoch) => gradientNorthM?.[epoch] ?? Number.NaN),
    field("gradient_east_m", 5, (epoch) => gradientEastM?.[epoch] ?? Number.NaN),
    ...Object.entries(solution.sigma).map(([name, sigmaM], axis) =>
      field(`sigma_${name}_m`, 4, (epoch) => (motionEnuM ? Math.sqrt(motionEnuM[axis].variance[epoch]) : sigmaM)),
    ),
    field("satellites", 0, (epoch) => linkStart[epoch + 1] - linkStart[epoch]),
  ]);
}

function linkFields({ final }: StationResult, times: string[]): Field[] {
  const { links, satellites } = final.estimate.design.table;
  return [
    { name: "time", labels: times, values: links.epoch },
    { name: "satellite", labels: satellites.map(({ id }) => id), values: links.satellite },
    { name: "elevation_deg", decimals: 1, factor: 1 / RAD_PER_DEG, values: links.elevationRad },
    { name: "azimuth_deg", decimals: 1, factor: 1 / RAD_PER_DEG, values: links.azimuthRad },
  ];
}

export function tecCsvGz(result: StationResult, times: string[]): Uint8Array {
  const { estimate } = result.final;
  const { kernel } = estimate;
  const { links } = estimate.design.table;
  kernel.room({ firstPass: links.epoch.length });
  kernel.routines.findFirstPasses(links.epoch.length);
  return writeCsv(
    estimate,
    [
      ...linkFields(result, times),
      { name: "stec_tecu", decimals: 2, values: estimate.residuals.slantTecu },
      { name: "ionex_tecu", decimals: 1, values: links.aprioriTecu },
      { name: "pass", decimals: 0, values: kernel.view("firstPass") },
    ],
    { gzip: true },
  );
}

export const residualsCsvGz = (result: StationResult, times: string[]): Uint8Array =>
  writeCsv(result.final.estimate, linkFields(result, times), { residuals: true, gzip: true });
