import { RAD_PER_DEG, SPEED_OF_LIGHT_M_S } from "../base/constants.ts";
import { localFrame, toEnu, toGeodetic } from "../base/geodetic.ts";
import { bandOf, type ObservationCode, type SatelliteId, type System } from "../base/signals.ts";
import { dayStartS } from "../base/time.ts";
import { subtract, type Vec3 } from "../base/vector.ts";
import type { Equipment } from "../formats/observations/index.ts";
import type { ClockSeries } from "../formats/rinex-clock.ts";
import type { TroposphereSeries } from "../formats/troposphere-sinex.ts";
import type { Contribution } from "../station/contribution.ts";
import type { Adjustment } from "./adjustment/adjustment.ts";
import type { Design } from "./adjustment/design.ts";
import { linkEstimates } from "./adjustment/links.ts";
import { receiverCodes } from "./bias-datum.ts";
import type { ArcFix } from "./families/ambiguities.ts";
import { receiverClockName } from "./families/clocks.ts";
import { BIAS_NAMES } from "./families/code-biases.ts";
import type { Nodes } from "./families/nodes.ts";
import { troposphereNodes } from "./families/troposphere.ts";
import { adjustedPositionM } from "./inner-datum.ts";
import type { NetworkModel } from "./model.ts";
import { type Site, usedLinks } from "./site.ts";
import type { FixCount, NetworkStation } from "./solution.ts";

/** The TEC level needs no more than a link in this many seconds, and none below this elevation. */
const TEC_SPACING_S = 600;
const TEC_CUTOFF_RAD = 10 * RAD_PER_DEG;
/** Residuals are capped here for the RMS, so that a few outliers don't hide the rest. */
const RESIDUAL_CAP_M = 0.5;

/** Slant TEC at the level of the adjustment's own bias datum. */
interface TecArc {
  satellite: SatelliteId;
  /** Four per link: second of day, azimuth, elevation, TECU. */
  samples: Float32Array;
}

/** All that the products need of one station. Plain data. */
export interface StationResult {
  summary: Omit<NetworkStation, "position" | "covariance">;
  positionM: Vec3;
  /** 3 × 3. */
  covarianceM2: number[];
  domes: string;
  equipment: Equipment;
  mapping: string;
  cutoffDeg: number;
  troposphere?: TroposphereSeries;
  clock?: ClockSeries;
  /** `perChannelM` is GLONASS's slope. */
  biases: { system: System; code: ObservationCode; valueM: number; varianceM2: number; perChannelM: number }[];
  tec: TecArc[];
  satellites: Record<SatelliteId, { links: number; squareSumM2: number }>;
  observations: number;
  squareSum: number;
  /** Of an attached station. */
  fixing?: { counts: Record<string, FixCount>; unsuitable: number; minSuccess: number };
}

/** A station that takes no part in the adjustment. */
export function ownResult({
  station,
  positionM,
  covarianceM2,
  domes,
  equipment,
  mapping,
  table,
}: Contribution): StationResult {
  return {
    summary: {
      station,
      role: "alone",
      receiver: equipment.receiver,
      shiftEnuM: [0, 0, 0],
      links: { used: 0, unused: table.links.satellite.length },
      rangeRmsM: 0,
      passes: { total: 0, fixed: 0 },
    },
    positionM,
    covarianceM2,
    domes,
    equipment,
    mapping,
    cutoffDeg: Math.floor(table.links.elevationRad.reduce((a, b) => Math.min(a, b), Math.PI / 2) / RAD_PER_DEG + 0.01),
    biases: [],
    tec: [],
    satellites: {},
    observations: 0,
    squareSum: 0,
  };
}

/** The adjustment must eliminate this station in one step. Its sigmas then hold for given satellites. */
export function stationResult(
  model: NetworkModel,
  adjustment: Adjustment,
  design: Design,
  { role, fixes, rejectedLinks }: { role: "core" | "attached"; fixes: (ArcFix | undefined)[]; rejectedLinks: number },
): StationResult {
  const { site } = design;
  const { contribution } = site;
  const { links } = contribution.table;
  const result = ownResult(contribution);
  const { tecu, rangeResidualM, squareSum } = linkEstimates(design, adjustment.values);

  let squareSumM2 = 0;
  for (const { satellite, links: own } of site.arcs) {
    const ownM2 = own.reduce((sum, link) => sum + Math.min(rangeResidualM[link] ** 2, RESIDUAL_CAP_M ** 2), 0);
    result.satellites[satellite] ??= { links: 0, squareSumM2: 0 };
    result.satellites[satellite].links += own.length;
    result.satellites[satellite].squareSumM2 += ownM2;
    squareSumM2 += ownM2;
    const samples = tecSamples(site, own, tecu);
    if (samples.length > 0) result.tec.push({ satellite, samples });
  }

  const positionM = adjustedPositionM(site, adjustment);
  const used = usedLinks(site);
  const cycles = fixes.flatMap((fix) => fix?.cycles ?? []);
  result.summary = {
    ...result.summary,
    role,
    shiftEnuM: [...toEnu(localFrame(toGeodetic(positionM)), subtract(positionM, contribution.positionM))],
    links: { used: used - rejectedLinks, unused: links.satellite.length - used + rejectedLinks },
    rangeRmsM: Math.sqrt(squareSumM2 / used),
    passes: {
      total: site.signals.filter(({ pass }) => pass >= 0).length,
      fixed: cycles.filter(Number.isFinite).length,
    },
  };
  return {
    ...result,
    positionM,
    squareSum,
    observations: site.signals.reduce((sum, { count }) => sum + count, 0),
    troposphere: troposphereSeries(model, adjustment, site),
    clock: clockSeries(adjustment, site),
    biases: receiverBiases(model, adjustment, site),
  };
}

function tecSamples({ contribution, epochOf }: Site, own: readonly number[], tecu: Float64Array): Float32Array {
  const { epochs, links } = contribution.table;
  const samples: number[] = [];
  let lastS = Number.NEGATIVE_INFINITY;
  for (const link of own) {
    const secondOfDay = Math.round(epochs.secondOfDay[epochOf[link]]);
    if (links.elevationRad[link] < TEC_CUTOFF_RAD || secondOfDay - lastS < TEC_SPACING_S) continue;
    samples.push(secondOfDay, links.azimuthRad[link], links.elevationRad[link], tecu[link]);
    lastS = secondOfDay;
  }
  return Float32Array.from(samples);
}

function usedEpochs({ arcOf, contribution }: Site): number[] {
  const { secondOfDay, linkStart } = contribution.table.epochs;
  const isUsed = (epoch: number) => arcOf.subarray(linkStart[epoch], linkStart[epoch + 1]).some((arc) => arc >= 0);
  return [...secondOfDay.keys()].filter(isUsed);
}

function troposphereSeries(
  { settings }: NetworkModel,
  { unknowns, values, factor }: Adjustment,
  site: Site,
): TroposphereSeries {
  const { day, table, zenithAprioriM } = site.contribution;
  const { zenith, gradients } = troposphereNodes(site, unknowns, settings);
  const epochs = usedEpochs(site);
  const seconds = Float64Array.from(epochs, (epoch) => Math.round(table.epochs.secondOfDay[epoch]));
  const series = (nodes: Nodes) => seconds.map((second) => nodes.interpolate(second, (index) => values[index]));
  const sigmas = (nodes: Nodes) => {
    const variances = factor.localVariances(nodes.first, nodes.count);
    return seconds.map((second) => Math.sqrt(nodes.interpolate(second, (index) => variances[index - nodes.first])));
  };
  const [north, east] = gradients;
  return {
    station: site.name,
    timeS: seconds.map((second) => dayStartS(day) + second),
    zenithM: series(zenith).map((valueM, i) => valueM + zenithAprioriM[epochs[i]]),
    zenithSigmaM: sigmas(zenith),
    ...(north && { northM: series(north), eastM: series(east), northSigmaM: sigmas(north), eastSigmaM: sigmas(east) }),
  };
}

function clockSeries({ unknowns, values }: Adjustment, site: Site): ClockSeries {
  const { secondOfDay, clockM } = site.contribution.table.epochs;
  const first = unknowns.find(receiverClockName(site.name)) as number;
  const epochs = usedEpochs(site);
  return {
    name: site.name,
    timeS: Float64Array.from(epochs, (epoch) => dayStartS(site.contribution.day) + Math.round(secondOfDay[epoch])),
    clockS: Float64Array.from(epochs, (epoch) => (clockM[epoch] + values[first + epoch]) / SPEED_OF_LIGHT_M_S),
  };
}

function receiverBiases({ datum }: NetworkModel, adjustment: Adjustment, site: Site): StationResult["biases"] {
  const main = receiverCodes(site);
  const tracked = site.signals.filter(({ pass }) => pass < 0).map(({ arc, code }) => site.arcs[arc].system + code);
  return [...new Set(tracked)].sort().map((signal) => {
    const [system, code] = [signal[0] as System, signal.slice(1)];
    const names = [BIAS_NAMES.receiver(site.name, system, code), BIAS_NAMES.system(site.name, system)];
    const indices = names.flatMap((name) => adjustment.unknowns.find(name) ?? []);
    const { knownM } = datum.receiver(site.name, system, code, main[system]?.includes(code) ?? false);
    return {
      system,
      code,
      valueM: indices.reduce((sum, index) => sum + adjustment.values[index], knownM),
      varianceM2: adjustment.factor.variance({ indices, coefficients: indices.map(() => 1) }, true),
      perChannelM: system === "R" ? adjustment.valueOf(BIAS_NAMES.slope(site.name, bandOf(code))) : 0,
    };
  });
}
