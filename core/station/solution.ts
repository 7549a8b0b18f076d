import { RAD_PER_DEG } from "../base/constants.ts";
import { collectInto } from "../base/diagnostics.ts";
import { localFrame, toGeodetic } from "../base/geodetic.ts";
import { bandOf, systemOf } from "../base/signals.ts";
import { rounded } from "../base/statistics.ts";
import { dayStartS, formatDay, formatTime } from "../base/time.ts";
import type { Vec3 } from "../base/vector.ts";
import { calibrationFor } from "../models/antenna.ts";
import type { AmbiguityCounts } from "./fix-ambiguities.ts";
import type { prepareTable, StationInput } from "./prepare-table.ts";
import type { StationResult } from "./solve.ts";
import { type StationTable, systemOfChannel } from "./station-table.ts";
import {
  ELEVATION_BANDS,
  type SatelliteStatistics,
  type SignalStatistics,
  satelliteStatistics,
  signalStatistics,
  sumResiduals,
} from "./statistics.ts";

/** The computed part of a station's solution.json. Lengths are in metres. */
export interface StationSolution {
  station: string;
  date: string;
  /** The marker, in the frame of the orbits. For a kinematic solution, the weighted mean of the epochs. */
  position: { x: number; y: number; z: number };
  /** 3 × 3: formal times `varianceFactor` (when kinematic, the scatter of the epochs), plus what residuals cannot show. */
  covariance: number[][];
  sigma: { east: number; north: number; up: number };
  varianceFactor: number;
  geodetic: { latitudeDeg: number; longitudeDeg: number; heightM: number };
  frame: string;
  domes: string;
  epochs: number;
  intervalS: number;
  first: string;
  last: string;
  equipment: {
    from: string;
    receiver: string;
    receiverSerial: string;
    firmware: string;
    antenna: string;
    radome: string;
    antennaSerial: string;
    eccentricity: { east: number; north: number; up: number };
    calibration: "exact" | "radome-none";
  }[];
  models: {
    antennas: string;
    /** Bands for which the receiver antenna's nearest calibrated band stood in: `{ "E5": "G02" }`. */
    substitutedBands: Record<string, string>;
    troposphere: string;
    displacements: string[];
    attitude: "orbex" | "yaw models";
    secondOrderIonosphere: boolean;
  };
  screening: { passes: number; clockSteps: number };
  signals: SignalStatistics[];
  satellites: SatelliteStatistics[];
  ambiguities: AmbiguityCounts;
  /** Satellite plus receiver, relative to the solution's clock and TEC level. `datum` marks the codes that set those. */
  codeDelays: { satellite: string; code: string; delayM: number; datum: boolean }[];
  /** Time-varying phase delays against the two datum bands. Their level is arbitrary. */
  phaseDelays: { satellite: string; code: string; secondOfDay: number[]; delayM: number[] }[];
}

/**
 * Errors that move a day's position without a trace in its residuals: the frame of the orbits, the antenna's
 * surroundings, and loading that is not modelled.
 */
const UNSEEN_ENU_M = [0.0015, 0.0015, 0.003];

export function describeSolution(
  { station, day: { products }, settings, warnings }: StationInput,
  prepared: ReturnType<typeof prepareTable>,
  { site, final, results, varianceFactor }: Omit<StationResult, "solution">,
  ambiguities: AmbiguityCounts,
): StationSolution {
  const { table } = final.estimate.design;
  const { secondOfDay } = table.epochs;
  const [x, y, z] = results.positionM;
  const place = toGeodetic(results.positionM);
  const frame = localFrame(place);
  const axes = [frame.east, frame.north, frame.up];
  const unseenM2 = (i: number, j: number) =>
    axes.reduce((sum, axis, a) => sum + UNSEEN_ENU_M[a] ** 2 * axis[i] * axis[j], 0);
  const covariance = [0, 1, 2].map((i) =>
    [0, 1, 2].map((j) => results.covarianceM2[3 * i + j] * (settings.kinematic ? 1 : varianceFactor) + unseenM2(i, j)),
  );
  const sigmaAlong = (axis: Vec3) =>
    rounded(
      Math.sqrt(covariance.reduce((sum, row, i) => sum + axis[i] * row.reduce((dot, q, j) => dot + q * axis[j], 0), 0)),
      5,
    );
  const linkOf = (channel: number) => ({
    satellite: table.satellites[table.channels[channel].satellite].id,
    code: table.channels[channel].code,
  });
  const sums = sumResiduals(final.estimate, ELEVATION_BANDS);

  const substitutedBands = substitutions(prepared.table, site);
  if (Object.keys(substitutedBands).length > 0) {
    const list = Object.entries(substitutedBands).map(([band, used]) => `${band} (${used})`);
    const cause = `the receiver antenna has no calibration for ${list.join(", ")}: the nearest, in brackets, is used`;
    collectInto(warnings, products.antex.name)("band-not-calibrated", cause);
  }

  return {
    station,
    date: formatDay(products.day),
    position: { x: rounded(x, 5), y: rounded(y, 5), z: rounded(z, 5) },
    covariance: covariance.map((row) => row.map((value) => Number(value.toPrecision(6)))),
    sigma: { east: sigmaAlong(frame.east), north: sigmaAlong(frame.north), up: sigmaAlong(frame.up) },
    varianceFactor: rounded(varianceFactor, 2),
    geodetic: {
      latitudeDeg: rounded(place.latitudeRad / RAD_PER_DEG, 10),
      longitudeDeg: rounded(place.longitudeRad / RAD_PER_DEG, 10),
      heightM: rounded(place.heightM, 5),
    },
    frame: products.orbits[0].frame,
    domes: prepared.header.markerNumber,
    epochs: secondOfDay.length,
    intervalS: table.intervalS,
    first: formatTime(dayStartS(products.day), secondOfDay[0]),
    last: formatTime(dayStartS(products.day), secondOfDay[secondOfDay.length - 1]),
    equipment: site.setups.map(({ fromS, eccentricityEnuM: [east, north, up], calibration: _, match, ...names }) => ({
      from: formatTime(fromS),
      ...names,
      eccentricity: { east, north, up },
      calibration: match,
    })),
    models: {
      antennas: products.antex.model || products.antex.name,
      substitutedBands,
      troposphere: site.troposphere.name,
      displacements: Object.keys(site.displacement.effects),
      attitude: products.attitude ? "orbex" : "yaw models",
      secondOrderIonosphere: products.ionex !== undefined && table.links.aprioriTecu.some((tecu) => tecu > 0),
    },
    screening: {
      passes: final.estimate.design.passSpans.first.filter((epoch) => epoch >= 0).length,
      clockSteps: prepared.clockSteps,
    },
    signals: signalStatistics(final, sums),
    satellites: satelliteStatistics(final),
    ambiguities,
    codeDelays: [...results.codeDelayM].flatMap((delayM, channel) =>
      Number.isNaN(delayM) || sums.ofChannel[channel] === 0
        ? []
        : [{ ...linkOf(channel), delayM: rounded(delayM, 4), datum: table.channels[channel].datum }],
    ),
    phaseDelays: results.phaseDrifts.map(({ channel, secondOfDay, delayM }) => ({
      ...linkOf(channel),
      secondOfDay,
      delayM: delayM.map((value) => rounded(value, 4)),
    })),
  };
}

function substitutions(table: StationTable, site: StationResult["site"]): Record<string, string> {
  const bands = new Set(table.channels.map((channel) => systemOfChannel(table, channel) + bandOf(channel.code)));
  const used = site.setups.flatMap(({ calibration }) =>
    [...bands].sort().map((band) => [band, calibrationFor(calibration, systemOf(band), bandOf(band))] as const),
  );
  return Object.fromEntries(
    used.filter(([, { exact }]) => !exact).map(([band, calibration]) => [band, calibration.band]),
  );
}
