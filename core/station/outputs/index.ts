import { pick } from "../../base/columns.ts";
import { SPEED_OF_LIGHT_M_S } from "../../base/constants.ts";
import { dayStartS } from "../../base/time.ts";
import { gzipped, productName } from "../../formats/product-name.ts";
import { writeClocks } from "../../formats/rinex-clock.ts";
import { writeTroposphereSinex } from "../../formats/troposphere-sinex.ts";
import { nearestToGrid } from "../epoch-grid.ts";
import type { BulkyOutput, StationSettings } from "../settings.ts";
import type { StationResult } from "../solve.ts";
import { epochLabels, epochsCsv, residualsCsvGz, tecCsvGz } from "./tables.ts";

const AGENCY = "ZDF";
const TROPOSPHERE_INTERVAL_S = 300;
/** Higher levels cost several times the time for a tenth of the size. */
const FAST_GZIP = 1;

type OutputFile = { name: string; bytes: Uint8Array };

/** A station's files, apart from solution.json and its contribution. */
export function stationFiles(result: StationResult, settings: StationSettings): OutputFile[] {
  const times = epochLabels(result);
  const bulky: Record<BulkyOutput, () => OutputFile> = {
    residuals: () => ({ name: "residuals.csv.gz", bytes: residualsCsvGz(result, times) }),
    tec: () => ({ name: "tec.csv.gz", bytes: tecCsvGz(result, times) }),
    troposphere: () => troposphereFile(result, settings),
    clock: () => clockFile(result),
  };
  const files = [
    { name: "epochs.csv", bytes: epochsCsv(result, times) },
    ...settings.outputs.map((output) => bulky[output]()),
  ];
  if (result.trace)
    files.push({
      name: "trace.json",
      bytes: Buffer.from(`${JSON.stringify({ schema: 1, ...result.trace }, null, 2)}\n`),
    });
  return files;
}

function troposphereFile(result: StationResult, { cutoffDeg }: StationSettings): OutputFile {
  const { day, solution, results, varianceFactor } = result;
  const { secondOfDay } = result.final.estimate.design.table.epochs;
  const epochs = nearestToGrid(secondOfDay, TROPOSPHERE_INTERVAL_S);
  const series = {
    station: solution.station.slice(0, 9),
    positionM: results.positionM,
    timeS: pick(secondOfDay, epochs).map((second) => dayStartS(day) + Math.round(second)),
    zenithM: pick(results.zenithM.value, epochs),
    zenithSigmaM: pick(results.zenithM.variance, epochs).map((variance) => Math.sqrt(variance * varianceFactor)),
    northM: results.gradientNorthM && pick(results.gradientNorthM, epochs),
    eastM: results.gradientEastM && pick(results.gradientEastM, epochs),
  };
  const file = { agency: AGENCY, mapping: solution.models.troposphere, cutoffDeg, stations: [series] };
  const samplingS = Math.max(TROPOSPHERE_INTERVAL_S, solution.intervalS);
  return { name: productName(day, "TRO.TRO", samplingS, series.station), bytes: gzipped(writeTroposphereSinex(file)) };
}

function clockFile({ day, solution, results, final, solvedEpochs }: StationResult): OutputFile {
  const solved = (column: Float64Array) => column.filter((_, epoch) => solvedEpochs[epoch]);
  const receiver = {
    name: solution.station.slice(0, 9),
    timeS: solved(final.estimate.design.table.epochs.secondOfDay).map((second) => dayStartS(day) + second),
    clockS: solved(results.clockM).map((clockM) => clockM / SPEED_OF_LIGHT_M_S),
    positionM: results.positionM,
  };
  const file = { version: 3.04, agency: AGENCY, frame: solution.frame, satellites: [], receivers: [receiver] };
  return {
    name: productName(day, "CLK.CLK", solution.intervalS, receiver.name),
    bytes: gzipped(writeClocks(file), FAST_GZIP),
  };
}
