import { SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import type { Diagnostic } from "../base/diagnostics.ts";
import { localFrame, toEnu, toGeodetic } from "../base/geodetic.ts";
import { isPhase } from "../base/signals.ts";
import { subtract } from "../base/vector.ts";
import { epochPositionsM } from "../station/outputs/epoch-positions.ts";
import type { StationResult } from "../station/solve.ts";
import { sumResiduals } from "../station/statistics.ts";
import { writePage } from "./html.ts";
import type { Column, StationDayPage, StationDayPlots } from "./pages.ts";
import { STATION_DAY_FILE } from "./paths.ts";
import { SECTORS, skyCells } from "./sky-grid.ts";

// A station-day's page is made by the station stage, which has the residuals in memory and runs in parallel. The
// summary stage would have to unpack megabytes for each, in one function, and they may not have been kept.

/** Every five minutes of a whole day. Multipath lasts for minutes, so even the sky would show little more with all. */
const MAX_SAMPLES = 288;
const MAX_TEC_SAMPLES = 96;
/** A satellite's line is broken where it misses more than this many samples' time. */
const TEC_GAP_SAMPLES = 1.5;

const tenths = (value: number) => Math.round(10 * value) / 10;

/** Evenly spread, and at most `count`. */
function solvedSample({ solvedEpochs }: StationResult, count: number) {
  const solved: number[] = [];
  for (let epoch = 0; epoch < solvedEpochs.length; epoch++) if (solvedEpochs[epoch]) solved.push(epoch);
  const stride = Math.ceil(solved.length / count);
  return { epochs: Array.from({ length: Math.ceil(solved.length / stride) }, (_, i) => solved[i * stride]), stride };
}

function samplesOf(result: StationResult): StationDayPlots["samples"] {
  const { results, varianceFactor, final } = result;
  const { epochs } = solvedSample(result, MAX_SAMPLES);
  const positionsM = results.motionEnuM && epochPositionsM(result);
  const frame = localFrame(toGeodetic(results.positionM));
  const motionM = positionsM && epochs.map((epoch) => toEnu(frame, subtract(positionsM[epoch], results.positionM)));
  return {
    secondOfDay: epochs.map((epoch) => tenths(final.estimate.design.table.epochs.secondOfDay[epoch])),
    zenithMm: epochs.map((epoch) => tenths(1e3 * results.zenithM.value[epoch])),
    zenithSigmaMm: epochs.map((epoch) => tenths(1e3 * Math.sqrt(results.zenithM.variance[epoch] * varianceFactor))),
    clockNs: epochs.map((epoch) => Math.round((1e12 * results.clockM[epoch]) / SPEED_OF_LIGHT_M_S) / 1e3),
    motionMm: motionM && [0, 1, 2].map((axis) => motionM.map((enuM) => tenths(1e3 * enuM[axis]))),
  };
}

function tecOf(result: StationResult): StationDayPlots["tec"] {
  const { epochs, links, satellites, intervalS } = result.final.estimate.design.table;
  const sample = solvedSample(result, MAX_TEC_SAMPLES);
  const gapS = TEC_GAP_SAMPLES * sample.stride * intervalS;
  const stretches: StationDayPlots["tec"] = [];
  const latest = new Map<number, (typeof stretches)[number]>();
  for (const epoch of sample.epochs) {
    const second = Math.round(epochs.secondOfDay[epoch]);
    for (let link = epochs.linkStart[epoch]; link < epochs.linkStart[epoch + 1]; link++) {
      const tecu = result.residuals.slantTecu[link];
      if (!Number.isFinite(tecu)) continue;
      let stretch = latest.get(links.satellite[link]);
      if (!stretch || second - stretch.secondOfDay[stretch.secondOfDay.length - 1] > gapS) {
        stretch = { satellite: satellites[links.satellite[link]].id, secondOfDay: [], slantTecu: [] };
        latest.set(links.satellite[link], stretch);
        stretches.push(stretch);
      }
      stretch.secondOfDay.push(second);
      stretch.slantTecu.push(tenths(tecu));
    }
  }
  return stretches;
}

function skyOf({ final: { estimate, noise } }: StationResult): StationDayPlots["sky"] {
  const { counts, sumsM, squaresM2 } = sumResiduals(estimate, SECTORS);
  const sky: StationDayPlots["sky"] = {};
  let at = 0;
  for (const name of noise.signals) {
    const unitMm = isPhase(name.slice(1)) ? 0.1 : 10;
    const [mean, rms]: Column[] = [[], []];
    for (let cell = 0; cell < skyCells.length; cell++, at++) {
      const count = counts[at];
      mean.push(count > 0 ? Math.round((1e3 * sumsM[at]) / count / unitMm) : null);
      rms.push(count > 0 ? Math.round((1e3 * Math.sqrt(squaresM2[at] / count)) / unitMm) : null);
    }
    sky[`${name[0]} ${name.slice(1)}`] = { unitMm, mean, rms };
  }
  return sky;
}

export function stationDayPlots(result: StationResult): StationDayPlots {
  const { position, sigma, geodetic, frame, epochs, intervalS, equipment, signals, ambiguities } = result.solution;
  const { codeDelays, phaseDelays } = result.solution;
  const facts = { position, sigma, geodetic, frame, epochs, intervalS, equipment, signals, ambiguities };
  return {
    solution: { ...facts, codeDelays, phaseDelays },
    samples: samplesOf(result),
    tec: tecOf(result),
    sky: skyOf(result),
  };
}

/** The page, as one more of the station-day's `files`. */
export function stationDayFile(
  plots: StationDayPlots,
  { station, date, warnings }: { station: string; date: string; warnings: Diagnostic[] },
  files: readonly { name: string }[],
) {
  const names = files.map(({ name }) => name);
  const page: StationDayPage = { kind: "station-day", station, date, warnings, files: names, ...plots };
  return { name: STATION_DAY_FILE, bytes: writePage(page) };
}
