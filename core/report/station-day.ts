import { RAD_PER_DEG, SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import type { Diagnostic } from "../base/diagnostics.ts";
import { localFrame, toEnu, toGeodetic } from "../base/geodetic.ts";
import { isPhase } from "../base/signals.ts";
import { subtract } from "../base/vector.ts";
import { epochPositionsM } from "../station/outputs/epoch-positions.ts";
import type { StationResult } from "../station/solve.ts";
import { writePage } from "./html.ts";
import type { StationDayPage, StationDayPlots } from "./pages.ts";
import { STATION_DAY_FILE } from "./paths.ts";
import { skyCellOf, skyCells } from "./sky-grid.ts";

// A station-day's page is made by the station stage, which has the residuals in memory and runs in parallel. The
// summary stage would have to unpack megabytes for each, in one function, and they may not have been kept.

const MAX_SAMPLES = 288;
const MAX_TEC_SAMPLES = 96;
/** A satellite's line is broken where it misses more than this many samples' time. */
const TEC_GAP_SAMPLES = 1.5;

const tenths = (value: number) => Math.round(10 * value) / 10;

/** Evenly spread, and at most `count`. */
function solvedSample({ final, solvedEpochs }: StationResult, count: number) {
  const solved = [...final.estimate.design.table.epochs.secondOfDay.keys()].filter((epoch) => solvedEpochs[epoch]);
  const stride = Math.ceil(solved.length / count);
  return { epochs: solved.filter((_, index) => index % stride === 0), stride };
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

function skyOf({ final: { estimate, noise, rejected }, residuals: { residualM } }: StationResult) {
  const { links, observations } = estimate.design.table;
  const { observationStart } = links;
  const { excluded, channel } = observations;
  const cells = skyCells.length;
  const [counts, sums, squares] = [0, 1, 2].map(() => new Float64Array(noise.signals.length * cells));
  for (let link = 0; link < links.epoch.length; link++) {
    const cell = skyCellOf(links.azimuthRad[link] / RAD_PER_DEG, links.elevationRad[link] / RAD_PER_DEG);
    for (let o = observationStart[link]; o < observationStart[link + 1]; o++) {
      if (rejected[o] || excluded[o]) continue;
      const at = noise.signalOf[channel[o]] * cells + cell;
      counts[at]++;
      sums[at] += residualM[o];
      squares[at] += residualM[o] * residualM[o];
    }
  }
  const sky: StationDayPlots["sky"] = {};
  for (const [signal, name] of noise.signals.entries()) {
    const unitMm = isPhase(name.slice(1)) ? 0.1 : 10;
    const perCell = (valueM: (at: number) => number) =>
      skyCells.map((_, cell) => Math.round((1e3 * valueM(signal * cells + cell)) / unitMm));
    sky[`${name[0]} ${name.slice(1)}`] = {
      unitMm,
      mean: perCell((at) => sums[at] / counts[at]),
      rms: perCell((at) => Math.sqrt(squares[at] / counts[at])),
    };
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
