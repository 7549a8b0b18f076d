import type { SatelliteId } from "../base/signals.ts";
import { dayOf, dayStartS } from "../base/time.ts";
import { subtract, type Vec3 } from "../base/vector.ts";
import { isBeidouGeostationary } from "../formats/navigation/types.ts";
import type { NavigationFile, NavigationRecord } from "../formats/navigation.ts";
import type { Sp3 } from "../formats/sp3.ts";
import { broadcastPositionM, ephemerisTimeS } from "../models/broadcast.ts";
import { createOrbitTracks } from "../models/orbit-interpolation.ts";
import { ADAMS_STEPS } from "./adams.ts";
import { type Environment, nodeAt, STEP_S } from "./environment.ts";

/** Earth-fixed positions that are right or wrong together: those of one broadcast record, or an hour of an SP3. */
export interface Piece {
  /** Ascending. */
  nodes: number[];
  positionsM: Vec3[];
  /** Over the ground, at the first node. */
  velocityMS: Vec3;
  sigmaM: number;
  /** Broadcast positions are those of the antenna, up to 2.5 m below the centre of mass. */
  isAntenna: boolean;
}

/** All that is known of one satellite's orbit. */
export interface Evidence {
  pieces: Piece[];
  /** The nodes at which it was set unhealthy. */
  outages: number[];
}

const SP3_SAMPLE_S = 900;
const SP3_PIECE_S = 3600;
const MIN_RECORD_SPACING_S = 1500;
/** Where a record is sampled, from its time of ephemeris. Galileo's elements are fitted to the time that follows it. */
const OFFSETS_S: Record<string, number[]> = { G: [-3600, 0, 3600], R: [-900, 0, 900], E: [0, 1200, 2400] };
const OTHER_OFFSETS_S = [-1800, 0, 1800];

/** Larger than the broadcast errors, which persist from one record to the next. */
const broadcastSigmaM = (satellite: SatelliteId) =>
  isBeidouGeostationary(satellite) ? 10 : "GE".includes(satellite[0]) ? 1.5 : 4;

export function broadcastPieces(environment: Environment, records: NavigationRecord[]): Piece[] {
  const pieces: Piece[] = [];
  let lastS = Number.NEGATIVE_INFINITY;
  for (const record of records) {
    const nodes = (OFFSETS_S[record.satellite[0]] ?? OTHER_OFFSETS_S)
      .map((offsetS) => nodeAt(environment, ephemerisTimeS(record) + offsetS))
      .filter((node) => node >= ADAMS_STEPS && node < environment.moments.length);
    if (nodes.length < 2 || record.timeS - lastS < MIN_RECORD_SPACING_S) continue;
    lastS = record.timeS;
    const at = (node: number, offsetS = 0) => broadcastPositionM(record, environment.firstS + node * STEP_S, offsetS);
    pieces.push({
      nodes,
      positionsM: nodes.map((node) => at(node)),
      velocityMS: subtract(at(nodes[0], 0.5), at(nodes[0], -0.5)),
      sigmaM: broadcastSigmaM(record.satellite),
      isAntenna: true,
    });
  }
  return pieces;
}

/** Where a satellite reports a fault that its chosen records do not, as it does around an announced manoeuvre. */
export function outageNodes(environment: Environment, files: NavigationFile[], chosen: NavigationRecord[]): number[] {
  const [{ satellite }] = chosen;
  const usual = new Set(chosen.map(({ health }) => health)).add(0);
  const messages = new Set(chosen.map(({ message }) => message));
  return files
    .flatMap(({ records }) => records.filter((record) => record.satellite === satellite))
    .filter(({ message, health }) => messages.has(message) && !usual.has(health))
    .map(({ timeS }) => nodeAt(environment, timeS))
    .filter((node) => node >= 0 && node < environment.moments.length);
}

export const dayOfSp3 = ({ timeS }: Sp3) => dayOf(timeS[timeS.length >> 1]);

export function sp3Pieces(environment: Environment, sp3: Sp3, sigmaM: number): Map<SatelliteId, Piece[]> {
  const day = dayOfSp3(sp3);
  const state = new Float64Array(6);
  const result = new Map<SatelliteId, Piece[]>();
  for (const [satellite, track] of createOrbitTracks([sp3], day)) {
    const pieces = new Map<number, Piece>();
    for (let node = ADAMS_STEPS; node < environment.moments.length; node += SP3_SAMPLE_S / STEP_S) {
      const secondOfDay = environment.firstS + node * STEP_S - dayStartS(day);
      if (!track.stateAt(secondOfDay, state)) continue;
      const hour = Math.min(23, Math.floor(secondOfDay / SP3_PIECE_S));
      const piece = pieces.get(hour) ?? {
        nodes: [],
        positionsM: [],
        velocityMS: [state[3], state[4], state[5]],
        sigmaM,
        isAntenna: false,
      };
      piece.nodes.push(node);
      piece.positionsM.push([state[0], state[1], state[2]]);
      pieces.set(hour, piece);
    }
    result.set(satellite, [...pieces.values()]);
  }
  return result;
}
