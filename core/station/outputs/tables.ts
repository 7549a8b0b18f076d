import { RAD_PER_DEG } from "../../base/constants.ts";
import { dayStartS, formatTime } from "../../base/time.ts";
import type { StationResult } from "../solve.ts";
import { CsvWriter } from "./csv.ts";
import { epochPositionsM } from "./epoch-positions.ts";

const LINK_COLUMNS = ["time", "satellite", "elevation_deg", "azimuth_deg"];

const times = ({ day, final }: StationResult) =>
  Array.from(final.estimate.design.table.epochs.secondOfDay, (second) => formatTime(dayStartS(day), second));

export function epochsCsv(result: StationResult): Uint8Array {
  const { solution, results, varianceFactor, solvedEpochs } = result;
  const { linkStart } = result.final.estimate.design.table.epochs;
  const header = "time x y z clock_m ztd_m ztd_sigma_m gradient_north_m gradient_east_m";
  const csv = new CsvWriter(`${header} sigma_east_m sigma_north_m sigma_up_m satellites`.split(" "));
  const positionsM = epochPositionsM(result);
  for (const [epoch, time] of times(result).entries()) {
    if (!solvedEpochs[epoch]) continue;
    csv.text(time);
    for (const coordinateM of positionsM[epoch]) csv.number(coordinateM, 4);
    csv.number(results.clockM[epoch], 4);
    csv.number(results.zenithM.value[epoch], 4);
    csv.number(Math.sqrt(results.zenithM.variance[epoch] * varianceFactor), 4);
    csv.number(results.gradientNorthM?.[epoch] ?? Number.NaN, 5);
    csv.number(results.gradientEastM?.[epoch] ?? Number.NaN, 5);
    const sigmasM =
      results.motionEnuM?.map(({ variance }) => Math.sqrt(variance[epoch])) ?? Object.values(solution.sigma);
    for (const sigmaM of sigmasM) csv.number(sigmaM, 4);
    csv.number(linkStart[epoch + 1] - linkStart[epoch], 0);
    csv.endRow();
  }
  return csv.finish();
}

/** One row per link. `fill` writes the fields after those that name the link. */
function linkCsv(result: StationResult, columns: string[], fill: (csv: CsvWriter, link: number) => void): Uint8Array {
  const { links, satellites } = result.final.estimate.design.table;
  const time = times(result);
  const csv = new CsvWriter([...LINK_COLUMNS, ...columns]);
  for (let link = 0; link < links.epoch.length; link++) {
    csv.text(time[links.epoch[link]]);
    csv.text(satellites[links.satellite[link]].id);
    csv.number(links.elevationRad[link] / RAD_PER_DEG, 1);
    csv.number(links.azimuthRad[link] / RAD_PER_DEG, 1);
    fill(csv, link);
    csv.endRow();
  }
  return csv.finish();
}

export function tecCsv(result: StationResult): Uint8Array {
  const { links, observations } = result.final.estimate.design.table;
  return linkCsv(result, ["stec_tecu", "ionex_tecu", "pass"], (csv, link) => {
    let pass = -1;
    for (let o = links.observationStart[link]; o < links.observationStart[link + 1] && pass < 0; o++) {
      if (!observations.excluded[o]) pass = observations.pass[o];
    }
    csv.number(result.residuals.slantTecu[link], 2);
    csv.number(links.aprioriTecu[link], 1);
    csv.number(pass < 0 ? Number.NaN : pass, 0);
  });
}

/** A column per observation code, in millimetres. The last column names the link's rejected codes. */
export function residualsCsv(result: StationResult): Uint8Array {
  const { estimate, rejected } = result.final;
  const { links, observations, channels } = estimate.design.table;
  const codes = [...new Set(channels.map(({ code }) => code))].sort();
  const firstPhase = codes.findIndex((code) => code[0] === "L");
  const columnOf = Int32Array.from(channels, ({ code }) => codes.indexOf(code));
  const inColumn = new Int32Array(codes.length).fill(-1);
  const { residualM } = result.residuals;
  return linkCsv(result, [...codes.map((code) => `${code}_mm`), "rejected"], (csv, link) => {
    const start = links.observationStart[link];
    let outliers = "";
    for (let o = start; o < links.observationStart[link + 1]; o++) {
      const column = columnOf[observations.channel[o]];
      if (!observations.excluded[o]) inColumn[column] = o;
      if (rejected[o] || observations.excluded[o]) outliers += outliers ? ` ${codes[column]}` : codes[column];
    }
    for (let column = 0; column < codes.length; column++) {
      if (inColumn[column] < start) csv.empty();
      else csv.number(1000 * residualM[inColumn[column]], column < firstPhase ? 0 : 1);
    }
    csv.text(outliers);
  });
}
